package backchannel.coding.theory;

import backchannel.coding.ChannelQuality;
import java.util.Map;
import java.util.OptionalDouble;

/** The design of a scheme on blocks of bits whose receiver rounds, and the errors it predicts. */
public interface RoundingScheme {
  /** The 53 bits of a double must hold a block, and leave room for the rounding of many rounds. */
  int MAX_BITS = 48;

  /** The share of the values that may exceed {@link #peakPower}. */
  double ABOVE_PEAK = 1e-6;

  int bits();

  int rounds();

  Rounding rounding();

  /** c, which gives an answer the power of an echo. */
  double answerGain();

  /** Whether the error rates below hold on that channel. */
  default boolean predicts(ChannelQuality channel) {
    return true;
  }

  /** The chance that the last decision is wrong, though nothing slipped. */
  double decisionError(ChannelQuality channel);

  /** The logarithm of the chance that slips spoil none of so many blocks in a row. */
  double logNoSlip(ChannelQuality channel, int run);

  /** That of the final estimate, if it is the same for every block. */
  default OptionalDouble snr(ChannelQuality channel) {
    return OptionalDouble.empty();
  }

  /** What the design chose besides the step, by name and in order. */
  default Map<String, Double> parameters() {
    return Map.of();
  }

  /** The power, over the mean, that one value in a million exceeds. */
  double peakPower();

  /** The chance that a slip in any round spoils a block. */
  default double slipError(ChannelQuality channel) {
    return Math.abs(StrictMath.expm1(logNoSlip(channel, 1)));
  }

  /** The chance that any of so many blocks in a row is wrong. */
  default double errorRate(ChannelQuality channel, int run) {
    return -StrictMath.expm1(
        run * StrictMath.log1p(-decisionError(channel)) + logNoSlip(channel, run));
  }
}
