package backchannel.lab.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ScaleTest {
  private static final Axis LINEAR = Axis.linear("x", "x");
  private static final Axis LOG = Axis.log("x", "x");

  private static List<String> texts(Axis axis, double... values) {
    return new Scale(axis, DoubleStream.of(values))
        .ticks().stream()
            .filter(tick -> !tick.text().isEmpty())
            .map(
                tick ->
                    tick.exponent().isEmpty() ? tick.text() : tick.text() + "^" + tick.exponent())
            .toList();
  }

  @Test
  void ticksAreRoundAndExact() {
    assertThat(texts(LINEAR, -0.28, 0.7))
        .containsExactly("−0.4", "−0.2", "0", "0.2", "0.4", "0.6", "0.8");
    assertThat(texts(LOG.to(1), 0, 0.004)).containsExactly("10^−3", "10^−2", "10^−1", "10^0");
    assertThat(texts(LOG, 1, 80)).containsExactly("1", "2", "5", "10", "20", "50", "100");
    assertThat(texts(Axis.percentile(), 50, 99.9, 100)).containsExactly("0", "90", "99", "99.9");
  }

  @Property(seed = "1", tries = 300)
  void holdsItsDataBetweenDistinctTicks(
      @ForAll @DoubleRange(min = -9, max = 9) double a,
      @ForAll @DoubleRange(min = -9, max = 9) double b,
      @ForAll @IntRange(min = -12, max = 12) int exponent) {
    double[] values = {a * Math.pow(10, exponent), b * Math.pow(10, exponent)};
    for (Axis axis : a > 0 && b > 0 ? List.of(LINEAR, LOG, LINEAR.from(0)) : List.of(LINEAR)) {
      Scale scale = new Scale(axis, DoubleStream.of(values));
      assertThat(scale.share(values[0])).isBetween(-1e-6, 1 + 1e-6);
      assertThat(scale.share(values[1])).isBetween(-1e-6, 1 + 1e-6);
      assertThat(texts(axis, values)).hasSizeBetween(2, 12).doesNotHaveDuplicates();
    }
  }
}
