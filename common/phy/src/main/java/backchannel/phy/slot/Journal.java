package backchannel.phy.slot;

/**
 * What the two ends observe about slots that carry data. Each time is on the clock of the end that
 * tells it.
 */
public interface Journal {
  /** The loop time of feedback that never came. */
  long LOST = -1;

  /** In place of the group of a slot of which it is not known, or does not matter. */
  long NO_GROUP = -1;

  /**
   * A slot left the transmitter.
   *
   * @param step its number among its group's, which a repeat has again
   * @param power the mean power of its symbols, of which 1 is allowed
   * @param idleBefore the slots since the last that a group had, in the adaptive schedule
   */
  void sent(
      long slot, long group, int step, double power, int idleBefore, long dueNanos, long sentNanos);

  /** The transmitter goes on without the answer to a step's latest slot, or sends it again. */
  void unheard(long group, int step);

  /**
   * An answer that a group needed came back, or an answer is {@link #LOST}.
   *
   * @param noiseVariance of a symbol, as the pilots show it; NaN if there are none
   */
  void feedback(long slot, long group, long loopNanos, double noiseVariance);

  /** In the adaptive schedule: the transmitter has nothing more to send of a group. */
  void ended(long group);

  /**
   * A slot reached the receiver. This is told before its frames are.
   *
   * @param group {@link #NO_GROUP} if the receiver had that step already
   * @param echoPower the mean power of the symbols that went back; NaN if none were due
   */
  void received(long slot, long group, double echoPower, double noiseVariance);

  /** A slot, even an idle one, never reached the receiver. This is told before its frames are. */
  void forwardLost(long slot);

  /** An end found its stream again before a slot of this group. It is told before that slot is. */
  void relocked(long group, boolean forward);

  /** An end's equaliser has this estimate of its direction. The response is lent for this call. */
  default void estimated(boolean forward, ChannelResponse response) {
    for (int tap = 0; tap < response.taps(); tap++) {
      tap(forward, tap, response.re[tap], response.im[tap], response.loss);
    }
  }

  /** One tap of that. They come in order. */
  void tap(boolean forward, int tap, double re, double im, double loss);

  /** On a radio's clock: slots have so far come back this much faster than the wall clock says. */
  void paced(double ppm);

  /** The receiver has decoded a transmission of a frame. The report is lent for this call. */
  void decoded(long frame, FrameReport report);
}
