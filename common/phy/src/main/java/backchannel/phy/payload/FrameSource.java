package backchannel.phy.payload;

/** Gives the transmitter the information bits of each frame, in frame order. */
public interface FrameSource {
  void fill(long frame, byte[] info);
}
