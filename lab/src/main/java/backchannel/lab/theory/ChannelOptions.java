package backchannel.lab.theory;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.text.Numbers;
import backchannel.coding.text.Unit;
import backchannel.coding.theory.Decibels;
import java.util.Locale;
import picocli.CommandLine.Option;

/** The options that describe the two channels. */
final class ChannelOptions {
  @Option(
      names = "--rho",
      required = true,
      paramLabel = "R",
      description = "The forward SNR on one real dimension: linear, or as in 3dB.")
  private String rho = "";

  @Option(
      names = "--sigma2",
      required = true,
      paramLabel = "S",
      description = "The feedback noise over the forward noise: linear, or as in -20dB.")
  private String sigma2 = "";

  ChannelQuality channel() {
    double forward = ratio("--rho", rho);
    if (!(forward >= 1e-6 && forward <= 1e12)) {
      throw new BadInputException(
          "--rho must be from 1e-6 (-60dB) to 1e12 (120dB), not " + rho + ".");
    }
    double feedback = ratio("--sigma2", sigma2);
    if (feedback != 0 && !(feedback >= 1e-20 && feedback <= 1e12)) {
      throw new BadInputException(
          "--sigma2 must be 0, or from 1e-20 (-200dB) to 1e12 (120dB), not " + sigma2 + ".");
    }
    return new ChannelQuality(forward, feedback);
  }

  private static double ratio(String option, String text) {
    return text.strip().toLowerCase(Locale.ROOT).endsWith("db")
        ? Decibels.fromDb(number(option, text, Unit.DECIBELS))
        : number(option, text, Unit.NONE);
  }

  /** The number that the user typed after an option. */
  static double number(String option, String text, Unit unit) {
    try {
      return Numbers.parse(text, unit).doubleValue();
    } catch (NumberFormatException e) {
      throw new BadInputException(option + " " + e.getMessage() + ".", e);
    }
  }
}
