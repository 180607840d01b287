package backchannel.coding.theory;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;

/**
 * The tail of the standard normal distribution, to ten digits, and quick enough for every value.
 */
public final class NormalTail {
  public static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  /** The table has so many entries for each deviation, up to its end. */
  private static final int ENTRIES = 16;

  private static final int END = 30;

  private static final double[] RATIOS =
      IntStream.rangeClosed(0, END * ENTRIES)
          .mapToDouble(entry -> (double) entry / ENTRIES)
          .map(
              x ->
                  Gamma.regularizedGammaQ(0.5, x * x / 2, 1e-15, 10_000)
                      * (ROOT_TWO_PI / 2)
                      * FastMath.exp(x * x / 2))
          .toArray();

  private NormalTail() {}

  /** The chance of a value above x. */
  public static double q(double x) {
    double beyond = FastMath.exp(-x * x / 2) / ROOT_TWO_PI * millsRatio(Math.abs(x));
    return x < 0 ? 1 - beyond : beyond;
  }

  /** That chance over the density at x, which must not be negative. */
  public static double millsRatio(double x) {
    if (!(x < END)) {
      double u = 1 / (x * x);
      return (1 - u * (1 - 3 * u * (1 - 5 * u * (1 - 7 * u)))) / x;
    }
    // Taylor's series, whose terms follow from R' = x·R − 1.
    int entry = (int) (x * ENTRIES + 0.5);
    double at = (double) entry / ENTRIES;
    double h = x - at;
    double r0 = RATIOS[entry];
    double r1 = at * r0 - 1;
    double r2 = (at * r1 + r0) * (1.0 / 2);
    double r3 = (at * r2 + r1) * (1.0 / 3);
    double r4 = (at * r3 + r2) * (1.0 / 4);
    double r5 = (at * r4 + r3) * (1.0 / 5);
    return r0 + h * (r1 + h * (r2 + h * (r3 + h * (r4 + h * r5))));
  }
}
