package backchannel.coding.quantized;

/** Gray-labelled PAM of power 1, with too many points for a table. The first bit is the highest. */
final class GrayPam {
  private static final double LEAST_DOUBT = 1e-30;

  private final int bits;
  private final long last;
  private final double spacing;

  GrayPam(int bits) {
    this.bits = bits;
    last = (1L << bits) - 1;
    spacing = Math.sqrt(12 / (Math.scalb(1.0, 2 * bits) - 1));
  }

  /** The amplitude for one block of the labels. */
  double map(byte[] labels, int block) {
    return amplitude(point(labels, block));
  }

  /** Its number, from 0 for the lowest. */
  long point(byte[] labels, int block) {
    long point = 0;
    for (int i = block * bits; i < (block + 1) * bits; i++) {
      point = 2 * point + ((point & 1) ^ labels[i]);
    }
    return point;
  }

  private double amplitude(long point) {
    return (point - last / 2.0) * spacing;
  }

  /**
   * Gives one block's soft bits by the nearest points alone, and none larger than {@code limit}.
   */
  void demap(double estimate, double variance, double limit, float[] softBits, int block) {
    // Twice, because a double that counts 2^48 points has little left for the fraction.
    long nearest = within(Math.round(estimate / spacing + last / 2.0));
    nearest = within(nearest + Math.round((estimate - amplitude(nearest)) / spacing));
    double offset = (estimate - amplitude(nearest)) / spacing;
    demap(nearest, offset, spacing * spacing / (2 * variance), limit, softBits, block);
  }

  /** The same in units of the spacing, where a squared distance of 1 costs {@code scale} nats. */
  void demap(long nearest, double offset, double scale, double limit, float[] softBits, int block) {
    long label = label(nearest);
    int end = (block + 1) * bits - 1;
    long doubtful = last;
    // On a channel that suits the design, only the two neighbours are near enough to raise doubt.
    double beyond = 2 - Math.abs(offset);
    if (scale * (beyond * beyond - offset * offset) > limit) {
      doubtful &= (label ^ label(nearest - 1)) | (label ^ label(nearest + 1));
      int sure = Float.floatToRawIntBits((float) limit);
      for (int bit = 0; bit < bits; bit++) {
        softBits[end - bit] = Float.intBitsToFloat(sure ^ ((int) (label >> bit) << 31));
      }
    }
    for (; doubtful != 0; doubtful &= doubtful - 1) {
      int bit = Long.numberOfTrailingZeros(doubtful);
      // This bit keeps its value over runs of 2·half points, but for half a run at either end.
      long half = 1L << bit;
      long below = ((nearest + half) & -(2 * half)) - half - 1;
      long above = below + 2 * half + 1;
      double distance =
          Math.min(
              below < 0 ? Double.POSITIVE_INFINITY : (double) (nearest - below) + offset,
              above > last ? Double.POSITIVE_INFINITY : (double) (above - nearest) - offset);
      double size = Math.min(limit, scale * (distance * distance - offset * offset));
      softBits[end - bit] = (float) (size * (1 - 2 * ((label >> bit) & 1)));
    }
  }

  private static long label(long point) {
    return point ^ (point >> 1);
  }

  /** No bit is surer than that nothing slipped, and a slip makes up to half of the bits wrong. */
  static double softBitLimit(double slipError) {
    double doubt = Math.max(LEAST_DOUBT, Math.min(0.49, slipError / 2));
    return StrictMath.log((1 - doubt) / doubt);
  }

  private long within(long point) {
    return Math.max(0, Math.min(last, point));
  }
}
