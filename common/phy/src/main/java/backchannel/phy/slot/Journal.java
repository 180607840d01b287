package backchannel.phy.slot;

/**
 * What the two ends observe about slots that carry data. Each time is on the clock of the end that
 * tells it.
 */
public interface Journal {
  /** The loop time of feedback that never came. */
  long LOST = -1;

  /**
   * A slot left the transmitter.
   *
   * @param power the mean power of its symbols, of which 1 is allowed
   * @param blind whether the feedback of the round before had not come
   */
  void sent(long slot, double power, boolean blind, long dueNanos, long sentNanos);

  /** The feedback of a round before the last came back, or is {@link #LOST}. */
  void feedback(long slot, long loopNanos);

  /** A slot never reached the receiver. This is told before its frames are. */
  void forwardLost(long slot);

  /** An end found its stream again before this slot. This is told before the slot's fate is. */
  void relocked(long slot, boolean forward);

  /**
   * The receiver decoded a frame.
   *
   * @param bitErrors as {@link backchannel.phy.payload.FrameSink#accept} gives them
   * @param signal the energy of the symbols that were sent; 0 if they are not known, or nothing was
   *     heard of them
   * @param distortion the energy of the error in the inner code's estimates of them
   */
  void decoded(
      long frame, int bitErrors, double signal, double distortion, long fileBytes, long nanos);

  /** The decoder had no time for a frame. */
  void dropped(long frame);
}
