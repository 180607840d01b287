package backchannel.coding.theory;

import java.util.Arrays;

/**
 * Finds the unbiased weights of least variance, q = C⁻¹g / gᵀC⁻¹g, where C is the covariance of the
 * noise that the receiver hears.
 *
 * <p>The condition number of C is about the SNR, so C is never formed: rotations build its Cholesky
 * factor straight from F. A decoder may call this for every frame, so it allocates nothing.
 */
public final class BestCombiner {
  private final double[][] f;
  private final double[] g;
  private final double[][] factor;
  private final double[] column;
  private final int[] heard;

  /** Keeps the arrays, and never changes them. */
  public BestCombiner(double[][] f, double[] g) {
    this.f = f;
    this.g = g;
    factor = new double[g.length][];
    Arrays.setAll(factor, row -> new double[row + 1]);
    column = new double[g.length];
    heard = new int[g.length];
  }

  /**
   * Fills {@code q} with the weights.
   *
   * @param forwardVariances positive for each round, and infinite for one that was lost, whose
   *     noise the transmitter did not learn either
   * @return the variance of the estimate: infinite, with weights of 0, if θ was not heard
   */
  public double solve(double[] forwardVariances, double feedbackVariance, double[] q) {
    int count = 0;
    for (int round = 0; round < g.length; round++) {
      if (Double.isFinite(forwardVariances[round])) {
        heard[count++] = round;
      }
    }
    factorise(count, forwardVariances, feedbackVariance);

    double information = 0;
    for (int i = 0; i < count; i++) {
      double rest = g[heard[i]];
      for (int j = 0; j < i; j++) {
        rest -= factor[i][j] * column[j];
      }
      column[i] = rest / factor[i][i];
      information += column[i] * column[i];
    }
    Arrays.fill(q, 0);
    if (!(information > 0 && Double.isFinite(information))) {
      return Double.POSITIVE_INFINITY;
    }
    for (int j = count - 1; j >= 0; j--) {
      double rest = column[j] / information;
      for (int i = j + 1; i < count; i++) {
        rest -= factor[i][j] * q[heard[i]];
      }
      q[heard[j]] = rest / factor[j][j];
    }
    return 1 / information;
  }

  /** The forward noise alone has a triangular factor; each feedback noise is a rank-one update. */
  private void factorise(int count, double[] forwardVariances, double feedbackVariance) {
    for (int j = 0; j < count; j++) {
      double deviation = Math.sqrt(forwardVariances[heard[j]]);
      factor[j][j] = deviation;
      for (int i = j + 1; i < count; i++) {
        factor[i][j] = deviation * f[heard[i]][heard[j]];
      }
    }
    double deviation = Math.sqrt(feedbackVariance);
    for (int j = 0; j < count - 1; j++) {
      for (int i = j + 1; i < count; i++) {
        column[i] = deviation * f[heard[i]][heard[j]];
      }
      for (int k = j + 1; k < count; k++) {
        double length = Math.sqrt(factor[k][k] * factor[k][k] + column[k] * column[k]);
        double cos = factor[k][k] / length;
        double sin = column[k] / length;
        factor[k][k] = length;
        for (int i = k + 1; i < count; i++) {
          double entry = factor[i][k];
          factor[i][k] = cos * entry + sin * column[i];
          column[i] = cos * column[i] - sin * entry;
        }
      }
    }
  }
}
