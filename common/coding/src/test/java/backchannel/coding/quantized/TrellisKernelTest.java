package backchannel.coding.quantized;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrellisKernelTest {
  private static final float[] EXTREMES = {
    Float.NaN, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY, 3e6f, -1e12f, 1e30f, -0f, 0.4f
  };

  /**
   * The textbook search on Ungerboeck's systematic encoder, with whole squared distances that are
   * never reduced. Of two equal paths, that from the lower state stays.
   */
  private static double[] textbook(float[] values, int first) {
    int size = values.length;
    int[][] from = new int[size][8];
    int[][] labels = new int[size][8];
    long[] metrics = new long[8];
    Arrays.fill(metrics, 1, 8, Long.MAX_VALUE / 2);
    for (int step = 0; step < size; step++) {
      long value = (long) (values[(first + step) % size] * 1024.0);
      long[] after = new long[8];
      Arrays.fill(after, Long.MAX_VALUE);
      for (int state = 0; state < 8; state++) {
        for (int label = state & 1; label < 4; label += 2) {
          int next = (state ^ ((label & 1) * 013) ^ ((label >> 1) * 04)) >> 1;
          long distance = Math.floorMod(value - 1024L * label + 2048, 4096L) - 2048;
          if (metrics[state] + distance * distance < after[next]) {
            after[next] = metrics[state] + distance * distance;
            from[step][next] = state;
            labels[step][next] = label;
          }
        }
      }
      metrics = after;
    }
    double[] points = new double[size];
    for (int step = size - 1, state = 0; step >= 0; state = from[step--][state]) {
      int i = (first + step) % size;
      int label = labels[step][state];
      points[i] = 4 * Math.rint(((double) values[i] - label) / 4) + label;
    }
    return points;
  }

  /** Halves make ties, and a constant that no path follows makes the metrics grow fastest. */
  private static float[] values(int round, int size, SplittableRandom random) {
    float[] values = new float[size];
    for (int i = 0; i < size; i++) {
      values[i] =
          switch (round % 4) {
            case 0 -> (float) (20 * random.nextGaussian());
            case 1 -> random.nextInt(-8, 8) / 2f;
            case 2 -> (round >> 2) / 4f;
            default -> EXTREMES[random.nextInt(EXTREMES.length)];
          };
    }
    return values;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 15, 16, 17, 33, 200})
  void everyKernelTakesTheTextbooksPathEvenAmongEqualOnes(int size) {
    for (TrellisKernel kernel : List.of(new ScalarTrellis(), TrellisKernel.INSTANCE)) {
      SplittableRandom random = new SplittableRandom(size);
      Quantizer quantizer = new TrellisQuantizer(size, kernel);
      double[] points = new double[size];
      for (int round = 0; round < 64; round++) {
        float[] values = values(round, size, random);
        quantizer.round(round, values, 1, points);
        assertThat(points)
            .as("%s in round %d", kernel.getClass().getSimpleName(), round)
            .isEqualTo(textbook(values, (int) (Math.round(0.618 * size * round) % size)));
      }
    }
  }
}
