package backchannel.lab.theory;

import static backchannel.experiment.document.Json.finite;
import static backchannel.lab.theory.TheoryText.plain;
import static backchannel.lab.theory.TheoryText.print;
import static backchannel.lab.theory.TheoryText.withDb;

import backchannel.coding.ChannelQuality;
import backchannel.coding.Settings;
import backchannel.coding.quantized.PosteriorProvider;
import backchannel.coding.quantized.QuantizedSkProvider;
import backchannel.coding.quantized.RoundingProvider;
import backchannel.coding.theory.Decibels;
import backchannel.coding.theory.OpenLoopLimit;
import backchannel.coding.theory.RoundingScheme;
import backchannel.coding.theory.Shannon;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What {@code design} prints for a scheme whose receiver rounds, on frames with no outer code. Its
 * error rates are predictions.
 *
 * @param parameters what the design chose besides the step
 * @param snr null if the scheme has none, or no double holds it
 * @param slipProbability that a misread answer spoils a block
 * @param openLoopLimitEbn0Db for frames of the same size, rate and error rate
 * @param peakDb the power, over the mean, that one value in a million exceeds
 */
public record QuantizedDesign(
    String scheme,
    int bits,
    int rounds,
    String quantizer,
    double rho,
    double sigma2,
    double step,
    Map<String, Double> parameters,
    @Nullable Double snr,
    @Nullable Double snrDb,
    double slipProbability,
    double blockErrorRate,
    int frameBits,
    double fer,
    double bitsPerSample,
    double ebn0Db,
    double shannonEbn0Db,
    @Nullable Double openLoopLimitEbn0Db,
    double peakDb,
    String terms,
    List<String> warnings) {

  /** The schemes whose receiver rounds. */
  public static final List<RoundingProvider<?>> SCHEMES =
      List.of(new QuantizedSkProvider(), new PosteriorProvider());

  /** What a comparison of them with other codes takes for granted. */
  public static final String TERMS =
      "The receiver does more than echo, the feedback's energy is not counted, and the rounds take time. Power is limited on average, and is overspent on a channel that is noisier than the design.";

  /** The design for that channel. {@code keys} are those of the scheme. */
  public static QuantizedDesign at(
      RoundingProvider<?> scheme, Settings keys, int frameBits, ChannelQuality channel) {
    RoundingScheme code = scheme.design(keys, RoundingProvider.USUAL_BLOCKS, channel);
    double bitsPerSample = SnrSearch.bitsPerSample(code.bits(), code.rounds(), frameBits);
    double snr = code.snr(channel).orElse(Double.NaN);
    double fer = SnrSearch.fer(code, frameBits, channel);
    List<String> warnings =
        new ArrayList<>(code.rounding().warnings(scheme.name(), code.rounds(), channel));
    if (!code.predicts(channel)) {
      warnings.add(
          "Slips are too common here, or the SNR too high, for a prediction, so these error rates are only a guess.");
    }
    return new QuantizedDesign(
        scheme.name(),
        code.bits(),
        code.rounds(),
        code.rounding().grid().label(),
        channel.rho(),
        channel.sigma2(),
        code.rounding().step(),
        code.parameters(),
        finite(snr),
        finite(Decibels.toDb(snr)),
        code.slipError(channel),
        code.errorRate(channel, 1),
        frameBits,
        fer,
        bitsPerSample,
        Decibels.toDb(channel.rho() / bitsPerSample),
        Shannon.ebn0Db(bitsPerSample),
        finite(new OpenLoopLimit(frameBits, bitsPerSample).ebn0Db(fer)),
        Decibels.toDb(code.peakPower()),
        TERMS,
        warnings);
  }

  /** Prints it for people. */
  public void describe() {
    print("Scheme", scheme + ", " + bits + " bits in " + rounds + " rounds, " + quantizer);
    print("Channel", "ρ = " + withDb(rho) + ", σ² = " + withDb(sigma2));
    print("Step", plain(step) + " deviations of the forward noise");
    if (parameters.isEmpty()) {
      print("SNR", snr == null ? "above 3000 dB" : withDb(snr));
    } else {
      print(
          "Parameters",
          parameters.entrySet().stream()
              .map(each -> each.getKey() + " = " + plain(each.getValue()))
              .collect(Collectors.joining(", ")));
    }
    print(
        "Block error rate",
        plain(blockErrorRate) + " predicted, of which slips are " + plain(slipProbability));
    print(
        "Frame error rate",
        plain(fer) + " predicted for " + frameBits + " bits, with no outer code");
    print(
        "Eb/N0",
        String.format(Locale.ROOT, "%.3f dB at %.3f bits per sample", ebn0Db, bitsPerSample));
    print("Shannon's limit", String.format(Locale.ROOT, "%.3f dB", shannonEbn0Db));
    if (openLoopLimitEbn0Db != null) {
      print(
          "Open-loop limit",
          String.format(Locale.ROOT, "%.3f dB, by the normal approximation", openLoopLimitEbn0Db));
    }
    print(
        "Peak power",
        String.format(Locale.ROOT, "%.1f dB above the mean, once in a million values", peakDb));
    print("Terms", terms);
    warnings.forEach(warning -> System.out.println("Warning: " + warning));
  }
}
