package backchannel.phy.payload;

import backchannel.phy.slot.Written;

/** Takes the frames that the receiver decoded, and judges them. */
public interface FrameSink {
  /** The frame is wrong, and what was sent is not known. */
  int DAMAGED = -1;

  /**
   * Takes a frame, and fills {@code sent} with what the transmitter put in it.
   *
   * @return the number of wrong bits, or {@link #DAMAGED}
   */
  int accept(long frame, byte[] decoded, byte[] sent);

  /** Learns that no further transmission of a frame is to be expected, if it has not arrived. */
  default void abandon(long frame) {}

  /** How much of the user's data has arrived. */
  default long bytesDelivered() {
    return 0;
  }

  /** What it has given out as it came. For any thread; it throws if that has failed. */
  default Written written() {
    return Written.NOTHING;
  }

  /** The same, once it has given out all that it can. */
  default Written flush() {
    return written();
  }

  /** Hands the data over to the user, if it has the source's digest. */
  default void commit(String digest) {}
}
