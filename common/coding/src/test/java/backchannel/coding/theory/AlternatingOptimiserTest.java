package backchannel.coding.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.coding.ChannelQuality;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlternatingOptimiserTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 6, 10})
  void reachesTheClosedFormFromRandomStarts(int rounds) {
    long seed = rounds * 100L;
    for (double rho : new double[] {0.3, 1, 4, 100}) {
      for (double sigma2 : new double[] {0.001, 0.1, 3}) {
        ChannelQuality channel = new ChannelQuality(rho, sigma2);
        ChanceLove closed = ChanceLove.optimal(rounds, channel);
        AlternatingOptimiser.Outcome found =
            new AlternatingOptimiser(rounds, channel, closed.gamma())
                .search(seed++, 50_000, step -> {});
        assertThat(found.settled()).as("%s", closed).isTrue();
        assertThat(found.scheme().snr(channel))
            .as("%s", closed)
            .isCloseTo(closed.snr(), withinPercentage(1e-5));
        assertThat(found.scheme().q()).containsExactly(closed.scheme().q(), within(1e-3));
      }
    }
  }

  @Test
  void saysWhenItWasCutShort() {
    ChannelQuality channel = new ChannelQuality(1, 0.01);
    AlternatingOptimiser.Outcome found =
        new AlternatingOptimiser(10, channel, 0.5).search(1, 3, step -> {});
    assertThat(found.settled()).isFalse();
    assertThat(found.scheme().snr(channel))
        .isLessThan(ChanceLove.withGamma(10, channel, 0.5).snr());
  }
}
