package backchannel.emulator.statistics;

import java.util.List;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Beta;

/** 95% confidence intervals of error rates, as [low, high]. */
public final class Intervals {
  private static final double TAIL = 0.025;

  private Intervals() {}

  /**
   * The exact interval for as many independent trials as would vary as much (Korn and Graubard).
   */
  public static List<Double> ofEquivalent(double rate, double trials) {
    return clopperPearson(rate * trials, trials);
  }

  /** The exact (Clopper–Pearson) interval. */
  public static List<Double> exact(long errors, long trials) {
    return clopperPearson((double) errors, (double) trials);
  }

  /**
   * The interval of a bit error rate, given the variance of the errors' count, since they come in
   * bursts. With no errors it is the frame error rate's, which no bit error rate exceeds.
   */
  public static List<Double> clustered(double errors, double bits, double variance, double frames) {
    double rate = errors / bits;
    return ofEquivalent(
        rate,
        variance > 0 ? Math.min(bits, rate * (1 - rate) / (variance / (bits * bits))) : frames);
  }

  /**
   * The interval of a rate whose errors come in clusters. Clopper and Pearson's ends are those of
   * one more trial, right for the low end and wrong for the high one. So here one more cluster is
   * added: a clean one, or one as bad as the worst. While few have been bad, the worst may be yet
   * to come, and a share of a wholly wrong one stands in for it.
   */
  public static List<Double> of(Clusters seen) {
    long size = Math.round((double) seen.trials() / seen.count());
    long worst = Math.max(seen.mostErrors(), size / (seen.bad() + 1));
    return List.of(
        seen.errors() == 0 ? 0 : rateQuantile(TAIL, seen.plus(Clusters.one(0, size))),
        seen.errors() == seen.trials()
            ? 1
            : rateQuantile(1 - TAIL, seen.plus(Clusters.one(worst, Math.max(worst, size)))));
  }

  /** By the beta distribution that varies as the rate does when the clusters get random weights. */
  private static double rateQuantile(double probability, Clusters all) {
    double trials = (double) all.trials();
    double rate = all.errors() / trials;
    double scatter =
        all.errorSquares() - 2 * rate * all.products() + rate * rate * all.trialSquares();
    double variance = scatter / (trials * trials) * all.count() / (all.count() + 1.0);
    double independent = variance > 0 ? Math.min(trials, rate * (1 - rate) / variance - 1) : trials;
    independent = Math.max(1, independent);
    return betaQuantile(probability, rate * independent, (1 - rate) * independent);
  }

  private static List<Double> clopperPearson(double errors, double trials) {
    return List.of(
        errors == 0 ? 0 : betaQuantile(TAIL, errors, trials - errors + 1),
        errors >= trials ? 1 : betaQuantile(1 - TAIL, errors + 1, trials - errors));
  }

  /** Solved for the logarithm, since the library's own inverse is only good to 10⁻⁹ absolute. */
  private static double betaQuantile(double probability, double a, double b) {
    double least = -700;
    if (Beta.regularizedBeta(Math.exp(least), a, b) >= probability) {
      return 0;
    }
    return StrictMath.exp(
        new BrentSolver(1e-13)
            .solve(
                1000,
                log ->
                    (log >= 0 ? 1 : Beta.regularizedBeta(StrictMath.exp(log), a, b)) - probability,
                least,
                0,
                StrictMath.log(a / (a + b))));
  }
}
