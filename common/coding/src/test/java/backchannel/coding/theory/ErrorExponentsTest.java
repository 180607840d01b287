package backchannel.coding.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.coding.ChannelQuality;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorExponentsTest {
  @ParameterizedTest
  @CsvFileSource(resources = "exponents.csv", numLinesToSkip = 1)
  void matchTheReferenceToFiveDigits(
      double rate,
      double rho,
      double sigma2,
      double openLower,
      double openUpper,
      double lower,
      int rounds,
      double upper) {
    ChannelQuality channel = new ChannelQuality(rho, sigma2);
    assertThat(ErrorExponents.openLower(rate, rho)).isCloseTo(openLower, withinPercentage(1e-3));
    assertThat(ErrorExponents.openUpper(rate, rho)).isCloseTo(openUpper, withinPercentage(1e-3));
    assertThat(ErrorExponents.lower(rate, channel).exponent())
        .isCloseTo(lower, withinPercentage(1e-3));
    assertThat(ErrorExponents.lower(rate, channel).rounds()).hasValue(rounds);
    assertThat(ErrorExponents.upper(rate, channel).exponent())
        .isCloseTo(upper, withinPercentage(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"0.01, 7", "0.03, 4", "0.08, 3"})
  void approximateTheBestRounds(double rate, int rounds) {
    assertThat(ErrorExponents.approximateRounds(rate)).isEqualTo(rounds);
  }

  @Test
  void approachTheirValueAtRateZero() {
    ChannelQuality channel = new ChannelQuality(2, 0.25);
    assertThat(ErrorExponents.lower(0, channel).exponent()).isEqualTo(2.5);
    assertThat(ErrorExponents.lower(0, channel).rounds()).isEmpty();
    assertThat(ErrorExponents.lower(1e-7, channel).exponent()).isBetween(2.4, 2.5);
    assertThat(ErrorExponents.upper(1e-7, channel).exponent()).isBetween(2.4, 2.5);
    assertThat(ErrorExponents.openLower(0, 2)).isEqualTo(0.5);
    assertThat(ErrorExponents.openUpper(0, 2)).isEqualTo(0.5);
  }

  @Test
  void noiselessFeedbackIsUnboundedOnlyBelowCapacity() {
    ChannelQuality channel = new ChannelQuality(1, 0);
    assertThat(ErrorExponents.lower(0.346, channel).exponent()).isInfinite();
    assertThat(ErrorExponents.upper(0.347, channel).exponent()).isZero();
  }

  @Test
  void stayInOrderAtTheExtremes() {
    for (double rho : new double[] {1e-6, 1, 1e12}) {
      for (double sigma2 : new double[] {1e-20, 1, 1e12}) {
        for (double share : new double[] {0.3, 0.99}) {
          ChannelQuality channel = new ChannelQuality(rho, sigma2);
          double rate = share * Shannon.capacityNats(rho);
          assertThat(ErrorExponents.lower(rate, channel).exponent())
              .as("%s at %s", channel, rate)
              .isPositive()
              .isBetween(
                  ErrorExponents.openLower(rate, rho) * (1 - 1e-6),
                  ErrorExponents.upper(rate, channel).exponent() * (1 + 1e-6));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, -0.7995455", "25, -6.5426457", "900, -197.3092093", "1600, -349.4370065"})
  void binaryErrorIsTheGaussianTail(double snr, double log10) {
    assertThat(BinaryError.log10Probability(snr)).isCloseTo(log10, within(1e-6));
  }
}
