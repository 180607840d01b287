package backchannel.coding.theory;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A linear feedback scheme: it sends x = F·w + g·θ and estimates θ by qᵀy, where θ is the symbol, y
 * is what the receiver hears, and w is the forward plus the feedback noise of each round.
 */
public final class LinearScheme {
  private final double[][] f;
  private final double[] g;
  private final double[] q;
  private final double[] residual;
  private final double symbolPower;

  /**
   * Takes ownership of the arrays.
   *
   * @param residual qᵀ(I + F), the share of each round's forward noise that reaches the estimate.
   *     It is a small difference of large terms, so a scheme with a closed form for it gives that.
   * @param symbolPower E[θ²], relative to the power allowed in one round
   */
  LinearScheme(double[][] f, double[] g, double[] q, double[] residual, double symbolPower) {
    this.f = f;
    this.g = g;
    this.q = q;
    this.residual = residual;
    this.symbolPower = symbolPower;
  }

  /**
   * The scheme whose symbol gets the power that F leaves on the design channel.
   *
   * @param f square, and strictly lower triangular
   * @param q null for the best unbiased combiner
   * @throws BadInputException if F leaves no power, or the symbol does not reach the estimate
   */
  public static LinearScheme of(
      double[][] f, double[] g, double @Nullable [] q, ChannelQuality design) {
    int rounds = g.length;
    double allowed = rounds * design.rho();
    double cancelling = (1 + design.sigma2()) * squaredNorm(f);
    if (!(cancelling < allowed)) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "F leaves no power for the symbol: it spends (1 + sigma2)*|F|^2 = %.4g, and"
                  + " rounds*rho allows %.4g.",
              cancelling,
              allowed));
    }
    double gain = checkedEnergy("g", g);
    double[] weights = q == null ? bestCombiner(f, g, design.sigma2()) : q.clone();
    if (!(Math.abs(dot(weights, g)) > 1e-12 * Math.sqrt(gain * checkedEnergy("q", weights)))) {
      throw new BadInputException("q times g is 0, so the symbol does not reach the estimate.");
    }
    double[] residual = weights.clone();
    for (int i = 1; i < rounds; i++) {
      for (int j = 0; j < i; j++) {
        residual[j] += weights[i] * f[i][j];
      }
    }
    double symbolPower = (allowed - cancelling) / (design.rho() * gain);
    return new LinearScheme(copy(f), g.clone(), weights, residual, symbolPower);
  }

  /** The scale of g and q has no effect, so long as products of their squares fit a double. */
  private static double checkedEnergy(String name, double[] vector) {
    double energy = dot(vector, vector);
    if (!(energy > 1e-100 && energy < 1e100)) {
      throw new BadInputException(
          "The length of " + name + " must be between 1e-50 and 1e50, and not 0.");
    }
    return energy;
  }

  private static double[] bestCombiner(double[][] f, double[] g, double sigma2) {
    double[] forwardVariances = new double[g.length];
    Arrays.fill(forwardVariances, 1);
    double[] q = new double[g.length];
    new BestCombiner(f, g).solve(forwardVariances, sigma2, q);
    return q;
  }

  /** N, the channel uses that a symbol takes. */
  public int rounds() {
    return g.length;
  }

  /** A copy of F. */
  public double[][] f() {
    return copy(f);
  }

  /** A copy of g. */
  public double[] g() {
    return g.clone();
  }

  /** A copy of q. */
  public double[] q() {
    return q.clone();
  }

  /** E[θ²], relative to the power allowed in one round. */
  public double symbolPower() {
    return symbolPower;
  }

  /** The SNR of the estimate. It is infinite if a double cannot hold it. */
  public double snr(ChannelQuality channel) {
    double[] forwardVariances = new double[rounds()];
    Arrays.fill(forwardVariances, 1 / channel.rho());
    return 1 / errorVariance(forwardVariances, channel.sigma2() / channel.rho());
  }

  /** The error of the unbiased estimate of a symbol of power 1, when power 1 is allowed. */
  public double errorVariance(double[] forwardVariances, double feedbackVariance) {
    double noise = 0;
    for (int j = 0; j < q.length; j++) {
      double echoed = residual[j] - q[j];
      noise += residual[j] * residual[j] * forwardVariances[j] + echoed * echoed * feedbackVariance;
    }
    double gain = dot(q, g);
    return noise / (symbolPower * gain * gain);
  }

  /** The share of the allowed power that cancels noise: γ. */
  public double gamma(ChannelQuality channel) {
    return (1 + channel.sigma2()) * squaredNorm(f) / (rounds() * channel.rho());
  }

  /** The power sent over the power allowed. */
  public double powerRatio(ChannelQuality channel) {
    return gamma(channel) + symbolPower * dot(g, g) / rounds();
  }

  /** The SNR that no linear scheme exceeds. It is infinite with noiseless feedback. */
  public static double snrBound(int rounds, ChannelQuality channel) {
    return (1 + channel.sigma2()) * rounds * channel.rho() / channel.sigma2();
  }

  /** Butman's looser bound, which depends on F. */
  public double butmanBound(ChannelQuality channel) {
    return snrBound(rounds(), channel) + 2 * squaredNorm(f) + rounds() / channel.sigma2();
  }

  private static double[][] copy(double[][] matrix) {
    return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
  }

  private static double squaredNorm(double[][] matrix) {
    double sum = 0;
    for (double[] row : matrix) {
      sum += dot(row, row);
    }
    return sum;
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
