package backchannel.coding.quantized;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.coding.theory.Grid;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrellisQuantizerTest {
  private static double[] round(int round, float[] values) {
    double[] points = new double[values.length];
    new TrellisQuantizer(values.length).round(round, values, 1, points);
    return points;
  }

  private static float[] normals(SplittableRandom random, int size, double deviation) {
    float[] values = new float[size];
    for (int i = 0; i < size; i++) {
      values[i] = (float) (deviation * random.nextGaussian());
    }
    return values;
  }

  private static double distance(float[] values, double[] points) {
    return IntStream.range(0, values.length)
        .mapToDouble(i -> Math.pow(values[i] - points[i], 2))
        .sum();
  }

  /** Ungerboeck's parity check, h⁰ = 13 and h¹ = 04, on labels of two bits each. */
  private static boolean isPath(int labels, int size) {
    long check = 0;
    for (int i = 0; i < size; i++) {
      check ^= (((label(labels, i) & 1) * 013L) ^ ((label(labels, i) >> 1) * 04L)) << i;
    }
    return check == 0;
  }

  private static int label(int labels, int place) {
    return (labels >> (2 * place)) & 3;
  }

  @Test
  void itFindsTheNearestOfAllPaths() {
    int size = 9;
    int[] paths =
        IntStream.range(0, 1 << (2 * size)).filter(labels -> isPath(labels, size)).toArray();
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      float[] values = normals(random, size, 10);
      double least =
          Arrays.stream(paths)
              .mapToDouble(
                  labels ->
                      IntStream.range(0, size)
                          .mapToDouble(
                              i -> Math.pow(Math.IEEEremainder(values[i] - label(labels, i), 4), 2))
                          .sum())
              .min()
              .orElseThrow();
      // The search takes values to a thousandth of a step.
      assertThat(distance(values, round(0, values))).isCloseTo(least, within(0.02));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 16, 48, 528})
  void itsDistortionIsTheDesigns(int size) {
    SplittableRandom random = new SplittableRandom(size);
    int groups = 200_000 / size;
    double sum = 0;
    for (int group = 0; group < groups; group++) {
      float[] values = normals(random, size, 20);
      sum += distance(values, round(group, values));
    }
    assertThat(sum / groups / size).isCloseTo(Grid.TRELLIS.distortion(size), withinPercentage(1.5));
  }

  @Test
  void noBlockAlwaysGetsTheCoarseEnds() {
    SplittableRandom random = new SplittableRandom(1);
    double[] sums = new double[100];
    int rounds = 2000;
    for (int round = 0; round < rounds; round++) {
      float[] values = normals(random, sums.length, 20);
      double[] points = round(round % 48, values);
      for (int i = 0; i < sums.length; i++) {
        sums[i] += Math.pow(values[i] - points[i], 2) / rounds;
      }
    }
    // The first value of a path has 4/3.
    assertThat(Arrays.stream(sums).max().orElseThrow()).isLessThan(0.34);
  }
}
