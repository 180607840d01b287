package backchannel.phy.slot;

import backchannel.experiment.result.Count;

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
   */
  void sent(long slot, long group, int step, double power, long dueNanos, long sentNanos);

  /** The transmitter goes on without the answer to a step. */
  void unheard(long group, int step);

  /** Such an answer has come after all. This is told before the answer itself. */
  void late(long group);

  /**
   * An answer that a group needed came back, or an answer is {@link #LOST}.
   *
   * @param noiseVariance of a symbol, as the pilots show it; NaN if there are none
   */
  void feedback(long slot, long group, long loopNanos, double noiseVariance);

  /** A group takes no more than so many steps, and so many of its answers are told in all. */
  void ended(long group, int steps, int answers);

  /**
   * A slot reached the receiver. This is told before its frames are.
   *
   * @param group {@link #NO_GROUP} if it is idle, or the receiver had that step already
   * @param echoPower the mean power of the symbols that went back; NaN if none were due
   */
  void received(long slot, long group, double echoPower, double noiseVariance);

  /**
   * The power at the receiver's matched filter of a new slot with data. This is told before the
   * slot.
   */
  void heard(long group, double power);

  /**
   * In a code of variable length: 64 flags of a round, as the receiver set them or the transmitter
   * read them. Those not told are all 0. This is told before the slot or answer that it goes with.
   *
   * @param index the word's number in its round. Its lowest bit is its first value's
   */
  void wanted(long group, int round, int index, long word, boolean atTransmitter);

  /** A slot, even an idle one, never reached the receiver. This is told before its frames are. */
  void forwardLost(long slot);

  /** Adds to a count of a group. This is told before the slot or answer that it goes with. */
  void count(long group, Count count, long amount);

  /** An end's equaliser has this estimate of its direction. The response is lent for this call. */
  default void estimated(boolean forward, ChannelResponse response) {
    for (int tap = 0; tap < response.taps(); tap++) {
      tap(forward, tap, response.re[tap], response.im[tap], response.loss);
    }
  }

  /** One tap of that. They come in order. */
  void tap(boolean forward, int tap, double re, double im, double loss);

  /** An end's demodulator tells how its direction is received. */
  void observed(boolean forward, Reception reception);

  /** An end's demodulator has no lock, and tells what it hears instead. */
  void surveyed(boolean forward, Survey survey);

  /**
   * On a radio's clock: slots have so far come back this much faster than the wall clock says, give
   * or take so much. Both are NaN while it is not known.
   */
  void paced(double ppm, double uncertaintyPpm);

  /**
   * The transmitter has nothing in flight, and nothing to send as that group. This is told many
   * times a second while it lasts, after the idle slots so far. The pause is lent for this call.
   */
  void paused(long group, Pause pause);

  /** Where the ends tell of datagrams. */
  TrafficJournal traffic();

  /** The receiver has decoded a transmission of a frame. The report is lent for this call. */
  void decoded(long frame, FrameReport report);
}
