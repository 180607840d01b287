package backchannel.lab.paper;

import static backchannel.lab.paper.Claim.format;
import static backchannel.lab.paper.InnerFigures.bestDb;
import static backchannel.lab.paper.InnerFigures.fixedShareDb;
import static backchannel.lab.paper.InnerFigures.schalkwijkKailathDb;

import backchannel.coding.ChannelQuality;
import backchannel.coding.theory.AlternatingOptimiser;
import backchannel.coding.theory.BinaryError;
import backchannel.coding.theory.ChanceLove;
import backchannel.coding.theory.Decibels;
import backchannel.coding.theory.ErrorExponents;
import backchannel.coding.theory.LinearScheme;
import backchannel.coding.theory.Shannon;
import backchannel.lab.paper.Claim.Verdict;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** The paper's claims that computation settles. */
final class TheoryClaims {
  private static final ChannelQuality QUIET = new ChannelQuality(1, 0.01);
  private static final ChannelQuality NOISY = new ChannelQuality(1, 1);

  /** Stands for N → ∞. */
  private static final int MANY_ROUNDS = 100_000;

  /** A limit counts as reached within this share of it. */
  private static final double NEAR = 0.01;

  private TheoryClaims() {}

  static List<Claim> all() {
    return List.of(
        bound(),
        butman(),
        innerRate(),
        conjecture(),
        approximateBeta(),
        lemmaGamma(),
        gammaDecays(),
        noiseless(),
        binaryExponent(),
        fixedShare(),
        fixedShareNoisy(),
        bestShare(),
        resilience(),
        bestRounds(),
        halfCapacity(),
        zeroRate(),
        highRate());
  }

  private static double shareOfBound(int rounds) {
    return ChanceLove.optimal(rounds, QUIET).snr() / LinearScheme.snrBound(rounds, QUIET);
  }

  private static Claim bound() {
    double limit = shareOfBound(MANY_ROUNDS);
    return new Claim(
        "Lemma 3, IV.C",
        "No linear scheme exceeds an SNR of (1 + σ²)Nρ/σ², and this one reaches it as N grows.",
        format(
            "At ρ = 1 and σ² = 0.01 it has %.1f%% of that at N = 10, %.1f%% at 64 and %.2f%% at 100,000.",
            100 * shareOfBound(10), 100 * shareOfBound(64), 100 * limit),
        Verdict.of(limit <= 1 && limit > 1 - NEAR));
  }

  private static Claim butman() {
    double ours = Decibels.toDb(LinearScheme.snrBound(10, QUIET));
    double butman = Decibels.toDb(ChanceLove.optimal(10, QUIET).scheme().butmanBound(QUIET));
    return new Claim(
        "III.C",
        "That bound is tighter than Butman's.",
        format("%.2f against %.2f dB, at N = 10, ρ = 1 and σ² = 0.01.", ours, butman),
        Verdict.of(ours < butman));
  }

  private static double shareOfCapacity(int rounds) {
    return Shannon.capacityNats(ChanceLove.optimal(rounds, QUIET).snr())
        / rounds
        / Shannon.capacityNats(QUIET.rho());
  }

  private static Claim innerRate() {
    return new Claim(
        "Lemma 4",
        "With noisy feedback, a linear scheme alone achieves no positive rate.",
        format(
            "At ρ = 1 and σ² = 0.01 it keeps %.0f%% of capacity at N = 4, %.0f%% at 64 and %.2f%% at 100,000.",
            100 * shareOfCapacity(4),
            100 * shareOfCapacity(64),
            100 * shareOfCapacity(MANY_ROUNDS)),
        Verdict.of(shareOfCapacity(MANY_ROUNDS) < NEAR));
  }

  private static Claim conjecture() {
    double worst = 0;
    int searches = 0;
    for (int rounds = 2; rounds <= 10; rounds++) {
      for (double sigma2 : List.of(0.001, 0.1, 3.0)) {
        ChannelQuality channel = new ChannelQuality(1, sigma2);
        ChanceLove closed = ChanceLove.optimal(rounds, channel);
        LinearScheme found =
            new AlternatingOptimiser(rounds, channel, closed.gamma())
                .search(++searches, 50_000, step -> {})
                .scheme();
        worst = Math.max(worst, Math.abs(Decibels.toDb(found.snr(channel) / closed.snr())));
      }
    }
    return new Claim(
        "Conjecture 1",
        "A Toeplitz F with a geometric q is the best linear scheme.",
        format(
            "%d searches from random starts (N = 2 to 10, σ² = 0.001 to 3) all end within %.0e dB of it. That is evidence, not proof.",
            searches, worst),
        Verdict.of(worst < 1e-4));
  }

  private static Claim approximateBeta() {
    double gamma = ChanceLove.optimal(3, QUIET).gamma();
    double beta = 1 / Math.sqrt(1 + (1 + QUIET.sigma2()) * gamma * QUIET.rho());
    double power = new ChanceLove(3, QUIET, gamma, beta).scheme().powerRatio(QUIET);
    return new Claim(
        "IV.A",
        "The approximation β₁ exceeds the power limit slightly.",
        format("It sends %.0f%% of the limit, at N = 3, ρ = 1 and σ² = 0.01.", 100 * power),
        Verdict.of(power > 1));
  }

  private static double lemmaLossDb(int rounds, ChannelQuality channel) {
    return bestDb(rounds, channel) - Decibels.toDb(ChanceLove.paper(rounds, channel).snr());
  }

  private static Claim lemmaGamma() {
    ChannelQuality clean = new ChannelQuality(1, 0);
    double few = lemmaLossDb(2, clean);
    double many = lemmaLossDb(10, QUIET);
    return new Claim(
        "Lemma 6",
        "γ₀, derived with β₁, is the best share of the power.",
        format(
            "At N = 2, ρ = 1 and σ² = 0 it is %.2f where the best γ is %.2f, and loses %.2f dB. At N = 10 and σ² = 0.01 it loses %.2f dB.",
            ChanceLove.paper(2, clean).gamma(), ChanceLove.optimal(2, clean).gamma(), few, many),
        Verdict.of(Math.max(few, many) < 0.01));
  }

  private static Claim gammaDecays() {
    double byRho = ChanceLove.optimal(10, new ChannelQuality(1e4, 0.01)).gamma();
    double byRounds = ChanceLove.optimal(MANY_ROUNDS, QUIET).gamma();
    return new Claim(
        "IV.B",
        "The best γ falls to 0 as ρ or N grows.",
        format(
            "From %.2f at N = 10, ρ = 1 and σ² = 0.01, it falls to %.4f at ρ = 10,000 and %.4f at N = 100,000.",
            ChanceLove.optimal(10, QUIET).gamma(), byRho, byRounds),
        Verdict.of(Math.max(byRho, byRounds) < NEAR));
  }

  private static Claim noiseless() {
    double snr = ChanceLove.optimal(10, new ChannelQuality(1, 0)).snr();
    return new Claim(
        "IV.B",
        "Without feedback noise it is the optimal scheme, whose SNR is (1 + ρ)^N − 1.",
        format("%.3f at N = 10 and ρ = 1.", snr),
        Verdict.of(Math.abs(snr - (Math.pow(2, 10) - 1)) < 1e-6));
  }

  private static double binaryDecay(int rounds) {
    return -Math.log(10)
        * BinaryError.log10Probability(ChanceLove.optimal(rounds, NOISY).snr())
        / rounds;
  }

  private static Claim binaryExponent() {
    double limit = ErrorExponents.binary(NOISY);
    return new Claim(
        "IV.C",
        "A binary symbol has the error exponent (1 + σ²)ρ/(2σ²).",
        format(
            "That is %.3f at ρ = 1 and σ² = 1, where −ln(Pe)/N is %.3f at N = 40 and %.3f at 100,000.",
            limit, binaryDecay(40), binaryDecay(MANY_ROUNDS)),
        Verdict.of(Math.abs(binaryDecay(MANY_ROUNDS) / limit - 1) < NEAR));
  }

  private static double fixedShareGainDb(int rounds, ChannelQuality channel) {
    return fixedShareDb(rounds, channel) - schalkwijkKailathDb(rounds, channel);
  }

  private static Claim fixedShare() {
    double few = fixedShareGainDb(3, QUIET);
    double many = fixedShareGainDb(10, QUIET);
    return new Claim(
        "V",
        "With γ = (N − 1)/N, σ² = 0.01 and ρ = 1, it gains about 2 dB over Schalkwijk–Kailath.",
        format("%.2f dB at N = 3, and %.2f dB at N = 10.", few, many),
        Verdict.of(Math.max(Math.abs(few - 2), Math.abs(many - 2)) < 0.5, Math.min(few, many) > 0));
  }

  private static Claim fixedShareNoisy() {
    ChannelQuality channel = new ChannelQuality(1, 3);
    double few = fixedShareGainDb(3, channel);
    double many = fixedShareGainDb(10, channel);
    return new Claim(
        "V",
        "At σ² = 3 that gain is larger.",
        format("%.2f dB at N = 3, and %.2f dB at N = 10.", few, many),
        Verdict.of(few > fixedShareGainDb(3, QUIET) && many > fixedShareGainDb(10, QUIET)));
  }

  private static double bestGainDb(int rounds, ChannelQuality channel) {
    return bestDb(rounds, channel) - schalkwijkKailathDb(rounds, channel);
  }

  private static DoubleSummaryStatistics bestGainsDb(int rounds) {
    return Arrays.stream(InnerFigures.grid(10, 100, 10))
        .map(rho -> bestGainDb(rounds, new ChannelQuality(rho, 0.01)))
        .summaryStatistics();
  }

  private static Claim bestShare() {
    DoubleSummaryStatistics few = bestGainsDb(3);
    DoubleSummaryStatistics many = bestGainsDb(10);
    return new Claim(
        "V",
        "With the best γ it gains 2 to 4 dB at N = 3, and about 10 dB at N = 10.",
        format(
            "%.1f to %.1f dB at N = 3, and %.1f to %.1f dB at N = 10, for ρ from 1 to 10 and σ² = 0.01.",
            few.getMin(), few.getMax(), many.getMin(), many.getMax()),
        Verdict.of(few.getMin() > 1.5 && many.getMin() > 9, few.getMax() > 2 && many.getMax() > 9));
  }

  private static Claim resilience() {
    ChannelQuality quiet = new ChannelQuality(1, 0.001);
    return new Claim(
        "V",
        "It suffers less from feedback noise than Schalkwijk–Kailath.",
        format(
            "At N = 10 and ρ = 1 its lead grows from %.1f dB at σ² = 0.001 to %.1f dB at σ² = 1.",
            bestGainDb(10, quiet), bestGainDb(10, NOISY)),
        Verdict.of(bestGainDb(10, NOISY) > bestGainDb(10, quiet)));
  }

  private static Claim bestRounds() {
    int approximate = ErrorExponents.approximateRounds(0.01);
    int noisy = ErrorExponents.lower(0.01, NOISY).rounds().orElseThrow();
    int quiet = ErrorExponents.lower(0.01, QUIET).rounds().orElseThrow();
    double noisyMiss = Math.abs(noisy - approximate) / (double) noisy;
    double quietMiss = Math.abs(quiet - approximate) / (double) quiet;
    return new Claim(
        "Lemma 7",
        "A formula in R alone approximates the best N at low rates.",
        format(
            "At R = 0.01 and ρ = 1 it gives %d, once its angle is corrected. The best N is %d at σ² = 1, and %d at σ² = 0.01.",
            approximate, noisy, quiet),
        Verdict.of(Math.max(noisyMiss, quietMiss) < 0.5, Math.min(noisyMiss, quietMiss) < 0.5));
  }

  private static Claim halfCapacity() {
    ErrorExponents.Bound bound = ErrorExponents.lower(0.3, QUIET);
    double open = ErrorExponents.openUpper(0.3, QUIET.rho());
    return new Claim(
        "VI.B",
        "Feedback is of no use above half of capacity.",
        format(
            "At R = 0.3 (%.0f%% of capacity), ρ = 1 and σ² = 0.01, N = %d has an exponent of %.4f, against %.4f without feedback.",
            100 * 0.3 / Shannon.capacityNats(QUIET.rho()),
            bound.rounds().orElseThrow(),
            bound.exponent(),
            open),
        Verdict.of(bound.exponent() <= open));
  }

  private static Claim zeroRate() {
    double limit = ErrorExponents.lower(0, NOISY).exponent();
    double near = ErrorExponents.lower(1e-8, NOISY).exponent();
    return new Claim(
        "Lemma 8.1",
        "At rate 0 the exponent is (1 + σ²)ρ/(4σ²).",
        format(
            "That is %.3f at ρ = 1 and σ² = 1, and the lower bound is %.3f at R = 1e-8.",
            limit, near),
        Verdict.of(Math.abs(near / limit - 1) < NEAR));
  }

  private static Claim highRate() {
    double gamma = ChanceLove.paper(2, NOISY).gamma();
    double threshold = Shannon.capacityNats((1 - gamma) * LinearScheme.snrBound(2, NOISY));
    double highest =
        Arrays.stream(InnerFigures.grid(1, 346, 1000))
            .filter(rate -> ErrorExponents.lower(rate, NOISY).rounds().orElseThrow() > 1)
            .max()
            .orElse(0);
    return new Claim(
        "Lemma 8.2",
        "Feedback goes unused above a certain rate.",
        format(
            "True, but loose: at ρ = 1 and σ² = 1 that rate is %.2f nats, capacity is %.2f, and feedback raises the lower bound only up to %.3f.",
            threshold, Shannon.capacityNats(NOISY.rho()), highest),
        Verdict.of(highest <= threshold));
  }
}
