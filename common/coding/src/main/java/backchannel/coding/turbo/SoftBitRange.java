package backchannel.coding.turbo;

import java.util.Arrays;

/**
 * Fits soft bits of any size into a decoder's range. Quantiles decide, so that neither known bits
 * nor the strong bits of a large constellation can push the weak ones out of range.
 */
final class SoftBitRange {
  private static final int LEAST_EXPONENT = -149;
  private static final int ENOUGH_SAMPLES = 64;

  /** Known bits come as 1e30 or more, and no channel gives a soft bit near that. */
  private static final int KNOWN_EXPONENT = Math.getExponent(1e30f);

  private static final int MOST_MEASURED_EXPONENT = 64;

  /** A prime, so that the samples visit every bit of a symbol and all three streams. */
  private static final int STRIDE = 29;

  private final int[] countByExponent = new int[Float.MAX_EXPONENT + 2 - LEAST_EXPONENT];

  /**
   * A power of two to multiply the frame by. It is 1 unless seven eighths of the soft bits that are
   * neither 0 nor known have a binary exponent below {@code least}, or above {@code most}.
   */
  double gain(float[] softBits, int length, int least, int most) {
    int samples = count(softBits, length, STRIDE);
    if (below(MOST_MEASURED_EXPONENT) < ENOUGH_SAMPLES) {
      samples = count(softBits, length, 1);
    }
    // However many bits are known, the others decide, unless the whole frame is that large.
    int measured = below(MOST_MEASURED_EXPONENT);
    if (measured > 0 && measured == below(KNOWN_EXPONENT)) {
      samples = measured;
    }
    if (samples == 0) {
      return 1;
    }
    int weak = exponentAtRank(samples / 8);
    int strong = exponentAtRank(samples - 1 - samples / 8);
    return Math.scalb(1.0, Math.max(0, least - strong) - Math.max(0, weak - most));
  }

  private int count(float[] softBits, int length, int stride) {
    Arrays.fill(countByExponent, 0);
    int samples = 0;
    for (int i = 0; i < length; i += stride) {
      double softBit = softBits[i];
      if (softBit != 0) {
        int exponent = Math.min(Math.getExponent(softBit), Float.MAX_EXPONENT + 1);
        countByExponent[exponent - LEAST_EXPONENT]++;
        samples++;
      }
    }
    return samples;
  }

  private int below(int exponent) {
    int samples = 0;
    for (int bin = 0; bin < exponent - LEAST_EXPONENT; bin++) {
      samples += countByExponent[bin];
    }
    return samples;
  }

  private int exponentAtRank(int rank) {
    int bin = 0;
    for (int seen = countByExponent[0]; seen <= rank; seen += countByExponent[bin]) {
      bin++;
    }
    return bin + LEAST_EXPONENT;
  }
}
