package backchannel.phy.frame;

import backchannel.coding.signal.RandomBits;
import backchannel.phy.RandomStreams;
import backchannel.phy.harq.HarqCode;

/** Takes a frame from information bits to whole blocks: the outer code, then the fill. */
public final class FrameEncoder {
  private final long seed;
  private final HarqCode.Encoder encoder;

  private final byte[] codeword;
  private final byte[] fill;
  private final byte[] filled;

  FrameEncoder(FrameFormat format, long seed) {
    this.seed = seed;
    encoder = format.code().newEncoder();

    codeword = new byte[format.outer().length()];
    fill = new byte[format.filledBits() - codeword.length];
    filled = fill.length == 0 ? codeword : new byte[format.filledBits()];
  }

  /** One transmission's bits, in an array that the next call overwrites. */
  public byte[] encode(long frame, int transmission, byte[] payload) {
    encoder.encode(payload, transmission, codeword);
    if (fill.length > 0) {
      RandomBits.fill(seed, RandomStreams.FILL_BITS, frame, fill);
      System.arraycopy(codeword, 0, filled, 0, codeword.length);
      System.arraycopy(fill, 0, filled, codeword.length, fill.length);
    }
    return filled;
  }
}
