package backchannel.coding.theory;

import org.apache.commons.math3.special.Erf;

/** The error probability of one antipodal symbol: Q(√SNR). */
public final class BinaryError {
  /** Beyond this Q nears the least double, and three terms of its series give seven digits. */
  private static final double SERIES_SNR = 1000;

  private BinaryError() {}

  /** Its logarithm, since feedback soon takes the probability itself below any double. */
  public static double log10Probability(double snr) {
    if (snr < SERIES_SNR) {
      return StrictMath.log10(Erf.erfc(Math.sqrt(snr / 2)) / 2);
    }
    double series = (1 - 1 / snr + 3 / (snr * snr)) / Math.sqrt(2 * Math.PI * snr);
    return StrictMath.log10(series) - snr / 2 / StrictMath.log(10);
  }
}
