package backchannel.phy.frame;

import backchannel.coding.signal.RandomBits;
import backchannel.phy.RandomStreams;
import backchannel.phy.harq.HarqCode;

/** Takes a group's frames from information bits to whole blocks: the outer code, then the fill. */
public final class FrameEncoder {
  private final long seed;
  private final HarqCode.Encoder encoder;
  private final byte[][] codewords;
  private final byte[] fill;
  private final byte[] bits;

  FrameEncoder(FrameFormat format, long seed) {
    this.seed = seed;
    encoder = format.code().newEncoder();
    codewords = new byte[format.layout().frames()][format.outer().length()];
    fill = new byte[format.filledBits() - format.outer().length()];
    int size = codewords.length * format.filledBits();
    bits = size == codewords[0].length ? codewords[0] : new byte[size];
  }

  /** One transmission's bits, frame after frame, in an array that the next call overwrites. */
  public byte[] encode(long group, int transmission, byte[][] payloads) {
    encoder.encode(payloads, transmission, codewords);
    int length = codewords[0].length;
    for (int place = 0; place < codewords.length && bits.length > length; place++) {
      int from = place * (length + fill.length);
      System.arraycopy(codewords[place], 0, bits, from, length);
      if (fill.length > 0) {
        RandomBits.fill(seed, RandomStreams.FILL_BITS, group * codewords.length + place, fill);
        System.arraycopy(fill, 0, bits, from + length, fill.length);
      }
    }
    return bits;
  }
}
