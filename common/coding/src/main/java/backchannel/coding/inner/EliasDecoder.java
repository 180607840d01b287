package backchannel.coding.inner;

import java.util.Arrays;

/**
 * Works back from the last round: each estimate of a round gives a better one of the round before.
 * After a round that did not come, the encoder sent the same again.
 */
final class EliasDecoder extends WholeBlockDecoder {
  /**
   * The encoder measures its share and its scale on the block, with errors of this over its size.
   */
  private static final double BLOCK_ERROR = 1.5;

  /** A correlation so many deviations too high shows that the encoder heard less than it should. */
  private static final double DEVIATIONS = 3;

  private static final double LEAST_VARIANCE = 1e-14;

  private final double[] trusts;
  private final double echoNoise;
  private final EliasStep step = new EliasStep();

  EliasDecoder(double[] trusts, double echoNoise, int size) {
    super(trusts.length + 1, size, LEAST_VARIANCE);
    this.trusts = trusts;
    this.echoNoise = echoNoise;
  }

  @Override
  public double estimate(float[] symbols) {
    Arrays.fill(symbols, 0);
    double variance = Double.POSITIVE_INFINITY;
    for (int round = rounds.length - 1; round >= 0; round--) {
      if (Double.isInfinite(variance) && Double.isFinite(variances[round])) {
        System.arraycopy(rounds[round], 0, symbols, 0, symbols.length);
        variance = variances[round];
      } else if (Double.isFinite(variances[round])) {
        variance = stepBack(round, symbols, variance);
      }
    }
    return variance;
  }

  /** Turns the estimate of the next round into one of this, and gives its variance. */
  private double stepBack(int round, float[] estimate, double variance) {
    float[] heard = rounds[round];
    double noise = variances[round];
    step.expect(noise, trusts[round], echoNoise);
    double correlation = EliasCode.dot(heard, estimate) / heard.length;
    double deviation = Math.sqrt((1 + noise) * (1 + variance) / heard.length);
    if (correlation > step.correlation() + DEVIATIONS * deviation) {
      step.explain(correlation);
    }
    double indirect = step.variance(variance + BLOCK_ERROR / heard.length);
    double weight = noise / (noise + indirect);
    float ofHeard = (float) (1 - weight + weight * step.share());
    float ofNext = (float) (weight * step.scale());
    for (int i = 0; i < estimate.length; i++) {
      estimate[i] = ofHeard * heard[i] + ofNext * estimate[i];
    }
    return weight * indirect;
  }
}
