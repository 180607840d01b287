package backchannel.coding.quantized;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.theory.Grid;
import backchannel.coding.theory.Slips;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlipsTest {
  private static final int SIZE = 512;
  private static final int GROUPS = 4000;

  /** Each has over a thousand slips, so chance is a few percent. */
  @ParameterizedTest
  @CsvSource({"SCALAR, 0.17", "SCALAR, 0.6", "TRELLIS, 0.395", "TRELLIS, 0.44"})
  void theQuantisersMisreadWhatTheUnionBoundSays(Grid grid, float deviation) {
    Quantizer quantizer = Quantizer.of(grid, SIZE);
    GaussianNoise noise = new GaussianNoise(1, 0);
    double[] points = new double[SIZE];
    double misread = 0;
    double squares = 0;
    for (int group = 0; group < GROUPS; group++) {
      float[] heard = new float[SIZE];
      noise.add((long) group * SIZE, heard, SIZE, deviation);
      quantizer.round(group, heard, 1, points);
      for (double point : points) {
        misread += point == 0 ? 0 : 1;
        squares += point * point;
      }
    }

    Slips slips = Slips.of(grid, SIZE, deviation);
    assertThat(misread / (SIZE * GROUPS) / slips.misread()).isBetween(0.8, 1.25);
    assertThat(squares / (SIZE * GROUPS) / slips.variance()).isBetween(0.8, 1.25);
  }
}
