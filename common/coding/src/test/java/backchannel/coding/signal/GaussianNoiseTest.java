package backchannel.coding.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class GaussianNoiseTest {
  private static final int PAIRS = NoiseKernels.PAIRS;

  /** Every statistical tolerance is this many standard errors. */
  private static final double ERRORS = 4.5;

  private static float[] draw(long seed, long stream, long first, int count) {
    float[] values = new float[count];
    new GaussianNoise(seed, stream).add(first, values, count, 1);
    return values;
  }

  /** Threefry-2x32 as its paper defines it, for any number of rounds. */
  private static long threefry(int rounds, long counter, long key) {
    int[] rotations = {13, 15, 26, 6, 17, 29, 16, 24};
    int[] keys = {(int) key, (int) (key >>> 32), (int) key ^ (int) (key >>> 32) ^ 0x1bd11bda};
    int a = (int) counter + keys[0];
    int b = (int) (counter >>> 32) + keys[1];
    for (int round = 1; round <= rounds; round++) {
      a += b;
      b = Integer.rotateLeft(b, rotations[(round - 1) % 8]) ^ a;
      if (round % 4 == 0) {
        a += keys[round / 4 % 3];
        b += keys[(round / 4 + 1) % 3] + round / 4;
      }
    }
    return ((long) b << 32) | Integer.toUnsignedLong(a);
  }

  /** The textbook transform of a pair's words, in double precision. */
  private static double[] boxMuller(int first, int second) {
    double uniform = ((first >>> 1) * 512.0 + (second & 511) + 0.5) * 0x1p-40;
    double radius = Math.sqrt(-2 * Math.log(uniform)) * (first % 2 == 0 ? 1 : -1);
    double angle = ((second >> 9) + 0.5) * 0x1p-23 * Math.PI;
    return new double[] {radius * Math.cos(angle), radius * Math.sin(angle)};
  }

  @Test
  void isTheBoxMullerTransformOfThreefry() {
    // The known answers of Random123, which vouch for the oracle.
    assertThat(threefry(13, 0x85a308d3243f6a88L, 0x0370734413198a2eL))
        .isEqualTo(0xf27d669eba3e4725L);
    assertThat(threefry(20, 0x85a308d3243f6a88L, 0x0370734413198a2eL))
        .isEqualTo(0x483df7a0c4923a9cL);

    long key = 0x0370734413198a2eL;
    for (long block : new long[] {0, 1, (1 << 24) - 1, 1 << 24, 1L << 50}) {
      float[] values = new float[2 * PAIRS];
      new GaussianNoise(key, 0, NoiseKernels.INSTANCE).add(block * 2 * PAIRS, values, 2 * PAIRS, 1);
      for (int i = 0; i < PAIRS; i++) {
        long words = threefry(16, block * PAIRS + i, key);
        double[] expected = boxMuller((int) words, (int) (words >>> 32));
        assertThat((double) values[i]).isCloseTo(expected[0], within(1e-5));
        assertThat((double) values[PAIRS + i]).isCloseTo(expected[1], within(1e-5));
      }
    }
  }

  @Test
  void resolvesTheTailFromSixToSevenAndAHalfSigma() {
    int[] words = new int[2 * PAIRS];
    float[] values = new float[2 * PAIRS];
    Set<Float> distinct = new HashSet<>();
    // These are all the radii above 6.3, each at the angle nearest to zero.
    int radii = 10 * PAIRS;
    for (int start = 0; start < radii; start += PAIRS) {
      for (int i = 0; i < PAIRS; i++) {
        words[i] = (start + i) / 512 * 2;
        words[PAIRS + i] = (start + i) % 512;
      }
      NoiseKernels.INSTANCE.radii(words, 0, 0, values);
      NoiseKernels.INSTANCE.rotate(words, 0, values);
      for (int i = 0; i < PAIRS; i++) {
        assertThat((double) values[i])
            .isCloseTo(boxMuller(words[i], words[PAIRS + i])[0], within(3e-6));
        distinct.add(values[i]);
      }
    }
    assertThat(distinct)
        .hasSize(radii)
        .allMatch(value -> value > 6.3)
        .anyMatch(value -> value > 7.5);
  }

  @Test
  void theSmallestRadiusIsANumber() {
    int[] words = new int[2 * PAIRS];
    Arrays.setAll(words, i -> i < PAIRS ? ~(64 * i) : -1);
    float[] values = new float[2 * PAIRS];
    NoiseKernels.INSTANCE.radii(words, 0, 0, values);
    for (float radius : values) {
      assertThat(Math.abs(radius)).isLessThan(0.003f);
    }
  }

  @Test
  @Tag("slow")
  void hasTheMomentsAndTailsOfANormalOutToFiveSigma() {
    long count = 1L << 28;
    GaussianNoise noise = new GaussianNoise(1, 0);
    float[] values = new float[4096];
    // Half-sigma bins from -8 to 8.
    long[] bins = new long[32];
    double sum = 0;
    double energy = 0;
    for (long first = 0; first < count; first += values.length) {
      Arrays.fill(values, 0);
      noise.add(first, values, values.length, 1);
      energy += SampleKernels.INSTANCE.energy(values);
      for (float value : values) {
        sum += value;
        bins[(int) (2 * value + 16)]++;
      }
    }
    double n = (double) count;
    assertThat(sum / n).isCloseTo(0, within(ERRORS / Math.sqrt(n)));
    assertThat(energy / n).isCloseTo(1, within(ERRORS * Math.sqrt(2 / n)));
    for (int step = 0; step <= 10; step++) {
      double expected = n * Erf.erfc(step / 2.0 / Math.sqrt(2)) / 2;
      for (long seen :
          new long[] {
            Arrays.stream(bins, 16 + step, 32).sum(), Arrays.stream(bins, 0, 16 - step).sum()
          }) {
        assertThat((double) seen)
            .as("beyond %s sigma", step / 2.0)
            .isCloseTo(expected, within(ERRORS * Math.sqrt(expected)));
      }
    }
  }

  @Test
  void streamsSeedsAndPositionsAreIndependent() {
    int count = 1 << 20;
    float[] base = draw(1, 0, 0, count);
    assertIndependent(base, draw(1, 1, 0, count));
    assertIndependent(base, draw(2, 0, 0, count));
    assertIndependent(base, draw(0, 1, 0, count));
    for (long lag : new long[] {1, 2, 16, PAIRS, 2 * PAIRS, 1L << 32, 1L << 33, 1L << 47, -1}) {
      assertIndependent(base, draw(1, 0, lag, count));
    }
  }

  /** Neither the values nor their powers are correlated. */
  private static void assertIndependent(float[] a, float[] b) {
    double values = 0;
    double powers = 0;
    for (int i = 0; i < a.length; i++) {
      values += a[i] * b[i];
      powers += (a[i] * a[i] - 1) * (b[i] * b[i] - 1) / 2;
    }
    assertThat(values).isCloseTo(0, within(ERRORS * Math.sqrt(a.length)));
    assertThat(powers).isCloseTo(0, within(ERRORS * Math.sqrt(a.length)));
  }

  @Test
  void valuesDoNotDependOnHowTheyAreAskedFor() {
    float[] whole = draw(5, 3, -1000, 5000);
    GaussianNoise noise = new GaussianNoise(5, 3);
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      int from = random.nextInt(whole.length);
      int count = random.nextInt(whole.length - from);
      float[] values = new float[count + 1];
      Arrays.fill(values, 1);
      float[] expected = values.clone();
      for (int i = 0; i < count; i++) {
        expected[i] += 0.3f * whole[from + i];
      }
      noise.add(from - 1000, values, count, 0.3f);
      assertThat(values).isEqualTo(expected);
    }
  }
}
