package backchannel.coding.theory;

import backchannel.coding.ChannelQuality;
import java.util.OptionalInt;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Bounds on how fast the error rate falls with length, in nats for one real channel use. */
public final class ErrorExponents {
  private ErrorExponents() {}

  /**
   * A bound for the concatenated code.
   *
   * @param rounds the inner length that gives it; empty if the bound keeps growing with the length
   */
  public record Bound(double exponent, OptionalInt rounds) {}

  /** Shannon's lower bound without feedback: expurgated, then straight, then sphere packing. */
  public static double openLower(double rate, double snr) {
    double root = StrictMath.hypot(1, snr / 2);
    double expurgatedUpTo = StrictMath.log(0.5 + root / 2) / 2;
    double straightUpTo = StrictMath.log(0.5 + snr / 4 + root / 2) / 2;
    if (rate > straightUpTo) {
      return spherePacking(rate, snr);
    }
    double corner = Math.min(rate, expurgatedUpTo);
    return snr / 4 * StrictMath.exp(-2 * corner) / (1 + cosine(corner)) - (rate - corner);
  }

  /** The lesser of the minimum-distance and sphere-packing bounds, without feedback. */
  public static double openUpper(double rate, double snr) {
    if (rate == 0) {
      return snr / 4;
    }
    if (rate >= Shannon.capacityNats(snr)) {
      return 0;
    }
    double delta =
        StrictMath.exp(Roots.between(-100, rate, x -> distanceRate(StrictMath.exp(x)) - rate));
    double sum = Math.sqrt(1 + delta) + Math.sqrt(delta);
    double squaredDistance = 2 / (sum * sum * (1 + 2 * delta));
    return Math.min(snr / 8 * squaredDistance, spherePacking(rate, snr));
  }

  /** The lower bound with the best chance-love inner code. */
  public static Bound lower(double rate, ChannelQuality channel) {
    return withFeedback(ErrorExponents::openLower, rate, channel);
  }

  /** The upper bound with the best chance-love inner code. Other uses of feedback may exceed it. */
  public static Bound upper(double rate, ChannelQuality channel) {
    return withFeedback(ErrorExponents::openUpper, rate, channel);
  }

  /** Lemma 7's estimate of the best inner length at a low, positive rate, with sin θ = e^(−NR). */
  public static int approximateRounds(double rate) {
    return (int)
        Roots.between(
            1,
            4 + 1 / rate,
            n -> 2 * n * (Math.sqrt(n) - 1) - cosine(n * rate) / (rate * (1 + cosine(n * rate))));
  }

  /** The exponent of one binary symbol, as its rounds grow. */
  public static double binary(ChannelQuality channel) {
    return LinearScheme.snrBound(1, channel) / 2;
  }

  private static Bound withFeedback(
      DoubleBinaryOperator open, double rate, ChannelQuality channel) {
    if (rate >= Shannon.capacityNats(channel.rho())) {
      return new Bound(0, OptionalInt.of(1));
    }
    if (rate == 0 || channel.sigma2() == 0) {
      return new Bound(LinearScheme.snrBound(1, channel) / 4, OptionalInt.empty());
    }
    IntToDoubleFunction exponent =
        n -> open.applyAsDouble(n * rate, ChanceLove.optimal(n, channel).snr()) / n;
    // Low rates allow millions of rounds: step by 0.1% there, then try all around the best.
    IntStream coarse =
        IntStream.iterate(
            1,
            n -> n * rate < Shannon.capacityNats(LinearScheme.snrBound(n, channel)),
            n -> n + 1 + n / 1000);
    Bound near = best(new Bound(0, OptionalInt.of(1)), coarse, exponent);
    int rounds = near.rounds().orElseThrow();
    return best(
        near, IntStream.rangeClosed(rounds - rounds / 1000, rounds + rounds / 1000), exponent);
  }

  private static Bound best(Bound known, IntStream rounds, IntToDoubleFunction exponent) {
    return rounds
        .mapToObj(n -> new Bound(exponent.applyAsDouble(n), OptionalInt.of(n)))
        .reduce(known, (best, next) -> next.exponent > best.exponent ? next : best);
  }

  /** Shannon's formula, rearranged so that its two large terms do not cancel. */
  private static double spherePacking(double rate, double snr) {
    if (rate >= Shannon.capacityNats(snr)) {
      return 0;
    }
    double a = Math.sqrt(snr) * cosine(rate);
    double g = (a + Math.sqrt(a * a + 4)) / 2;
    return Math.max(
        0, snr * StrictMath.exp(-2 * rate) / 2 - a / (2 * g) - StrictMath.log(g) + rate);
  }

  /** cos θ, where sin θ = e^(−rate). */
  private static double cosine(double rate) {
    return Math.sqrt(-StrictMath.expm1(-2 * rate));
  }

  /** (1 + δ)·H(δ/(1 + δ)), where H is the binary entropy. */
  private static double distanceRate(double delta) {
    return StrictMath.log1p(delta) + delta * StrictMath.log1p(1 / delta);
  }
}
