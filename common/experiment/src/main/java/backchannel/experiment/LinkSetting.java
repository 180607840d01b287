package backchannel.experiment;

import backchannel.coding.BadInputException;
import backchannel.coding.Settings;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.text.Numbers;
import java.util.Map;
import java.util.Objects;

/**
 * The three things that tuning changes. The numbers are values of the keys that the experiment
 * itself uses.
 *
 * @param forwardDb of {@code forward.ebn0_db}, or else {@code forward.esn0_db}
 * @param feedbackNoise of {@code feedback.noise_variance}, {@code snr_db} or {@code esn0_db}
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
        Objects.requireNonNullElse(forward.ebn0Db(), forward.esn0Db()), feedback.noise(), true);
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
    String forward = base.forward().ebn0Db() != null ? "forward.ebn0_db" : "forward.esn0_db";
    String noise = "feedback." + base.feedback().noiseKey();
    Experiment tuned = checked(checked(base, forward, forwardDb), noise, feedbackNoise);
    return feedbackOn
        ? tuned
        : tuned
            .with("inner.scheme", Catalog.builtIn().inner("repetition").orElseThrow())
            .with("inner.settings", Settings.of(Map.of()))
            .with("inner.design", Experiment.Design.TRUE_CHANNEL);
  }

  private static Experiment checked(Experiment base, String key, double value) {
    Takes range = Declaration.at(key).takes();
    if (!(value >= range.min() && value <= range.max())) {
      throw new BadInputException(
          "%s must be from %s to %s, not %s."
              .formatted(key, Numbers.show(range.min()), Numbers.show(range.max()), value));
    }
    return base.with(key, value);
  }
}
