package backchannel.transport.radio;

/**
 * What keeps an end's sending and hearing apart. The thread that sends tells it what is on the air,
 * and the thread that reads asks. A <i>stream time</i> counts the samples of the stream that the
 * end sends, and a <i>device time</i> the radio's. The defaults are those of two carriers.
 */
interface Duplexer {
  Duplexer TWO_CARRIERS = new Duplexer() {};

  /** Whether the radio must be given nothing, and not zeros, where the end is silent. */
  default boolean switches() {
    return false;
  }

  /** The samples from a stream time until the end may send. */
  default double untilTurn(double time) {
    return 0;
  }

  /** The samples for which it may then go on. */
  default double leftOfTurn(double time) {
    return Double.POSITIVE_INFINITY;
  }

  /** The samples from one turn to the next. */
  default double cycleSamples() {
    return 0;
  }

  /** How many samples from its place a turn may be. */
  default double tolerance() {
    return Double.POSITIVE_INFINITY;
  }

  /** The share of the time in which it sends. */
  default double share() {
    return 1;
  }

  /** Learns the stream time less the device time, or NaN if the end has lost its timing. */
  default void timed(double phase) {}

  /** Learns that so many samples will be on the air from a device time on. */
  default void sending(long time, int count) {}

  /** Makes zeros of what was heard while the end was sending. {@code time} is the first's. */
  default void blank(float[] samples, int count, long time) {}

  /**
   * The samples from a device time until the far end's turn: 0 within it, or if that is unknown.
   */
  default double untilFarTurn(long time) {
    return 0;
  }

  /** The samples for which that turn then goes on. */
  default double leftOfFarTurn(long time) {
    return Double.POSITIVE_INFINITY;
  }

  /** The share of those samples in which the far end sends: less than 1 if its turn is unknown. */
  default double farShare() {
    return 1;
  }
}
