package backchannel.lab.theory;

import java.util.function.DoublePredicate;

/** Finds where a test starts to pass. It needs no smoothness, so the test may be a simulation. */
public final class Bisection {
  private Bisection() {}

  public static double solve(DoublePredicate passes, double low, double high, double tolerance) {
    while (high - low > tolerance) {
      double middle = (low + high) / 2;
      if (passes.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return (low + high) / 2;
  }
}
