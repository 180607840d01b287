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

  /** How much of a file has arrived. */
  default long fileBytes() {
    return 0;
  }
}
