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
   * @param unheard whether the feedback of the round before had not come
   */
  void sent(long slot, double power, boolean unheard, long dueNanos, long sentNanos);

  /**
   * The feedback of a round before the last came back, or is {@link #LOST}.
   *
   * @param noiseVariance of a symbol, as the pilots show it; NaN if there are none
   */
  void feedback(long slot, long loopNanos, double noiseVariance);

  /**
   * A slot reached the receiver. This is told before its frames are.
   *
   * @param echoPower the mean power of the symbols that went back
   */
  void received(long slot, double echoPower, double noiseVariance);

  /** A slot, even an idle one, never reached the receiver. This is told before its frames are. */
  void forwardLost(long slot);

  /** An end found its stream again before this slot. This is told before the slot's fate is. */
  void relocked(long slot, boolean forward);

  /** The receiver is done with a frame. The report is lent for this call. */
  void decoded(long frame, FrameReport report);
}
