package backchannel.experiment;

import backchannel.coding.BadInputException;
import backchannel.coding.CodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.catalog.Catalog;
import java.util.Map;
import java.util.Objects;

/**
 * The three things that tuning changes. The numbers are values of the keys that the experiment
 * itself uses.
 *
 * @param forwardDb of {@code forward.ebn0_db}, or else {@code forward.esn0_db}
 * @param feedbackNoise of {@code feedback.noise_variance}, or else {@code feedback.snr_db}
 * @param feedbackOn false puts the scheme {@code repetition} in place of the experiment's
 */
public record LinkSetting(double forwardDb, double feedbackNoise, boolean feedbackOn) {
  public LinkSetting {
    // A record tells −0 from 0, which would make two settings of one.
    forwardDb += 0.0;
    feedbackNoise += 0.0;
  }

  /** The setting with which the experiment starts. */
  public static LinkSetting of(Experiment experiment) {
    Experiment.Forward forward = experiment.forward();
    Experiment.Feedback feedback = experiment.feedback();
    return new LinkSetting(
        Objects.requireNonNullElse(forward.ebn0Db(), forward.esn0Db()),
        Objects.requireNonNullElse(feedback.noiseVariance(), feedback.snrDb()),
        true);
  }

  /**
   * The experiment at this setting. Its schedule is the same.
   *
   * @throws BadInputException if a value is out of its key's range
   */
  public Experiment applyTo(Experiment base) {
    if (!feedbackOn && base.modulation() == null) {
      throw new BadInputException(
          "A scheme on blocks of bits has no symbols to repeat, so its feedback cannot be switched off.");
    }
    boolean perBit = base.forward().ebn0Db() != null;
    boolean asVariance = base.feedback().noiseVariance() != null;
    require("forward SNR in dB", forwardDb, Experiment.LEAST_SNR_DB, Experiment.MOST_SNR_DB);
    if (asVariance) {
      require("feedback noise variance", feedbackNoise, 0, Experiment.MOST_NOISE_VARIANCE);
    } else {
      require("feedback SNR in dB", feedbackNoise, Experiment.LEAST_SNR_DB, Experiment.MOST_SNR_DB);
    }
    Experiment tuned =
        base.withChannel(
            new Experiment.Forward(
                perBit ? forwardDb : null, perBit ? null : forwardDb, base.forward().direction()),
            new Experiment.Feedback(
                asVariance ? feedbackNoise : null,
                asVariance ? null : feedbackNoise,
                base.feedback().direction()));
    CodeProvider repetition = Catalog.builtIn().inner("repetition").orElseThrow();
    return feedbackOn
        ? tuned
        : tuned.withInner(
            new Experiment.Inner(
                repetition,
                Settings.of(Map.of()),
                base.inner().rounds(),
                Experiment.Design.TRUE_CHANNEL));
  }

  private static void require(String name, double value, int least, int most) {
    if (!(value >= least && value <= most)) {
      throw new BadInputException(
          "The " + name + " must be from " + least + " to " + most + ", not " + value + ".");
    }
  }
}
