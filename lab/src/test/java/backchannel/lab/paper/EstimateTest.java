package backchannel.lab.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.lab.report.Series.Point;
import java.util.List;
import org.junit.jupiter.api.Test;

class EstimateTest {
  private static final Point ABOVE = new Point(1, 0.1, 0.05, 0.2);

  @Test
  void interpolatesTheLogarithm() {
    Estimate crossing = Estimate.crossing(List.of(ABOVE, new Point(2, 0.001, 0.0005, 0.002)), 0.01);
    assertThat(crossing.db()).isCloseTo(1.5, within(1e-12));
    assertThat(crossing.uncertaintyDb()).isCloseTo(Math.log10(2) / 2, within(1e-12));
    assertThat(crossing.text()).isEqualTo("1.50 ± 0.16");
  }

  @Test
  void aPointWithoutErrorsOnlyBracketsIt() {
    Estimate crossing = Estimate.crossing(List.of(ABOVE, new Point(2, 0, 0, 0.0005)), 0.01);
    assertThat(crossing.low()).isCloseTo(1, within(1e-12));
    assertThat(crossing.high()).isCloseTo(1.5, within(1e-12));
  }

  @Test
  void neverExtrapolates() {
    assertThat(Estimate.crossing(List.of(), 0.01).known()).isFalse();
    assertThat(Estimate.crossing(List.of(ABOVE), 0.5).known()).isFalse();
    assertThat(Estimate.crossing(List.of(ABOVE, new Point(2, 0, 0, 0.3)), 0.01).known()).isFalse();
  }
}
