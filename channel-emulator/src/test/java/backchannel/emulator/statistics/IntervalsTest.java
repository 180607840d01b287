package backchannel.emulator.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntervalsTest {
  @Test
  void matchesClosedFormsAndTables() {
    assertThat(Intervals.exact(0, 2000).get(0)).isZero();
    assertThat(Intervals.exact(0, 2000).get(1))
        .isCloseTo(1 - Math.pow(0.025, 1.0 / 2000), withinPercentage(1e-6));
    assertThat(Intervals.exact(7, 7).get(0))
        .isCloseTo(Math.pow(0.025, 1.0 / 7), withinPercentage(1e-6));
    assertThat(Intervals.exact(7, 7).get(1)).isOne();
    assertThat(Intervals.exact(5, 10).get(0)).isCloseTo(0.187086, withinPercentage(1e-3));
    assertThat(Intervals.exact(5, 10).get(1)).isCloseTo(0.812914, withinPercentage(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1, 1", "0, 40", "3, 40", "39, 40", "100, 5000"})
  void clustersThatFailWholeCountAsSingleTrials(int bad, int count) {
    Clusters all = Clusters.NONE;
    for (int i = 0; i < count; i++) {
      all = all.plus(Clusters.one(i < bad ? 64 : 0, 64));
    }
    assertThat(Intervals.of(all))
        .zipSatisfy(
            Intervals.exact(bad, count),
            (end, exact) -> assertThat(end).isCloseTo(exact, within(1e-9)));
  }

  @Test
  void tendsToPoissonsLimitsInDeepCurves() {
    List<Double> interval = Intervals.exact(100, 100_000_000_000L);
    assertThat(interval.get(0)).isCloseTo(81.364e-11, withinPercentage(0.01));
    assertThat(interval.get(1)).isCloseTo(121.627e-11, withinPercentage(0.01));
  }

  @Test
  void bitErrorIntervalCoversTheTruthThoughErrorsComeInBursts() {
    SplittableRandom random = new SplittableRandom(1);
    int runs = 400;
    int covered = 0;
    double truth = 0.03 * 50.5 / 1000;
    for (int run = 0; run < runs; run++) {
      long errors = 0;
      double squares = 0;
      for (int frame = 0; frame < 1000; frame++) {
        int burst = random.nextDouble() < 0.03 ? 1 + random.nextInt(100) : 0;
        errors += burst;
        squares += burst * burst;
      }
      List<Double> interval =
          Intervals.clustered((double) errors, 1e6, squares - errors * errors / 1e3, 1000);
      covered += interval.get(0) <= truth && truth <= interval.get(1) ? 1 : 0;
    }
    assertThat((double) covered / runs).isBetween(0.95 - 3 * Math.sqrt(0.95 * 0.05 / runs), 0.995);
  }
}
