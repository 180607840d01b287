package backchannel.phy.design;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Experiment;
import org.jspecify.annotations.Nullable;

/**
 * What an inner code must allow for with pulse shaping. A cut pulse turns up to −52 dB of the
 * signal into interference each way. The echo's repeats that of the way out, so round the loop it
 * is −46 dB on average, and −42 dB at the worst frequency.
 */
final class PulseInterference {
  /** Each direction's half of the loop's, with a margin. */
  private static final double SHARE = 2e-5;

  /**
   * A round magnifies the loop's errors by the design's SNR, so the worst frequency's must stay
   * well below the design's noise. So must the feedback's, for a grid to be read without slips.
   */
  private static final int MAX_DESIGN_DB = 35;

  /** Below these shares of a direction's noise it leaves a design as it is. */
  private static final double NEGLIGIBLE_FORWARD = 0.004;

  private static final double NEGLIGIBLE_FEEDBACK = 0.25;

  /** The same, as a share of the inner code's SNR. */
  private static final double NEGLIGIBLE_LOSS = 0.01;

  /** The greatest that one direction really has, which is at 2 samples a symbol. */
  private static final double ONE_WAY_SHARE = 6.5e-6;

  // Block error rates.
  private static final double RELIABLE = 1e-6;
  private static final double UNRELIABLE = 1e-4;

  private PulseInterference() {}

  /** Refuses a code whose theory says that the pulses alone would make it fail. */
  static void check(LinkDesign link) {
    Experiment keys = link.experiment();
    if (keys.waveform().samplesPerSymbol() == 1 || keys.modulation() != null) {
      return;
    }
    int blocks = link.air().layout().blocks();
    ChannelQuality channel = link.budget().quality();
    double share = ONE_WAY_SHARE * channel.rho();
    ChannelQuality met =
        new ChannelQuality(channel.rho() / (1 + share), (channel.sigma2() + share) / (1 + share));
    // A code may predict only for the forward noise of its design, which allows for the pulses.
    double designRho = link.budget().designQuality(keys).rho();
    ChannelQuality designed = new ChannelQuality(designRho, met.sigma2() * designRho / met.rho());
    FeedbackCode code = link.air().inner();
    double errors =
        code.blockErrorRate(blocks, met)
            .orElseGet(() -> code.blockErrorRate(blocks, designed).orElse(1));
    if (errors < UNRELIABLE) {
      return;
    }
    Experiment unshaped = keys.with("waveform.samples_per_symbol", 1);
    FeedbackCode ideal = new InnerScheme(unshaped).create(link.budget().designQuality(unshaped));
    if (ideal.blockErrorRate(blocks, channel).orElse(1) < RELIABLE) {
      throw new BadInputException(
          "Pulse shaping leaves interference 52 dB below the signal, and that, not the noise, would make the blocks of "
              + keys.inner().provider().name()
              + " wrong; give it a coarser grid or fewer bits a round, or set waveform.samples_per_symbol=1.");
    }
  }

  /** {@code rounds} is null if the code has its own. */
  static ChannelQuality addedTo(ChannelQuality channel, @Nullable Integer rounds) {
    double rho = channel.rho();
    double feedback = SHARE * (rho + 1);
    if (SHARE * rho > NEGLIGIBLE_FORWARD) {
      double lower = Math.min(rho / (1 + SHARE * rho), Decibels.fromDb(MAX_DESIGN_DB));
      return new ChannelQuality(lower, (channel.sigma2() + feedback) * lower / rho);
    }
    // Feedback noise costs in proportion to the gain, which capacity bounds.
    boolean matters =
        rounds == null
            || feedback * StrictMath.pow(1 + rho, rounds) / (rounds * rho) > NEGLIGIBLE_LOSS;
    return matters && feedback > NEGLIGIBLE_FEEDBACK * channel.sigma2()
        ? new ChannelQuality(rho, channel.sigma2() + feedback)
        : channel;
  }
}
