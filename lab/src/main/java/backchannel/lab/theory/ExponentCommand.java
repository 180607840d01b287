package backchannel.lab.theory;

import static backchannel.lab.report.Text.finite;
import static backchannel.lab.theory.Figures.plain;
import static backchannel.lab.theory.Figures.print;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.text.Unit;
import backchannel.coding.theory.ErrorExponents;
import backchannel.coding.theory.Shannon;
import backchannel.experiment.document.Json;
import backchannel.lab.text.Typed;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code backchannel exponent}. */
@Command(
    name = "exponent",
    description = "Bound the error exponent, with feedback and without.",
    sortOptions = false,
    sortSynopsis = false)
public final class ExponentCommand implements Runnable {
  private static final double LEAST_RATE = 1e-7;

  @Option(
      names = "--rate",
      required = true,
      paramLabel = "NATS",
      description = "The rate, in nats for one real channel use. A bit is 0.693 nats.")
  private String typedRate = "";

  @Mixin private ChannelOptions channelOptions;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  /** What {@code --json} prints. What is infinite is null. */
  record Exponents(
      double rateNats,
      double rho,
      double sigma2,
      double capacityNats,
      double openLower,
      double openUpper,
      @Nullable Double lower,
      @Nullable Double upper,
      @Nullable Integer bestRounds,
      @Nullable Integer bestRoundsApproximation,
      @Nullable Double zeroRate,
      double openZeroRate) {}

  @Override
  public void run() {
    double rate = Typed.number("--rate", typedRate, Unit.NONE);
    if (rate != 0 && !(rate >= LEAST_RATE && Double.isFinite(rate))) {
      throw new BadInputException(
          "--rate must be 0, or a number from 1e-7 up, not " + typedRate + ".");
    }
    ChannelQuality channel = channelOptions.channel();
    ErrorExponents.Bound lower = ErrorExponents.lower(rate, channel);
    double capacity = Shannon.capacityNats(channel.rho());
    Exponents result =
        new Exponents(
            rate,
            channel.rho(),
            channel.sigma2(),
            capacity,
            ErrorExponents.openLower(rate, channel.rho()),
            ErrorExponents.openUpper(rate, channel.rho()),
            finite(lower.exponent()),
            finite(ErrorExponents.upper(rate, channel).exponent()),
            lower.rounds().isPresent() ? lower.rounds().getAsInt() : null,
            rate > 0 && rate < capacity ? ErrorExponents.approximateRounds(rate) : null,
            finite(ErrorExponents.lower(0, channel).exponent()),
            ErrorExponents.openLower(0, channel.rho()));
    if (json) {
      System.out.println(Json.pretty(result));
    } else {
      describe(result);
    }
  }

  private static void describe(Exponents result) {
    System.out.println("Error exponents, in nats for one real channel use");
    print(
        "Channel", "ρ = " + Figures.withDb(result.rho) + ", σ² = " + Figures.withDb(result.sigma2));
    print("Rate", plain(result.rateNats) + ", where capacity is " + plain(result.capacityNats));
    if (result.rateNats >= result.capacityNats) {
      System.out.println("No code is reliable at or above capacity, so every exponent is 0.");
      return;
    }
    print("Without feedback", range(result.openLower, result.openUpper));
    print("With feedback", range(result.lower, result.upper));
    String rounds =
        result.bestRounds == null
            ? "the more the better"
            : result.bestRounds + ", for the lower bound";
    if (result.bestRoundsApproximation != null) {
      rounds += "; the paper's low-rate formula gives " + result.bestRoundsApproximation;
    }
    print("Best rounds", rounds);
    print(
        "At rate 0",
        range(result.zeroRate, result.zeroRate)
            + " with feedback, "
            + plain(result.openZeroRate)
            + " without");
  }

  private static String range(@Nullable Double lower, @Nullable Double upper) {
    if (lower == null || upper == null) {
      return "infinite";
    }
    return plain(lower).equals(plain(upper)) ? plain(lower) : plain(lower) + " to " + plain(upper);
  }
}
