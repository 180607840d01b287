package backchannel.lab.command;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that describe the two channels. */
final class ChannelOptions {
  @Option(
      names = "--rho",
      required = true,
      paramLabel = "R",
      description = "The forward SNR on one real dimension: linear, or as in 3dB.")
  private String rho = "";

  @Mixin private Sigma2Option sigma2;

  ChannelQuality channel() {
    double forward = OptionValues.ratio("--rho", rho);
    if (!(forward >= 1e-6 && forward <= 1e12)) {
      throw new BadInputException(
          "--rho must be from 1e-6 (-60dB) to 1e12 (120dB), not " + rho + ".");
    }
    double feedback = sigma2.ratio();
    if (feedback != 0 && !(feedback >= 1e-20 && feedback <= 1e12)) {
      throw new BadInputException(
          "--sigma2 must be 0, or from 1e-20 (-200dB) to 1e12 (120dB), not " + sigma2.text() + ".");
    }
    return new ChannelQuality(forward, feedback);
  }
}
