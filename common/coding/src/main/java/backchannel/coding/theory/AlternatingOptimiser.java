package backchannel.coding.theory;

import backchannel.coding.ChannelQuality;
import java.util.Random;
import java.util.function.IntConsumer;
import org.ejml.simple.SimpleEVD;
import org.ejml.simple.SimpleMatrix;

/**
 * Searches all linear schemes with a given γ, by taking in turn the best F for q and the best q for
 * F: the paper's Lemmas 1 and 2. It assumes nothing of the closed form, so it tests the conjecture
 * that the closed form is the best.
 */
public final class AlternatingOptimiser {
  /** It has settled when PATIENCE steps in a row each remove less than this share of the noise. */
  private static final double SETTLED = 1e-14;

  private static final int PATIENCE = 20;

  private static final double LEAST_LOG_LAMBDA = -300;

  private final int rounds;
  private final ChannelQuality channel;

  /** The most that ‖F‖² may be. */
  private final double limit;

  /**
   * Where the search ended.
   *
   * @param settled whether it had stopped improving, as it also does when it stalls
   */
  public record Outcome(LinearScheme scheme, int steps, boolean settled) {}

  /** Takes γ, the share of the power that may cancel noise. */
  public AlternatingOptimiser(int rounds, ChannelQuality channel, double gamma) {
    this.rounds = rounds;
    this.channel = channel;
    limit = rounds * gamma * channel.rho() / (1 + channel.sigma2());
  }

  /** Searches from a random q, and tells {@code onStep} the number of each step. */
  public Outcome search(long seed, int maxSteps, IntConsumer onStep) {
    double[] start = new Random(seed).doubles(rounds, 0.01, 1).toArray();
    SimpleMatrix q = unit(new SimpleMatrix(start));
    SimpleMatrix previous = q;
    double noise = noise(q);
    int steps = 0;
    int run = 0;
    int idle = rounds == 1 || limit == 0 ? PATIENCE : 0;
    for (; idle < PATIENCE && steps < maxSteps; steps++) {
      onStep.accept(steps);
      // Plain steps crawl at high SNR, so each starts ahead of q by Nesterov's momentum, which is
      // dropped whenever it overshoots.
      SimpleMatrix next = bestQ(bestF(unit(q.plus(run / (run + 3.0), q.minus(previous)))));
      double nextNoise = noise(next);
      idle = nextNoise < noise * (1 - SETTLED) ? 0 : idle + 1;
      if (nextNoise < noise) {
        previous = q;
        q = next;
        noise = nextNoise;
        run++;
      } else {
        run = 0;
      }
    }
    double[] weights = q.getDDRM().getData();
    LinearScheme scheme = LinearScheme.of(bestF(q).toArray2(), weights, weights, channel);
    return new Outcome(scheme, steps, idle == PATIENCE);
  }

  private static SimpleMatrix unit(SimpleMatrix vector) {
    return vector.divide(vector.normF());
  }

  private double noise(SimpleMatrix q) {
    SimpleMatrix echoed = bestF(q).transpose().mult(q);
    SimpleMatrix residual = q.plus(echoed);
    return residual.dot(residual) + channel.sigma2() * echoed.dot(echoed);
  }

  private SimpleMatrix bestQ(SimpleMatrix f) {
    SimpleMatrix square = f.mult(f.transpose());
    SimpleMatrix covariance =
        SimpleMatrix.identity(rounds)
            .plus(f.plus(f.transpose()))
            .plus(1 + channel.sigma2(), square);
    SimpleEVD<SimpleMatrix> eigen = covariance.eig();
    // Flipping the sign of a round changes nothing, so every weight may as well be positive.
    SimpleMatrix q =
        eigen
            .getEigenVector(eigen.getIndexMin())
            .elementOp((int row, int column, double value) -> Math.abs(value));
    return unit(q);
  }

  private SimpleMatrix bestF(SimpleMatrix q) {
    SimpleMatrix f = new SimpleMatrix(rounds, rounds);
    if (limit == 0) {
      return f;
    }
    double[] later = new double[rounds];
    for (int j = rounds - 2; j >= 0; j--) {
      later[j] = later[j + 1] + q.get(j + 1) * q.get(j + 1);
    }
    double logLambda = LEAST_LOG_LAMBDA;
    if (power(q, later, logLambda) > limit) {
      // ‖F‖² < 1/λ², which brackets the root.
      logLambda =
          Roots.between(
              logLambda,
              1 - StrictMath.log(limit) / 2,
              x -> StrictMath.log(power(q, later, x) / limit));
    }
    for (int j = 0; j < rounds; j++) {
      double scale = columnScale(q, later, j, StrictMath.exp(logLambda));
      for (int i = j + 1; i < rounds; i++) {
        f.set(i, j, -q.get(i) * scale);
      }
    }
    return f;
  }

  private double power(SimpleMatrix q, double[] later, double logLambda) {
    double lambda = StrictMath.exp(logLambda);
    double power = 0;
    for (int j = 0; j < rounds - 1; j++) {
      double scale = columnScale(q, later, j, lambda);
      power += later[j] * scale * scale;
    }
    return power;
  }

  private double columnScale(SimpleMatrix q, double[] later, int column, double lambda) {
    return q.get(column) / ((1 + channel.sigma2()) * later[column] + lambda);
  }
}
