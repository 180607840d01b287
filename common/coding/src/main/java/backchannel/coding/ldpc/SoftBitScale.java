package backchannel.coding.ldpc;

import java.util.Arrays;

/**
 * Brings a frame of very small or very large soft bits into a decoder's range.
 *
 * <p>Any other frame is taken at face value, since its strong bits lose nothing by being clipped.
 * Scaling every frame by its peak or its mean would instead round away the weak bits of a dense
 * constellation, and those are the ones that decide the frame.
 */
final class SoftBitScale {
  /** The size that a large frame's weak bits are given. */
  private static final double WEAK_SIZE = 8;

  /** About the mean size of true soft bits where a code begins to work, divided by its rate. */
  private static final double WORKING_MEAN_PER_RATE = 8;

  private static final int FRACTION_BITS = 23;
  private static final int EXPONENT_BIAS = 127;

  private final int length;
  private final double rate;
  private final double leastMean;
  private final double clip;
  private final int[] exponentCounts = new int[256];
  private final float[] scaled;

  /** For a decoder that clips sizes at {@code clip}, and needs a mean of {@code leastMean}. */
  SoftBitScale(CodeGraph graph, double leastMean, double clip) {
    length = graph.sent().count();
    rate = graph.rate();
    this.leastMean = leastMean;
    this.clip = clip;
    scaled = new float[length];
  }

  /** Whether a frame is out of range, given the mean of its clipped sizes. */
  boolean isNeeded(double clippedMean) {
    return clippedMean < leastMean || clippedMean > 0.75 * clip;
  }

  /** A scaled copy of a frame that is out of range, valid until the next call. */
  float[] apply(float[] softBits, double clippedMean) {
    double gain = clippedMean < leastMean ? gainForSmall(softBits) : gainForLarge(softBits);
    for (int i = 0; i < length; i++) {
      scaled[i] = (float) (softBits[i] * gain);
    }
    return scaled;
  }

  private double gainForSmall(float[] softBits) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      float size = Math.abs(softBits[i]);
      sum += size < clip ? size : clip;
    }
    return sum == 0 ? 1 : WORKING_MEAN_PER_RATE * rate * length / sum;
  }

  /** The weak bits are the smallest that are not 0, half as many as the code has parity bits. */
  private double gainForLarge(float[] softBits) {
    Arrays.fill(exponentCounts, 0);
    for (int i = 0; i < length; i++) {
      exponentCounts[Float.floatToRawIntBits(Math.abs(softBits[i])) >>> FRACTION_BITS]++;
    }
    double wanted = Math.max(1, (length - exponentCounts[0]) * (1 - rate) / 2);
    int exponent = 0;
    for (int seen = 0; seen < wanted; seen += exponentCounts[exponent]) {
      exponent++;
    }
    return Math.min(1, Math.scalb(WEAK_SIZE, EXPONENT_BIAS - exponent));
  }
}
