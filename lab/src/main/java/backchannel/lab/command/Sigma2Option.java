package backchannel.lab.command;

import picocli.CommandLine.Option;

/** The option {@code --sigma2}. */
final class Sigma2Option {
  @Option(
      names = "--sigma2",
      required = true,
      paramLabel = "S",
      description = "The feedback noise over the forward noise: linear, or as in -20dB.")
  private String sigma2 = "";

  String text() {
    return sigma2;
  }

  double ratio() {
    return OptionValues.ratio("--sigma2", sigma2);
  }
}
