package backchannel.lab.plan;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.Key;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.theory.ChanceLove;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.keys.Draft;
import backchannel.phy.design.LinkDesign;
import java.util.ArrayList;
import java.util.List;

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

  /**
   * Each code at each of its rates, with its other keys at their defaults. BPSK is left out, since
   * QPSK needs the same Eb/N0 and carries twice the bits.
   */
  static List<CodedModulation> all(Catalog catalog) {
    List<CodedModulation> schemes = new ArrayList<>();
    for (OuterCodeProvider provider : catalog.outerCodes()) {
      Draft draft = Draft.empty().set("outer.code", provider.name()).set("inner.rounds", "1");
      List<String> rates =
          provider.keys().stream()
              .filter(key -> key.name().equals("rate"))
              .map(Key::choices)
              .flatMap(List::stream)
              .toList();
      if (rates.isEmpty()) {
        add(provider.name(), draft, catalog, schemes);
      }
      for (String rate : rates) {
        add(provider.name() + " " + rate, draft.set("outer.rate", rate), catalog, schemes);
      }
    }
    return schemes;
  }

  private static void add(
      String code, Draft draft, Catalog catalog, List<CodedModulation> schemes) {
    LinkDesign link;
    try {
      link = LinkDesign.of(draft.resolve(catalog));
    } catch (BadInputException needsMoreKeys) {
      return;
    }
    for (Modulation modulation : Modulation.values()) {
      if (modulation != Modulation.BPSK) {
        Draft paired = draft.set("modulation", modulation.label());
        schemes.add(
            new CodedModulation(code, paired, link.with(paired.resolve(catalog).inProcess())));
      }
    }
  }

  Modulation modulation() {
    return openLoop.experiment().modulation();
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
