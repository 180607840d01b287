package backchannel.lab.theory;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.lab.text.Typed;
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
    double forward = Typed.ratio("--rho", rho);
    if (!(forward >= 1e-6 && forward <= 1e12)) {
      throw new BadInputException(
          "--rho must be from 1e-6 (-60dB) to 1e12 (120dB), not " + rho + ".");
    }
    double feedback = Typed.ratio("--sigma2", sigma2);
    if (feedback != 0 && !(feedback >= 1e-20 && feedback <= 1e12)) {
      throw new BadInputException(
          "--sigma2 must be 0, or from 1e-20 (-200dB) to 1e12 (120dB), not " + sigma2 + ".");
    }
    return new ChannelQuality(forward, feedback);
  }
}
