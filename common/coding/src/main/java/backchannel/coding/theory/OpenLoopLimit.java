package backchannel.coding.theory;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.special.Erf;

/**
 * The least SNR of any code of a given length that has no feedback, by the normal approximation of
 * Polyanskiy, Poor and Verdú (2010). It is an estimate, and no strict bound.
 *
 * @param bits the information bits in a frame
 * @param bitsPerSample of which a sample is two real values
 */
public record OpenLoopLimit(double bits, double bitsPerSample) {
  private static final double LEAST_RHO = 1e-9;
  private static final double GREATEST_RHO = 1e30;

  /** The Eb/N0 for that frame error rate; NaN for a frame so short that the formula has none. */
  public double ebn0Db(double fer) {
    double deviations = Math.sqrt(2) * Erf.erfcInv(2 * fer);
    double values = 2 * bits / bitsPerSample;
    UnivariateFunction spareNats =
        logRho -> {
          double rho = StrictMath.exp(logRho);
          double dispersion = rho * (rho + 2) / (2 * (rho + 1) * (rho + 1));
          return values * Shannon.capacityNats(rho)
              - Math.sqrt(values * dispersion) * deviations
              + StrictMath.log(values) / 2
              - bits * StrictMath.log(2);
        };
    double low = StrictMath.log(LEAST_RHO);
    double high = StrictMath.log(GREATEST_RHO);
    return spareNats.value(low) >= 0 || spareNats.value(high) <= 0
        ? Double.NaN
        : Decibels.toDb(StrictMath.exp(Roots.between(low, high, spareNats)) / bitsPerSample);
  }
}
