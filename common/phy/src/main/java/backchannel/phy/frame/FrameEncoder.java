package backchannel.phy.frame;

import backchannel.coding.modulation.Modem;
import backchannel.coding.signal.RandomBits;
import backchannel.phy.RandomStreams;
import backchannel.phy.harq.HarqCode;

/** Takes a frame from information bits to symbols: the outer code, then the modulation. */
public final class FrameEncoder {
  private final long seed;
  private final HarqCode.Encoder encoder;
  private final Modem modem;
  private final byte[] codeword;
  private final byte[] fill;
  private final byte[] filled;
  private final float[] values;

  FrameEncoder(FrameFormat format, long seed) {
    this.seed = seed;
    encoder = format.code().newEncoder();
    modem = format.modulation().newModem();
    codeword = new byte[format.outer().length()];
    fill = new byte[format.symbolBits() - codeword.length];
    filled = fill.length == 0 ? codeword : new byte[format.symbolBits()];
    values = new float[format.layout().frameValues()];
  }

  /** One transmission's symbols as real values, in an array that the next call overwrites. */
  public float[] encode(long frame, int transmission, byte[] payload) {
    encoder.encode(payload, transmission, codeword);
    if (fill.length > 0) {
      RandomBits.fill(seed, RandomStreams.FILL_BITS, frame, fill);
      System.arraycopy(codeword, 0, filled, 0, codeword.length);
      System.arraycopy(fill, 0, filled, codeword.length, fill.length);
    }
    modem.map(filled, values);
    return values;
  }
}
