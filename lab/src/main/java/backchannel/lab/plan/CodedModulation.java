package backchannel.lab.plan;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.OuterCode;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.theory.ChanceLove;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.keys.Draft;
import backchannel.lab.theory.Bisection;
import backchannel.phy.design.LinkDesign;
import java.util.Objects;
import java.util.Optional;

/**
 * An outer code with a modulation.
 *
 * @param code the code's name, and its rate if it has a choice of them
 * @param openLoop their link with one round
 */
record CodedModulation(String code, Draft draft, LinkDesign openLoop) {
  /** A round more, with its latency, must save at least this much. */
  private static final double WORTHWHILE_DB = 0.002;

  /** A number of rounds, and the Eb/N0 that it needs. */
  record Rounds(int count, double ebn0Db) {}

  /** Nothing, if the draft needs more keys or describes no code. */
  static Optional<CodedModulation> of(String code, Draft draft, Catalog catalog) {
    try {
      return Optional.of(
          new CodedModulation(code, draft, LinkDesign.of(draft.resolve(catalog).inProcess())));
    } catch (BadInputException noSuchCode) {
      return Optional.empty();
    }
  }

  /** Nothing, if the code cannot go with that modulation. */
  Optional<CodedModulation> with(Modulation modulation, Catalog catalog) {
    Draft paired = draft.set("modulation", modulation.label());
    try {
      return Optional.of(
          new CodedModulation(code, paired, openLoop.with(paired.resolve(catalog).inProcess())));
    } catch (BadInputException unsuited) {
      return Optional.empty();
    }
  }

  OuterCode outer() {
    return openLoop.air().frames().outer();
  }

  double codeRate() {
    return (double) outer().infoBits() / outer().length();
  }

  Modulation modulation() {
    return Objects.requireNonNull(openLoop.experiment().modulation());
  }

  double infoBitsPerSymbol() {
    return openLoop.budget().bitsPerSample();
  }

  /** The best of 1 to {@code most} rounds, if the inner code must deliver this SNR. */
  Rounds best(double snrDb, int most, double sigma2) {
    Rounds best = new Rounds(1, ebn0Db(snrDb, 1, sigma2));
    for (int count = 2; count <= most; count++) {
      double ebn0Db = ebn0Db(snrDb, count, sigma2);
      if (ebn0Db < best.ebn0Db - WORTHWHILE_DB) {
        best = new Rounds(count, ebn0Db);
      }
    }
    return best;
  }

  double ebn0Db(double snrDb, int rounds, double sigma2) {
    double snr = Decibels.fromDb(snrDb);
    // Feedback does no worse than repetition, and no better than (1 + ρ)^N − 1.
    double least = Decibels.toDb(StrictMath.pow(1 + snr, 1.0 / rounds) - 1);
    double esn0Db =
        Bisection.solve(
            db ->
                ChanceLove.optimal(rounds, new ChannelQuality(Decibels.fromDb(db), sigma2)).snr()
                    >= snr,
            least,
            Decibels.toDb(snr / rounds),
            1e-4);
    return esn0Db - Decibels.toDb(infoBitsPerSymbol() / rounds);
  }
}
