package backchannel.coding.theory;

import backchannel.coding.ChannelQuality;

/**
 * The scheme of Chance and Love, "Concatenated Coding for the AWGN Channel with Noisy Feedback".
 *
 * <p>β is found through t = −ln β², which stays accurate both where β is near 1 and where its
 * powers underflow.
 *
 * @param rounds N, the channel uses that a symbol takes
 * @param channel the channel that it is designed for
 * @param gamma the share of the power that cancels noise
 * @param beta the ratio of each round's weight to the one before
 */
public record ChanceLove(int rounds, ChannelQuality channel, double gamma, double beta) {

  /** The design whose γ maximises the exact SNR. */
  public static ChanceLove optimal(int rounds, ChannelQuality channel) {
    if (rounds == 1) {
      return withGamma(rounds, channel, 0);
    }
    // The SNR's derivative is 0 where N·(e^t − 1) + σ²·(e^Nt − 1) = (1 + σ²)Nρ.
    double sigma2 = channel.sigma2();
    double budget = budget(rounds, channel);
    double t = StrictMath.log1p(budget / rounds);
    if (sigma2 > 0) {
      double logRatio = StrictMath.log(budget + sigma2) - StrictMath.log(sigma2);
      double high = 1.001 * Math.min(t, (logRatio + 1e-9) / rounds);
      t =
          Roots.between(
              0,
              high,
              x -> rounds * StrictMath.expm1(x) + scaledExpm1(sigma2, rounds * x) - budget);
    }
    return new ChanceLove(rounds, channel, spent(rounds, t) / budget, StrictMath.exp(-t / 2));
  }

  /** The design whose γ is that of the paper's Lemma 6, which rests on an approximate β. */
  public static ChanceLove paper(int rounds, ChannelQuality channel) {
    double sigma2 = channel.sigma2();
    double b = channel.rho() * (1 + sigma2);
    double slack = (rounds - 1) * b - 1;
    if (slack <= sigma2) {
      return withGamma(rounds, channel, 0);
    }
    // The root of σ²(1 + bγ)^N = slack − Nbγ, which is at most the γ that makes the right side 0.
    double most = slack / (rounds * b);
    double gamma = most;
    if (sigma2 > 0) {
      gamma =
          Roots.between(
              0,
              Math.min(1, most * 1.001),
              x -> {
                double left = scaledExpm1(sigma2, rounds * StrictMath.log1p(b * x)) + sigma2;
                return Math.min(left, 2 * slack) - (slack - rounds * b * x);
              });
    }
    return withGamma(rounds, channel, gamma);
  }

  /** The design with a γ in [0, 1). One round has no noise to cancel, so its γ is always 0. */
  public static ChanceLove withGamma(int rounds, ChannelQuality channel, double gamma) {
    if (rounds == 1 || gamma == 0) {
      return new ChanceLove(rounds, channel, 0, 1);
    }
    double target = gamma * budget(rounds, channel);
    double high = 1.001 * StrictMath.log((target + rounds) / (rounds - 1));
    double t = Roots.between(0, high, x -> spent(rounds, x) - target);
    return new ChanceLove(rounds, channel, gamma, StrictMath.exp(-t / 2));
  }

  private static double budget(int rounds, ChannelQuality channel) {
    return (1 + channel.sigma2()) * rounds * channel.rho();
  }

  /** (1 + σ²)Nγρ, from the polynomial of the paper's Lemma 5. */
  private static double spent(int rounds, double t) {
    return Math.max(0, StrictMath.expm1(-(rounds - 1) * t) + (rounds - 1) * StrictMath.expm1(t));
  }

  /** scale·(e^x − 1), where e^x alone may overflow. */
  private static double scaledExpm1(double scale, double x) {
    return x < 700 ? scale * StrictMath.expm1(x) : StrictMath.exp(x + StrictMath.log(scale));
  }

  /** The SNR on the design channel. It is infinite if a double cannot hold it. */
  public double snr() {
    return (1 - gamma)
        * budget(rounds, channel)
        / (channel.sigma2() + StrictMath.pow(beta, 2.0 * (rounds - 1)));
  }

  /** The entry of F just below its diagonal. Each one further down is β times the one above. */
  public double tap() {
    return (beta * beta - 1) / ((1 + channel.sigma2()) * beta);
  }

  /** The design as matrices. */
  public LinearScheme scheme() {
    double[] powers = new double[rounds];
    for (int i = 0; i < rounds; i++) {
      powers[i] = StrictMath.pow(beta, i);
    }
    double length = Math.sqrt(LinearScheme.dot(powers, powers));
    double[][] f = new double[rounds][rounds];
    double[] q = new double[rounds];
    double[] residual = new double[rounds];
    for (int i = 0; i < rounds; i++) {
      q[i] = powers[i] / length;
      double uncancelled = powers[rounds - 1 - i] * powers[rounds - 1 - i];
      residual[i] = q[i] * (channel.sigma2() + uncancelled) / (1 + channel.sigma2());
      for (int j = 0; j < i; j++) {
        f[i][j] = tap() * powers[i - j - 1];
      }
    }
    return new LinearScheme(f, q, q, residual, (1 - gamma) * rounds);
  }
}
