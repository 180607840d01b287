package backchannel.coding.turbo;

import backchannel.coding.OuterCode;
import backchannel.coding.modulation.Modem;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.RandomBits;
import java.util.Arrays;

/** Seeded random frames of a code, sent open loop through Gaussian noise. */
public final class NoisyFrames {
  public final byte[] message;
  public final byte[] codeword;
  public final float[] softBits;

  private final OuterCode code;
  private final OuterCode.Encoder encoder;
  private final Modem modem;
  private final float[] values;
  private final double variance;
  private final GaussianNoise noise = new GaussianNoise(1, 1);
  private long frame;

  public NoisyFrames(OuterCode code, double ebn0Db) {
    this(code, ebn0Db, Modulation.BPSK);
  }

  public NoisyFrames(OuterCode code, double ebn0Db, Modulation modulation) {
    this.code = code;
    encoder = code.newEncoder();
    modem = modulation.newModem();
    message = new byte[code.infoBits()];
    codeword = new byte[code.length()];
    softBits = new float[code.length()];
    values = new float[code.length() / modulation.bitsPerSymbol() * modulation.dimensions()];
    variance = values.length / (2 * message.length * StrictMath.pow(10, ebn0Db / 10));
  }

  /** Moves to the next frame, and gives its soft bits. */
  public float[] next() {
    RandomBits.fill(1, 0, frame, message);
    encoder.encode(message, codeword);
    modem.map(codeword, values);
    noise.add(frame++ * values.length, values, values.length, (float) Math.sqrt(variance));
    modem.demap(values, variance, softBits);
    return softBits;
  }

  /** The share of the next frames that the code's decoder gets wrong. */
  public double frameErrorRate(int frames) {
    return frameErrorRate(frames, 1);
  }

  /**
   * As {@link #frameErrorRate(int)}, but it stops counting once the share is above {@code enough}.
   */
  public double frameErrorRate(int frames, double enough) {
    OuterCode.Decoder decoder = code.newDecoder();
    byte[] decoded = new byte[message.length];
    int errors = 0;
    for (int i = 0; i < frames && (double) errors / frames <= enough; i++) {
      decoder.decode(next(), decoded);
      errors += Arrays.equals(decoded, message) ? 0 : 1;
    }
    return (double) errors / frames;
  }

  /** The bits of a text such as 0110. */
  public static byte[] bits(String text) {
    byte[] bits = new byte[text.length()];
    for (int i = 0; i < bits.length; i++) {
      bits[i] = (byte) (text.charAt(i) - '0');
    }
    return bits;
  }
}
