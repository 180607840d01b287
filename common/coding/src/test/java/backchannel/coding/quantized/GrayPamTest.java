package backchannel.coding.quantized;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class GrayPamTest {
  private static byte[] label(long point, int bits) {
    byte[] label = new byte[bits];
    for (int i = 0; i < bits; i++) {
      label[i] = (byte) ((point ^ point >> 1) >> (bits - 1 - i) & 1);
    }
    return label;
  }

  @Property(seed = "1", tries = 300)
  void softBitsAreThoseOfTheNearestPointsOfEachKind(
      @ForAll @IntRange(min = 1, max = 7) int bits,
      @ForAll @IntRange(min = -2500, max = 2500) int thousandths) {
    double estimate = thousandths / 1000.0;
    int points = 1 << bits;
    GrayPam pam = new GrayPam(bits);
    float[] softBits = new float[bits];
    pam.demap(estimate, 0.05, 1e9, softBits, 0);
    for (int bit = 0; bit < bits; bit++) {
      double[] nearest = {Double.MAX_VALUE, Double.MAX_VALUE};
      for (int point = 0; point < points; point++) {
        byte[] label = label(point, bits);
        double amplitude = (2.0 * point - points + 1) * Math.sqrt(3.0 / (points * points - 1));
        assertThat(pam.map(label, 0)).isCloseTo(amplitude, within(1e-12));
        nearest[label[bit]] = Math.min(nearest[label[bit]], Math.pow(estimate - amplitude, 2));
      }
      assertThat((double) softBits[bit]).isCloseTo((nearest[1] - nearest[0]) / 0.1, within(1e-4));
    }
  }

  @Property(seed = "1", tries = 500)
  void theLimitOnlyClipsSoftBits(
      @ForAll @IntRange(min = 1, max = 48) int bits,
      @ForAll long point,
      @ForAll @IntRange(min = -150, max = 150) int percent,
      @ForAll @IntRange(min = 1, max = 40) int scale) {
    GrayPam pam = new GrayPam(bits);
    long nearest = point & ((1L << bits) - 1);
    float[] whole = new float[2 * bits];
    float[] clipped = new float[2 * bits];
    pam.demap(nearest, percent / 100.0, scale, Double.POSITIVE_INFINITY, whole, 1);
    pam.demap(nearest, percent / 100.0, scale, 30, clipped, 1);
    byte[] label = label(nearest, bits);
    for (int bit = 0; bit < bits; bit++) {
      int sign = 1 - 2 * label[bit];
      whole[bits + bit] = sign * Math.min(30, sign * whole[bits + bit]);
    }
    assertThat(clipped).isEqualTo(whole);
  }

  @Property(seed = "1", tries = 300)
  void theLargestBlocksComeBackWhole(
      @ForAll long seed, @ForAll @IntRange(min = -40, max = 40) int percent) {
    byte[] label = label(seed >>> 16, 48);
    GrayPam pam = new GrayPam(48);
    float[] softBits = new float[48];
    pam.demap(
        pam.map(label, 0) + percent / 100.0 * Math.sqrt(12) * 0x1p-48, 1e-30, 20, softBits, 0);
    for (int bit = 0; bit < 48; bit++) {
      assertThat(softBits[bit] * (1 - 2 * label[bit])).isPositive().isLessThanOrEqualTo(20);
    }
  }
}
