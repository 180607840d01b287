package backchannel.coding.quantized;

import backchannel.coding.ChannelQuality;
import backchannel.coding.theory.Rounding;
import backchannel.coding.theory.RoundingScheme;
import backchannel.coding.theory.Slips;
import java.util.Map;
import java.util.TreeMap;

/**
 * A design of the scheme that follows the posterior: see docs/rounding.md.
 *
 * @param rule is for values that are scaled to forward noise of variance 1
 * @param noise the variance that both ends take a rounded value to have, on that scale
 * @param decisionError the chance that the last decision is wrong, though nothing slipped
 */
record Posterior(
    int bits,
    int rounds,
    Rounding rounding,
    SpacingRule rule,
    double noise,
    double answerGain,
    double decisionError,
    SlipHarm harm)
    implements RoundingScheme {
  /** An SNR this close to the design's changes the errors by a few percent at most. */
  private static final double SAME_RHO = 3e-4;

  /** The harm was found for one slip at a time, which tells nothing where they are this common. */
  private static final double COMMON = 0.1;

  /** The simulation had the design's forward noise, and says nothing of any other. */
  @Override
  public boolean predicts(ChannelQuality channel) {
    return Math.abs(channel.rho() / rounding.rho() - 1) < SAME_RHO
        && (rounds == 1 || rounding.slips(answerGain, channel).misread() < COMMON);
  }

  @Override
  public double decisionError(ChannelQuality channel) {
    return decisionError;
  }

  @Override
  public double logNoSlip(ChannelQuality channel, int run) {
    if (rounds == 1) {
      return 0;
    }
    Slips slips = rounding.slips(answerGain, channel);
    SlipHarm each = slips.misread() < COMMON ? harm : SlipHarm.WORST;
    double first = each.misread() * StrictMath.log1p(-slips.misread());
    double others = run == 1 ? 0 : (run - 1) * each.any() * StrictMath.log1p(-slips.begun());
    return (rounds - 1) * (first + others);
  }

  @Override
  public Map<String, Double> parameters() {
    return new TreeMap<>(Map.of("g", rule.growth(), "kappa", rule.kappa(), "z", rule.z()));
  }

  @Override
  public double peakPower() {
    return Trial.peak(bits, rounds, rule, noise) / rounding.rho();
  }
}
