package backchannel.coding.soft;

import java.util.Arrays;

/**
 * The entropy that a frame's soft bits claim to leave. A code can remove at most as many bits of it
 * as it has parity bits, which ties the scale down whatever the channel and the constellation.
 * Certain bits add nothing to it, so no number of them hides the scale of the others.
 */
final class Uncertainty {
  /** Sizes are counted by their exponent and the first three bits of their fraction. */
  private static final int DROPPED_BITS = 20;

  /** Gains from 2 to the minus this, up to 2 to this, bring any float to any working size. */
  private static final double MAX_LOG_GAIN = 160;

  private static final double LOG_GAIN_STEP = 0.01;

  private final int parityBits;
  private final int[] counts = new int[(Integer.MAX_VALUE >> DROPPED_BITS) + 1];
  private int erased;
  private int arrived;

  Uncertainty(int parityBits) {
    this.parityBits = parityBits;
  }

  /** Takes in a frame, and returns false if so much of it is erased that no scale can help. */
  boolean measure(float[] softBits) {
    Arrays.fill(counts, 0);
    erased = 0;
    for (float softBit : softBits) {
      if (softBit == 0) {
        erased++;
      } else {
        float size = Math.min(Math.abs(softBit), Float.MAX_VALUE);
        counts[Float.floatToRawIntBits(size) >> DROPPED_BITS]++;
      }
    }
    arrived = softBits.length - erased;
    return erased < parityBits;
  }

  /**
   * The gain at which the mean entropy of a bit that arrived is (1 - R) to the power {@code
   * margin}, where R is the rate over those bits. A margin of 1 is Shannon's limit.
   */
  double gainFor(double margin) {
    double wanted = arrived * StrictMath.pow((double) (parityBits - erased) / arrived, margin);
    double low = -MAX_LOG_GAIN;
    double high = MAX_LOG_GAIN;
    while (high - low > LOG_GAIN_STEP) {
      double middle = (low + high) / 2;
      if (entropyBits(StrictMath.pow(2, middle)) > wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return StrictMath.pow(2, low);
  }

  private double entropyBits(double gain) {
    double nats = 0;
    for (int bin = 0; bin < counts.length; bin++) {
      if (counts[bin] > 0) {
        double size = gain * Float.intBitsToFloat((2 * bin + 1) << (DROPPED_BITS - 1));
        double odds = StrictMath.exp(-size);
        nats += counts[bin] * (StrictMath.log1p(odds) + size * odds / (1 + odds));
      }
    }
    return nats / StrictMath.log(2);
  }
}
