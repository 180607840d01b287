package backchannel.lab.code;

import java.util.Arrays;

/** One line of soft bits as another program wrote them, at whatever scale. */
final class SoftBitLine {
  /** Stands for an infinite soft bit, and leaves a decoder room to add. */
  private static final float CERTAIN = 1e30f;

  /** A line is scaled down until its weakest soft bit is this far below {@link #CERTAIN}. */
  private static final int MOST_EXPONENT_OF_WEAKEST = 60;

  // The mean size of true soft bits, over the code's rate, is above 4.3 at the Shannon limit, and
  // about 6 where good codes begin to work.
  private static final double FAINT_MEAN_PER_RATE = 4;
  private static final double WORKING_MEAN_PER_RATE = 6;

  private SoftBitLine() {}

  /**
   * Gives a decoder the line. One that floats cannot hold, or that is too faint to be the true soft
   * bits of a frame that can be decoded, is first multiplied by a power of two. A decoder cannot do
   * that itself, because in a run faint soft bits are true ones.
   */
  static void fit(double[] line, double rate, float[] softBits) {
    int doublings = doublings(line, rate);
    for (int i = 0; i < line.length; i++) {
      softBits[i] = (float) Math.max(-CERTAIN, Math.min(CERTAIN, Math.scalb(line[i], doublings)));
    }
  }

  private static int doublings(double[] line, double rate) {
    double[] sizes =
        Arrays.stream(line).map(Math::abs).filter(s -> s > 0 && Double.isFinite(s)).toArray();
    int weakest = Math.getExponent(Arrays.stream(sizes).min().orElse(1));
    if (weakest > MOST_EXPONENT_OF_WEAKEST) {
      return MOST_EXPONENT_OF_WEAKEST - weakest;
    }
    double mean = Arrays.stream(sizes).filter(s -> (float) s < CERTAIN).average().orElse(CERTAIN);
    return mean < FAINT_MEAN_PER_RATE * rate
        ? -Math.getExponent(mean / (WORKING_MEAN_PER_RATE * rate))
        : 0;
  }

  /**
   * Whether it is only zeros and ones, or zeros and one other positive number such as 255. The soft
   * bits of a clean codeword of zeros have no negative value either, but are not like that.
   */
  static boolean looksLikeHardBits(double[] line) {
    double high = Arrays.stream(line).max().orElse(0);
    return Arrays.stream(line).allMatch(value -> value == 0 || (value == high && high > 0))
        && (high == 1 || Arrays.stream(line).anyMatch(value -> value == 0));
  }
}
