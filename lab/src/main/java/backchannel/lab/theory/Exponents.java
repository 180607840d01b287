package backchannel.lab.theory;

import static backchannel.experiment.document.Json.finite;
import static backchannel.lab.theory.TheoryText.plain;
import static backchannel.lab.theory.TheoryText.print;

import backchannel.coding.ChannelQuality;
import backchannel.coding.theory.ErrorExponents;
import backchannel.coding.theory.Shannon;
import org.jspecify.annotations.Nullable;

/** The bounds on the error exponent at one rate. What is infinite is null. */
public record Exponents(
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
    double openZeroRate) {

  public static Exponents of(double rate, ChannelQuality channel) {
    ErrorExponents.Bound lower = ErrorExponents.lower(rate, channel);
    double capacity = Shannon.capacityNats(channel.rho());
    return new Exponents(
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
  }

  /** Prints them for people. */
  public void describe() {
    System.out.println("Error exponents, in nats for one real channel use");
    print("Channel", "ρ = " + TheoryText.withDb(rho) + ", σ² = " + TheoryText.withDb(sigma2));
    print("Rate", plain(rateNats) + ", where capacity is " + plain(capacityNats));
    if (rateNats >= capacityNats) {
      System.out.println("No code is reliable at or above capacity, so every exponent is 0.");
      return;
    }
    print("Without feedback", range(openLower, openUpper));
    print("With feedback", range(lower, upper));
    String rounds =
        bestRounds == null ? "the more the better" : bestRounds + ", for the lower bound";
    if (bestRoundsApproximation != null) {
      rounds += "; the paper's low-rate formula gives " + bestRoundsApproximation;
    }
    print("Best rounds", rounds);
    print(
        "At rate 0",
        range(zeroRate, zeroRate) + " with feedback, " + plain(openZeroRate) + " without");
  }

  private static String range(@Nullable Double lower, @Nullable Double upper) {
    if (lower == null || upper == null) {
      return "infinite";
    }
    return plain(lower).equals(plain(upper)) ? plain(lower) : plain(lower) + " to " + plain(upper);
  }
}
