package backchannel.lab.paper;

import static backchannel.lab.paper.CurveSetup.Code.LDPC;
import static backchannel.lab.paper.CurveSetup.Code.LDPC_HALF;
import static backchannel.lab.paper.CurveSetup.Code.LDPC_TWO_THIRDS;
import static backchannel.lab.paper.CurveSetup.Code.TURBO;
import static backchannel.lab.paper.CurveSetup.Code.TURBO_SCALED;
import static backchannel.lab.paper.CurveSetup.openLoop;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Every curve that is simulated. */
final class CurveSetups {
  /** The feedback noises of the curves with two rounds. */
  static final List<Double> NOISES = List.of(0.001, 0.01, 0.1, 1.0);

  private static final double QUIET = 0.001;

  static final Family LDPC_FAMILY =
      family(
          "ldpc",
          "WiMAX LDPC 2304, rate 5/6, min-sum",
          LDPC,
          2.6,
          List.of(0.9, 0.9, 1.1, 1.9),
          1.1);
  static final Family TURBO_FAMILY =
      family(
          "turbo",
          "UMTS turbo 5114, max-log-MAP",
          TURBO,
          0.3,
          List.of(-0.3, -0.3, -0.2, 0.0),
          -0.1);
  static final Family SCALED_FAMILY =
      family(
          "turbo-scaled",
          "UMTS turbo 5114, scaled max-log-MAP",
          TURBO_SCALED,
          0.1,
          List.of(-0.5, -0.5, -0.5, -0.2),
          -0.3);
  static final List<Family> FAMILIES = List.of(LDPC_FAMILY, TURBO_FAMILY, SCALED_FAMILY);

  /** The paper's own rate. Its BPSK leaves Q empty, so QPSK can afford a stronger code. */
  static final Comparison PAPER_RATE =
      new Comparison(
          "ldpc-paper-rate",
          "5/6",
          List.of(LDPC_FAMILY.open, openLoop(LDPC_HALF, "qpsk", 0.7)),
          List.of(LDPC_FAMILY.twoRounds.get(0), LDPC_FAMILY.threeRounds));

  /** Twice that rate, where feedback's gain is real. */
  static final Comparison DOUBLE_RATE =
      new Comparison(
          "ldpc-equal-rate",
          "5/3",
          List.of(
              openLoop(LDPC, "qpsk", 2.6),
              openLoop(LDPC_TWO_THIRDS, "8psk", 3.2),
              openLoop(LDPC_HALF, "16qam", 3.0)),
          List.of(
              new CurveSetup(LDPC, "16qam", 2, QUIET, 2.1),
              new CurveSetup(LDPC, "64qam", 3, QUIET, 1.9),
              new CurveSetup(LDPC, "256qam", 4, QUIET, 1.8)));

  static final List<Comparison> COMPARISONS = List.of(PAPER_RATE, DOUBLE_RATE);

  /**
   * One outer code as the paper uses it: N rounds of 2^N points, so that all carry the same bits.
   *
   * @param twoRounds one for each of {@link #NOISES}
   */
  record Family(
      String name,
      String title,
      CurveSetup open,
      List<CurveSetup> twoRounds,
      CurveSetup threeRounds) {
    List<CurveSetup> all() {
      return Stream.of(List.of(open), twoRounds, List.of(threeRounds))
          .flatMap(List::stream)
          .toList();
    }
  }

  /** Links with feedback, against open-loop links that carry at least as many bits per sample. */
  record Comparison(
      String name, String bitsPerSample, List<CurveSetup> rivals, List<CurveSetup> withFeedback) {
    List<CurveSetup> all() {
      return Stream.concat(rivals.stream(), withFeedback.stream()).toList();
    }
  }

  private CurveSetups() {}

  static List<CurveSetup> all() {
    return Stream.concat(
            FAMILIES.stream().map(Family::all), COMPARISONS.stream().map(Comparison::all))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /** Takes the Eb/N0 in dB at which each curve starts. */
  private static Family family(
      String name,
      String title,
      CurveSetup.Code code,
      double open,
      List<Double> twoRounds,
      double threeRounds) {
    List<CurveSetup> qpsk = new ArrayList<>();
    for (int i = 0; i < NOISES.size(); i++) {
      qpsk.add(new CurveSetup(code, "qpsk", 2, NOISES.get(i), twoRounds.get(i)));
    }
    return new Family(
        name,
        title,
        openLoop(code, "bpsk", open),
        qpsk,
        new CurveSetup(code, "8psk", 3, QUIET, threeRounds));
  }
}
