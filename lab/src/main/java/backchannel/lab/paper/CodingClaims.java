package backchannel.lab.paper;

import static backchannel.lab.paper.Claim.format;
import static backchannel.lab.paper.CurveSetups.DOUBLE_RATE;
import static backchannel.lab.paper.CurveSetups.LDPC_FAMILY;
import static backchannel.lab.paper.CurveSetups.PAPER_RATE;
import static backchannel.lab.paper.CurveSetups.TURBO_FAMILY;

import backchannel.lab.paper.Claim.Verdict;
import backchannel.lab.paper.CurveSetups.Comparison;
import backchannel.lab.paper.CurveSetups.Family;
import backchannel.lab.report.Text;
import java.util.List;

/**
 * The paper's claims that simulation settles. One that the uncertainty leaves open is undecided.
 */
record CodingClaims(Measurements measured) {
  /** Links that differ by less than this are as good as each other. */
  private static final double TIE_DB = 0.1;

  List<Claim> all() {
    return List.of(
        gain("The turbo code gains up to 0.4 to 0.5 dB.", TURBO_FAMILY, 0.4),
        gain(
            "The LDPC code gains up to about 2 dB over BPSK with the same code.",
            LDPC_FAMILY,
            1.75),
        feedbackNoise(),
        threeRounds(),
        comparison(PAPER_RATE),
        comparison(DOUBLE_RATE));
  }

  /** Whether a measured margin is above 0. */
  private static Verdict positive(Estimate margin) {
    return margin.low() > 0 ? Verdict.HOLDS : margin.high() < 0 ? Verdict.FAILS : Verdict.UNDECIDED;
  }

  private static Verdict both(Verdict first, Verdict second) {
    if (first == Verdict.UNDECIDED || second == Verdict.UNDECIDED) {
      return Verdict.UNDECIDED;
    }
    return first == second ? first : Verdict.PARTLY;
  }

  private Claim gain(String claim, Family family, double atLeastDb) {
    CurveSetup quiet = family.twoRounds().get(0);
    Estimate frames = measured.gain(quiet, family.open());
    Estimate bits = measured.needsForBits(family.open()).minus(measured.needsForBits(quiet));
    return new Claim(
        "VII",
        claim,
        format(
            "With %s: %s at FER 0.01, and %s at BER 0.0001.",
            quiet.label(false), frames.words(), bits.words()),
        positive(frames.minus(new Estimate(atLeastDb, 0))));
  }

  private Estimate lossToNoise(Family family) {
    return measured.gain(
        family.twoRounds().get(0), family.twoRounds().get(CurveSetups.NOISES.size() - 1));
  }

  private Claim feedbackNoise() {
    Estimate ldpc = lossToNoise(LDPC_FAMILY);
    Estimate turbo = lossToNoise(TURBO_FAMILY);
    return new Claim(
        "VII",
        "Those gains shrink as the feedback noise grows.",
        format(
            "The loss from σ² = 0.001 to 1 is %s with LDPC, and %s with turbo.",
            ldpc.words(), turbo.words()),
        both(positive(ldpc), positive(turbo)));
  }

  private Claim threeRounds() {
    Estimate ldpc = measured.gain(LDPC_FAMILY.threeRounds(), LDPC_FAMILY.open());
    Estimate turbo = measured.gain(TURBO_FAMILY.threeRounds(), TURBO_FAMILY.open());
    return new Claim(
        "VII",
        "N = 3 does much better with the LDPC code than with the turbo code.",
        format(
            "The gain of 8PSK with N = 3 over BPSK is %s with LDPC, and %s with turbo.",
            ldpc.words(), turbo.words()),
        positive(ldpc.minus(turbo)));
  }

  /** The paper's baseline is weak, so its conclusion is also put to the best rival. */
  private Claim comparison(Comparison comparison) {
    CurveSetup rival = measured.best(comparison.rivals());
    CurveSetup best = measured.best(comparison.withFeedback());
    Estimate gain = measured.gain(best, rival);
    return new Claim(
        "Our test",
        "With feedback, the rate-5/6 code beats the best open-loop link that carries at least "
            + comparison.bitsPerSample()
            + " bits per sample.",
        gain.known()
            ? format(
                "It gains %s dB. The best needs %s dB (%s), and the rival %s dB (%s, bits per sample: %s).",
                gain.text(),
                Text.hundredths(measured.needs(best).db()),
                best.label(false),
                Text.hundredths(measured.needs(rival).db()),
                rival.label(true),
                Text.number(measured.bitsPerSample(rival)))
            : "Not measured.",
        lead(gain));
  }

  private static Verdict lead(Estimate gain) {
    if (gain.low() > TIE_DB || gain.high() < -TIE_DB) {
      return positive(gain);
    }
    return gain.low() >= -TIE_DB && gain.high() <= TIE_DB ? Verdict.TIE : Verdict.UNDECIDED;
  }
}
