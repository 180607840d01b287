package backchannel.phy.payload;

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

  /** Hands the data over to the user, if it has the source's digest. */
  default void commit(String digest) {}
}
