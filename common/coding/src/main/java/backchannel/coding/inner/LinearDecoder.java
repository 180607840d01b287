package backchannel.coding.inner;

import backchannel.coding.ChannelQuality;
import backchannel.coding.theory.BestCombiner;
import backchannel.coding.theory.LinearScheme;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Combines the rounds with the designed q, or with the best weights if some are lost or faded. */
final class LinearDecoder extends WholeBlockDecoder {
  /** A receiver's estimates of one noise variance scatter by less than this ratio. */
  private static final double SAME_NOISE = 1.25;

  /** Float rounding, as feedback noise. Weights that ignored it could magnify it without limit. */
  private static final double LEAST_SIGMA2 = 1e-14;

  private static final double LEAST_VARIANCE = 1e-30;

  private final LinearScheme scheme;
  private final ChannelQuality channel;
  private final @Nullable ChannelQuality limit;

  // F as designed, and as the encoder's {@link TapLimiter} must have applied it.
  private final double[][] f;
  private final double[][] applied;

  private final BestCombiner combiner;
  private final double[] designedWeights;
  private final double[] bestWeights;

  LinearDecoder(
      LinearScheme scheme,
      double[][] f,
      double[] gains,
      double[] designedWeights,
      ChannelQuality channel,
      @Nullable ChannelQuality limit,
      int size) {
    super(gains.length, size, LEAST_VARIANCE);
    this.scheme = scheme;
    this.channel = channel;
    this.designedWeights = designedWeights;
    this.f = f;
    this.limit = limit;
    applied = limit == null ? f : Arrays.stream(f).map(double[]::clone).toArray(double[][]::new);
    combiner = new BestCombiner(applied, gains);
    bestWeights = new double[gains.length];
  }

  @Override
  public double estimate(float[] symbols) {
    double[] weights;
    double variance;
    boolean cut = limit != null && followLimiter(limit);
    if (!cut && asDesigned()) {
      weights = designedWeights;
      variance = scheme.errorVariance(variances, channel.sigma2() / channel.rho());
    } else {
      weights = bestWeights;
      double feedbackVariance = Math.max(channel.sigma2(), LEAST_SIGMA2) / channel.rho();
      variance = combiner.solve(variances, feedbackVariance, weights);
    }
    Arrays.fill(symbols, 0);
    // The last rounds weigh least, and adding the small terms first rounds least.
    for (int round = rounds.length - 1; round >= 0; round--) {
      addScaled(LinearCode.factor(weights[round]), rounds[round], symbols);
    }
    return Math.max(variance, Double.MIN_NORMAL);
  }

  /** Cuts the taps on each round that had more noise than the design, and tells if any had. */
  private boolean followLimiter(ChannelQuality design) {
    boolean cut = false;
    for (int round = 0; round < f.length - 1; round++) {
      double excess = (variances[round] * design.rho() + design.sigma2()) / (1 + design.sigma2());
      double share = excess > SAME_NOISE ? 1 / Math.sqrt(excess) : 1;
      cut |= share < 1;
      for (int later = round + 1; later < f.length; later++) {
        applied[later][round] = share * f[later][round];
      }
    }
    return cut;
  }

  private boolean asDesigned() {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (double variance : variances) {
      least = Math.min(least, variance);
      most = Math.max(most, variance);
    }
    return Double.isFinite(most) && most <= SAME_NOISE * least;
  }

  /** A factor of 0 does not read {@code values}, which may be left from another block. */
  static void addScaled(float factor, float[] values, float[] sum) {
    if (factor != 0) {
      for (int i = 0; i < values.length; i++) {
        sum[i] += factor * values[i];
      }
    }
  }
}
