package backchannel.coding.theory;

import backchannel.coding.ChannelQuality;
import java.util.OptionalDouble;

/**
 * Schalkwijk and Kailath's scheme with a receiver that rounds: see docs/rounding.md. A block is one
 * point of 2^bits-PAM.
 */
public record QuantizedSk(int bits, int rounds, Rounding rounding) implements RoundingScheme {
  /** A Gaussian value is beyond 4.89 deviations once in a million. */
  private static final double GAUSSIAN_PEAK = 23.93;

  /** The design whose step makes errors the rarest. */
  public static QuantizedSk optimal(int bits, int rounds, Rounding any, ChannelQuality channel) {
    double best =
        Rounding.bestStep(
            step -> new QuantizedSk(bits, rounds, any.withStep(step)).mishaps(channel));
    return new QuantizedSk(bits, rounds, any.withStep(best));
  }

  /** The chance that a block's decision is wrong, or that a slip begins at it. */
  private double mishaps(ChannelQuality channel) {
    return -StrictMath.expm1(
        StrictMath.log1p(-decisionError(channel)) + rounding.logNoSlip(rounds - 1, channel));
  }

  /** V, by design. */
  private double noise() {
    return rounding.noise(rounding.rho());
  }

  /** b, the share of a rounded value that is the receiver's estimate of what was sent. */
  public double weight() {
    return 1 / (1 + noise());
  }

  /** a, which brings the error of that estimate back to power 1. */
  public double growth() {
    return Math.sqrt(1 + 1 / noise());
  }

  @Override
  public double answerGain() {
    return rounding.answerGain(1);
  }

  /** That of the final estimate after so many rounds, if nothing slipped: a^2N − 1 by design. */
  public double snr(int roundsHeard, double trueRho) {
    return StrictMath.expm1(roundsHeard * StrictMath.log1p(1 / noise()))
        * noise()
        / rounding.noise(trueRho);
  }

  @Override
  public OptionalDouble snr(ChannelQuality channel) {
    return OptionalDouble.of(snr(rounds, channel.rho()));
  }

  @Override
  public double decisionError(ChannelQuality channel) {
    double points = Math.scalb(1.0, bits);
    return 2
        * (1 - 1 / points)
        * Rounding.q(Math.sqrt(3 * snr(rounds, channel.rho()) / (points * points - 1)));
  }

  @Override
  public double logNoSlip(ChannelQuality channel, int run) {
    return rounding.logNoSlip((rounds - 1.0) * (run + rounding.grid().slipBlocks() - 1), channel);
  }

  @Override
  public double peakPower() {
    return GAUSSIAN_PEAK;
  }
}
