package backchannel.coding.theory;

/**
 * The Schalkwijk–Kailath scheme as the appendix of Chance and Love's paper prints it. It is
 * designed for noiseless feedback, and spends more than the allowed power with noisy feedback.
 *
 * @param rounds N, the channel uses that a symbol takes
 * @param rho the forward SNR that it is designed for
 */
public record SchalkwijkKailath(int rounds, double rho) {

  /** The ratio of each entry of F to the one above it: the paper's 1/α. */
  public double decay() {
    return 1 / Math.sqrt(1 + rho);
  }

  /** The design as matrices. */
  public LinearScheme scheme() {
    double decay = decay();
    double[][] f = new double[rounds][rounds];
    double[] g = new double[rounds];
    double[] q = new double[rounds];
    double[] residual = new double[rounds];
    g[0] = 1;
    for (int j = 0; j < rounds; j++) {
      q[j] = j == 0 ? 1 : Math.sqrt(rho) * StrictMath.pow(decay, j + 1);
      residual[j] = q[j] * StrictMath.pow(decay, 2.0 * (rounds - 1 - j));
      double tap = j == 0 ? -Math.sqrt(rho) : -rho * decay;
      for (int i = j + 1; i < rounds; i++) {
        f[i][j] = tap * StrictMath.pow(decay, i - j - 1);
      }
    }
    return new LinearScheme(f, g, q, residual, 1);
  }
}
