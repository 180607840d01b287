package backchannel.coding.quantized;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeliefTest {
  /** Bayes' rule on every message, with none of the belief's short cuts. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4, 6, 9})
  void itsMomentsAreThoseOfAllTheMessages(int bits) {
    Random random = new Random(bits);
    for (int block = 0; block < 200; block++) {
      Belief belief = new Belief(bits);
      double[] logs = new double[1 << bits];
      int message = block % 2 == 0 ? random.nextInt(logs.length) : random.nextInt(2);
      double energy = Math.pow(10, random.nextDouble(-1.5, 0.7));
      while (belief.variance() > 1e-12 && belief.precision() < 200) {
        double spacing = Math.sqrt(energy * belief.surprise());
        double heard = spacing * belief.error(message) + random.nextGaussian();
        for (int m = 0; m < logs.length; m++) {
          logs[m] -= Math.pow(heard - spacing * belief.error(m), 2) / 2;
        }
        belief.learn(spacing, heard, 1);

        double[] chances = chances(logs);
        double shift = 0;
        double squares = 0;
        for (int m = 0; m < logs.length; m++) {
          shift += chances[m] * belief.error(m);
          squares += chances[m] * Math.pow(belief.error(m), 2);
        }
        assertThat(shift / Math.sqrt(belief.variance())).isCloseTo(0, within(1e-3));
        assertThat(belief.variance()).isCloseTo(squares, within(3e-3 * squares + 1e-25));
      }
    }
  }

  private static double[] chances(double[] logs) {
    double most = Arrays.stream(logs).max().orElseThrow();
    double sum = Arrays.stream(logs).map(log -> Math.exp(log - most)).sum();
    return Arrays.stream(logs).map(log -> Math.exp(log - most) / sum).toArray();
  }

  @Test
  void twoEquallyLikelyMessagesAreConfusedAsInBpsk() {
    assertThat(new Belief(1).errorAfter(6) / (Erf.erfc(3 / Math.sqrt(2)) / 2))
        .isCloseTo(1, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 0x9e3779b97f4aL, (1L << 48) - 2, (1L << 48) - 1})
  void itFindsAnyOfTwoToThe48Messages(long message) {
    Random random = new Random(message);
    Belief belief = new Belief(48);
    for (int round = 0; round < 70; round++) {
      double spacing = Math.sqrt(2.3 * belief.surprise());
      belief.learn(spacing, spacing * belief.error(message) + random.nextGaussian(), 1);
    }

    assertThat(belief.nearest()).isEqualTo(message);
    assertThat(belief.variance()).isLessThan(1e-20);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.NEGATIVE_INFINITY, 1e38, -1e38, -40, 1e5})
  void noValueTakesItOutOfRange(double heard) {
    for (int bits : new int[] {1, 10, 48}) {
      Belief belief = new Belief(bits);
      for (int round = 0; round < 256; round++) {
        belief.learn(Math.sqrt(2 * belief.surprise()), round % 3 == 2 ? -heard : heard, 1);

        assertThat(0 - belief.error(0)).isBetween(0.0, Math.scalb(1.0, bits) - 1);
        assertThat(belief.variance()).isPositive().isFinite();
        assertThat(belief.centre()).isFinite();
      }
    }
  }
}
