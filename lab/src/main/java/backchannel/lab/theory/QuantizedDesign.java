package backchannel.lab.theory;

import static backchannel.experiment.document.Json.finite;
import static backchannel.lab.theory.TheoryText.plain;
import static backchannel.lab.theory.TheoryText.print;
import static backchannel.lab.theory.TheoryText.withDb;

import backchannel.coding.ChannelQuality;
import backchannel.coding.Settings;
import backchannel.coding.quantized.QuantizedSkProvider;
import backchannel.coding.theory.Decibels;
import backchannel.coding.theory.OpenLoopLimit;
import backchannel.coding.theory.RoundingScheme;
import backchannel.coding.theory.Shannon;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * What {@code design} prints for quantized-sk, on frames with no outer code.
 *
 * @param slipProbability that a misread answer spoils a block
 * @param openLoopLimitEbn0Db for frames of the same size, rate and error rate
 */
public record QuantizedDesign(
    String scheme,
    int bits,
    int rounds,
    String quantizer,
    double rho,
    double sigma2,
    double step,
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
    List<String> warnings) {

  private static final double LEAST_RHO_DB = -40;
  private static final double GREATEST_RHO_DB = 90;

  /** The design for that channel. {@code keys} are those of the scheme. */
  public static QuantizedDesign at(Settings keys, int frameBits, ChannelQuality channel) {
    RoundingScheme code = new QuantizedSkProvider().design(keys, QuantizedSkProvider.USUAL_BLOCKS, channel);
    int blocks = (frameBits - 1) / code.bits() + 1;
    double bitsPerSample = 2.0 * frameBits / ((double) blocks * code.rounds());
    double snr = code.snr(channel).orElseThrow();
    double fer = code.errorRate(channel, blocks);
    return new QuantizedDesign(
        "quantized-sk",
        code.bits(),
        code.rounds(),
        code.rounding().grid().label(),
        channel.rho(),
        channel.sigma2(),
        code.rounding().step(),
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
        code.rounding().warnings("quantized-sk", code.rounds(), channel));
  }

  /**
   * The design at the least SNR that gives that frame error rate; empty if slips alone exceed it.
   */
  public static Optional<QuantizedDesign> reaching(
      Settings keys, int frameBits, double sigma2, double fer) {
    DoubleFunction<QuantizedDesign> atDb =
        db -> at(keys, frameBits, new ChannelQuality(Decibels.fromDb(db), sigma2));
    DoublePredicate enough = db -> atDb.apply(db).fer <= fer;
    return enough.test(GREATEST_RHO_DB)
        ? Optional.of(atDb.apply(Bisection.solve(enough, LEAST_RHO_DB, GREATEST_RHO_DB, 1e-5)))
        : Optional.empty();
  }

  /** Prints it for people. */
  public void describe() {
    print("Scheme", scheme + ", " + bits + " bits in " + rounds + " rounds, " + quantizer);
    print("Channel", "ρ = " + withDb(rho) + ", σ² = " + withDb(sigma2));
    print("Step", plain(step) + " deviations of the forward noise");
    print("SNR", snr == null ? "above 3000 dB" : withDb(snr));
    print(
        "Block error rate",
        plain(blockErrorRate) + ", of which slips are " + plain(slipProbability));
    print("Frame error rate", plain(fer) + " for " + frameBits + " bits, with no outer code");
    print(
        "Eb/N0",
        String.format(Locale.ROOT, "%.3f dB at %.3f bits per sample", ebn0Db, bitsPerSample));
    print("Shannon's limit", String.format(Locale.ROOT, "%.3f dB", shannonEbn0Db));
    if (openLoopLimitEbn0Db != null) {
      print(
          "Open-loop limit",
          String.format(Locale.ROOT, "%.3f dB, by the normal approximation", openLoopLimitEbn0Db));
    }
    warnings.forEach(warning -> System.out.println("Warning: " + warning));
  }
}
