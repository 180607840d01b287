package backchannel.coding.theory;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Roots to nearly the precision of a double, however small they are. */
public final class Roots {
  private Roots() {}

  /** The root of a function whose sign differs at the two ends. */
  public static double between(double low, double high, UnivariateFunction function) {
    return new BrentSolver(1e-15, Double.MIN_NORMAL, 0).solve(10_000, function, low, high);
  }
}
