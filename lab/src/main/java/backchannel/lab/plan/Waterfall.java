package backchannel.lab.plan;

import java.util.List;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.util.FastMath;

/**
 * A stretch of an error-rate curve: FER = Q(slope · (SNR − middle)), with the SNR in dB. Block
 * codes follow this closely down to their error floor.
 */
record Waterfall(double middleDb, double slope) {
  private static final double LEAST_SLOPE = 0.1;
  private static final double MOST_SLOPE = 100;

  /** What a simulation counted. */
  record Sample(double snrDb, long errors, long frames) {
    double fer() {
      return (double) errors / frames;
    }
  }

  /** The most likely curve, sought from a guess. */
  static Waterfall fit(List<Sample> samples, Waterfall guess) {
    double[] best =
        new SimplexOptimizer(new SimpleValueChecker(0, 1e-7, 1000))
            .optimize(
                MaxEval.unlimited(),
                new ObjectiveFunction(point -> of(point).logLikelihood(samples)),
                GoalType.MAXIMIZE,
                new InitialGuess(new double[] {guess.middleDb, guess.slope}),
                new NelderMeadSimplex(new double[] {0.1, 0.3 * guess.slope}))
            .getPoint();
    return of(best);
  }

  private static Waterfall of(double[] point) {
    return new Waterfall(point[0], Math.max(LEAST_SLOPE, Math.min(MOST_SLOPE, point[1])));
  }

  /** The curve of this slope through a point. */
  static Waterfall through(double snrDb, double fer, double slope) {
    return new Waterfall(snrDb - deviations(fer) / slope, slope);
  }

  private double logLikelihood(List<Sample> samples) {
    double sum = 0;
    for (Sample sample : samples) {
      double z = slope * (sample.snrDb - middleDb);
      sum +=
          (double) sample.errors * logTail(z)
              + (double) (sample.frames - sample.errors) * logTail(-z);
    }
    return sum;
  }

  /** ln Q(z), by its asymptote where Q would underflow. */
  private static double logTail(double z) {
    return z > 30
        ? -z * z / 2 - FastMath.log(z * Math.sqrt(2 * Math.PI))
        : FastMath.log(Erf.erfc(z / Math.sqrt(2)) / 2);
  }

  private static double deviations(double fer) {
    return Math.sqrt(2) * Erf.erfcInv(2 * fer);
  }

  double fer(double snrDb) {
    return FastMath.exp(logTail(slope * (snrDb - middleDb)));
  }

  double snrDb(double fer) {
    return middleDb + deviations(fer) / slope;
  }
}
