package backchannel.coding.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.coding.ChannelQuality;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class DesignsTest {
  @ParameterizedTest
  @CsvFileSource(resources = "inner-code.csv", numLinesToSkip = 1)
  void matchTheReference(
      int rounds,
      double rho,
      double sigma2,
      double gamma,
      double beta,
      double snr,
      double paperGamma,
      double paperSnr,
      double skSnr) {
    ChannelQuality channel = new ChannelQuality(rho, sigma2);
    ChanceLove best = ChanceLove.optimal(rounds, channel);
    assertThat(best.gamma()).isCloseTo(gamma, within(2e-7));
    assertThat(best.beta()).isCloseTo(beta, within(2e-7));
    assertThat(best.snr()).isCloseTo(snr, withinPercentage(1e-4));
    LinearScheme scheme = best.scheme();
    assertThat(scheme.snr(channel)).isCloseTo(snr, withinPercentage(1e-4));
    assertThat(LinearScheme.of(scheme.f(), scheme.g(), null, channel).snr(channel))
        .isCloseTo(snr, withinPercentage(1e-4));
    ChanceLove paper = ChanceLove.paper(rounds, channel);
    assertThat(paper.gamma()).isCloseTo(paperGamma, within(2e-7));
    assertThat(paper.snr()).isCloseTo(paperSnr, withinPercentage(1e-4));
    assertThat(new SchalkwijkKailath(rounds, rho).scheme().snr(channel))
        .isCloseTo(skSnr, withinPercentage(1e-4));
  }

  @Test
  void spendExactlyTheirPowerAtTheExtremes() {
    for (int rounds : new int[] {1, 2, 3, 10, 64}) {
      for (double rho : new double[] {1e-10, 1e-3, 1, 1e3, 1e12, 1e20}) {
        for (double sigma2 : new double[] {0, 1e-300, 1e-12, 0.01, 3, 1e12}) {
          ChannelQuality channel = new ChannelQuality(rho, sigma2);
          ChanceLove best = ChanceLove.optimal(rounds, channel);
          for (ChanceLove design :
              List.of(
                  best,
                  ChanceLove.paper(rounds, channel),
                  ChanceLove.withGamma(rounds, channel, 1e-30),
                  ChanceLove.withGamma(rounds, channel, 0.999))) {
            assertThat(design.scheme().powerRatio(channel))
                .as("%s", design)
                .isCloseTo(1, within(1e-6));
            assertThat(design.snr())
                .as("%s", design)
                .isPositive()
                .isLessThanOrEqualTo(best.snr() * (1 + 1e-9));
          }
          assertThat(best.snr())
              .isBetween(
                  rounds * rho * (1 - 1e-9), LinearScheme.snrBound(rounds, channel) * (1 + 1e-9));
        }
      }
    }
  }

  @Test
  void noiselessFeedbackReachesCapacity() {
    ChannelQuality channel = new ChannelQuality(9, 0);
    assertThat(ChanceLove.optimal(64, channel).scheme().snr(channel))
        .isCloseTo(1e64, withinPercentage(1e-8));
  }

  @Test
  void shannonsLimitHasItsTextbookValues() {
    assertThat(Shannon.ebn0Db(1e-9)).isCloseTo(-1.5917, within(1e-4));
    assertThat(Shannon.ebn0Db(1)).isCloseTo(0, within(1e-12));
    assertThat(Shannon.ebn0Db(2)).isCloseTo(1.7609, within(1e-4));
  }
}
