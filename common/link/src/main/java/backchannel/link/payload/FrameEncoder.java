package backchannel.link.payload;

import backchannel.coding.OuterCode;
import backchannel.coding.modulation.Modem;
import backchannel.coding.signal.RandomBits;
import backchannel.link.Link;
import backchannel.link.RandomStreams;

/** Takes a frame from information bits to symbols: the outer code, then the modulation. */
public final class FrameEncoder {
  private final long seed;
  private final OuterCode.Encoder encoder;
  private final Modem modem;
  private final byte[] codeword;
  private final byte[] fill;
  private final byte[] filled;
  private final float[] values;

  public FrameEncoder(Link link) {
    seed = link.experiment().seed();
    encoder = link.outer().newEncoder();
    modem = link.experiment().modulation().newModem();
    codeword = new byte[link.outer().length()];
    int bits = link.layout().frameSymbols() * link.experiment().modulation().bitsPerSymbol();
    fill = new byte[bits - codeword.length];
    filled = fill.length == 0 ? codeword : new byte[bits];
    values = new float[link.layout().frameValues()];
  }

  /** The frame's symbols as real values, in an array that the next call overwrites. */
  public float[] encode(long frame, byte[] info) {
    encoder.encode(info, codeword);
    if (fill.length > 0) {
      RandomBits.fill(seed, RandomStreams.FILL_BITS, frame, fill);
      System.arraycopy(codeword, 0, filled, 0, codeword.length);
      System.arraycopy(fill, 0, filled, codeword.length, fill.length);
    }
    modem.map(filled, values);
    return values;
  }
}
