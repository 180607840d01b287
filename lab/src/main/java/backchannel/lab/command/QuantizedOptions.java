package backchannel.lab.command;

import backchannel.coding.BadInputException;
import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.quantized.RoundingProvider;
import backchannel.coding.text.Unit;
import backchannel.experiment.keys.Draft;
import backchannel.lab.theory.QuantizedDesign;
import backchannel.lab.theory.SnrSearch;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code design} that only the schemes whose receiver rounds have. */
final class QuantizedOptions {
  private static final int USUAL_FRAME_BITS = 1920;

  @Option(
      names = "--bits",
      paramLabel = "K",
      description =
          "For quantized-sk and posterior, the bits in a block, from 1 to 48. Defaults: 40 and 10.")
  private @Nullable String bits;

  @Option(
      names = "--quantizer",
      paramLabel = "NAME",
      description = "For those two: trellis (the default) or scalar.")
  private @Nullable String quantizer;

  @Option(
      names = "--step",
      paramLabel = "S",
      description =
          "For those two, the grid's step in deviations of the forward noise, up to 2. Default: optimal.")
  private @Nullable String step;

  @Option(
      names = "--fer",
      paramLabel = "P",
      description =
          "For those two with no --rho, the frame error rate to find the SNR for. Default: 0.01.")
  private @Nullable String fer;

  @Option(
      names = "--frame-bits",
      paramLabel = "BITS",
      description = "For those two, the bits in a frame. Default: 1920.")
  private @Nullable Integer frameBits;

  boolean given() {
    return Stream.of(bits, quantizer, step, fer, frameBits).anyMatch(Objects::nonNull);
  }

  QuantizedDesign design(
      RoundingProvider<?> scheme, @Nullable Integer rounds, ChannelOptions channel) {
    Draft draft = Draft.empty().set("inner.scheme", scheme.name());
    draft = bits == null ? draft : draft.set("inner.bits", bits);
    draft = rounds == null ? draft : draft.set("inner.rounds", rounds.toString());
    draft = quantizer == null ? draft : draft.set("inner.quantizer", quantizer);
    draft = step == null ? draft : draft.set("inner.step", step);
    Settings keys = draft.resolve(Catalog.builtIn()).inner().settings();
    int size = Objects.requireNonNullElse(frameBits, USUAL_FRAME_BITS);
    OptionValues.within("--frame-bits", size, 1, OuterCode.MAX_LENGTH);
    if (channel.hasRho()) {
      if (fer != null) {
        throw new BadInputException("--rho and --fer both set the SNR; give only one.");
      }
      return QuantizedDesign.at(scheme, keys, size, channel.channel());
    }
    double target = fer == null ? 0.01 : OptionValues.number("--fer", fer, Unit.PROBABILITY);
    // A simulation's predictions have a floor, which the blocks of the longest frame add up.
    String least = scheme.simulates() ? "1e-12" : "1e-30";
    OptionValues.require(
        target >= Double.parseDouble(least) && target <= 0.5,
        "--fer must be from " + least + " to 0.5",
        fer);
    return new SnrSearch(scheme, keys, size, channel.sigma2(), target)
        .design()
        .orElseThrow(
            () ->
                new BadInputException(
                    "At no SNR does "
                        + scheme.name()
                        + " reach that frame error rate: the feedback is too noisy for its grid, or the rounds too few. Try chance-love."));
  }
}
