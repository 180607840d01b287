package backchannel.coding.modulation;

import backchannel.coding.signal.SampleKernels;
import java.util.Arrays;

/**
 * Maps and demaps whole arrays, on any thread. For each symbol there are {@link
 * Modulation#bitsPerSymbol} bits, one to a byte, and {@link Modulation#dimensions} values, I before
 * Q. Each value has a mean power of 1.
 */
public abstract class Modem {
  /** Certain beyond doubt, yet a decoder can add up any number of them. */
  private static final float MAX_SOFT_BIT = 0x1p50f;

  private static final double MIN_VARIANCE = 1e-12;

  private final Modulation modulation;

  Modem(Modulation modulation) {
    this.modulation = modulation;
  }

  /** Turns bits into symbols. */
  public final void map(byte[] bits, float[] values) {
    checkLengths(bits.length, values.length);
    mapAll(bits, values);
  }

  /**
   * Gives ln(P(0) / P(1)) for each bit. Every soft bit is finite, and is 0 where nothing is known.
   *
   * @param noiseVariance of the Gaussian noise on each value, up to infinity
   */
  public final void demap(float[] values, double noiseVariance, float[] softBits) {
    checkLengths(softBits.length, values.length);
    if (noiseVariance < Float.MAX_VALUE) {
      demapAll(values, Math.max(noiseVariance, MIN_VARIANCE), softBits);
      limitAll(softBits);
    } else {
      Arrays.fill(softBits, 0);
    }
  }

  abstract void mapAll(byte[] bits, float[] values);

  abstract void demapAll(float[] values, double noiseVariance, float[] softBits);

  /** Their energy is quick to find, and nearly always shows that all are within the limits. */
  private static void limitAll(float[] softBits) {
    if (SampleKernels.INSTANCE.energy(softBits) < MAX_SOFT_BIT * MAX_SOFT_BIT) {
      return;
    }
    for (int i = 0; i < softBits.length; i++) {
      softBits[i] = limit(softBits[i]);
    }
  }

  /** The soft bit within its limits; 0 if it is not a number. */
  private static float limit(float softBit) {
    if (Math.abs(softBit) <= MAX_SOFT_BIT) {
      return softBit;
    }
    return Float.isNaN(softBit) ? 0 : Math.copySign(MAX_SOFT_BIT, softBit);
  }

  private void checkLengths(int bits, int values) {
    int symbols = bits / modulation.bitsPerSymbol();
    if (bits != symbols * modulation.bitsPerSymbol()
        || values != symbols * modulation.dimensions()) {
      throw new IllegalArgumentException(
          bits
              + " bits and "
              + values
              + " values are not the same "
              + modulation.label()
              + " symbols");
    }
  }
}
