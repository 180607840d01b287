package backchannel.lab.report;

import static backchannel.lab.report.ExperimentKeys.EBN0;
import static backchannel.lab.report.ExperimentKeys.ESN0;
import static backchannel.lab.report.ExperimentKeys.RHO;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.lab.sweep.CurveKeys;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Chooses the key that each folder's results are drawn against. */
final class XKeys {
  private static final Map<String, String> SNRS =
      Map.of("rho_db", RHO, "esn0_db", ESN0, ESN0, ESN0, "ebn0_db", EBN0, EBN0, EBN0);

  private XKeys() {}

  /** One for each folder. All that run along the forward SNR, or along nothing, share theirs. */
  static List<String> of(List<SavedResults> folders, @Nullable String asked) {
    if (asked != null) {
      Optional<String> snr = Names.match(asked, SNRS.keySet()).map(SNRS::get);
      return folders.stream().map(saved -> snr.orElseGet(() -> spelling(asked, saved))).toList();
    }
    List<String> withCurves =
        folders.stream().flatMap(saved -> along(saved, changing(saved)).stream()).toList();
    List<Optional<String>> own = folders.stream().map(saved -> own(saved, withCurves)).toList();
    String snr = own.contains(Optional.of(ESN0)) && !own.contains(Optional.of(EBN0)) ? ESN0 : EBN0;
    return own.stream()
        .map(key -> key.filter(one -> !ExperimentKeys.isSnr(one)).orElse(snr))
        .toList();
  }

  /** A sweep with one value of each key goes with the curves of the others, if it can. */
  private static Optional<String> own(SavedResults saved, List<String> withCurves) {
    return along(saved, changing(saved))
        .or(() -> along(saved, saved.varied().stream().filter(withCurves::contains).toList()))
        .or(() -> along(saved, saved.varied()));
  }

  private static List<String> changing(SavedResults saved) {
    return saved.varied().stream().filter(saved::changes).toList();
  }

  /**
   * The forward SNR if it is among these keys, by itself or through a level, or else the last whose
   * values are numbers or durations.
   */
  private static Optional<String> along(SavedResults saved, List<String> keys) {
    Optional<String> numeric = Optional.empty();
    for (String key : keys) {
      if (ExperimentKeys.isSnr(key)) {
        return Optional.of(key);
      } else if (key.equals(level(saved))) {
        return Optional.of(EBN0);
      } else if (isNumeric(key, saved)) {
        numeric = Optional.of(key);
      }
    }
    return numeric;
  }

  private static boolean isNumeric(String key, SavedResults saved) {
    return saved.results().stream().noneMatch(one -> Double.isNaN(ExperimentKeys.number(one, key)));
  }

  /** The level or gain that a sweep's curves run along, or else nothing. */
  static String level(SavedResults saved) {
    return CurveKeys.along(saved.varied()).filter(CurveKeys::isLevel).orElse("");
  }

  private static String spelling(String asked, SavedResults saved) {
    List<String> keys =
        saved.results().stream().flatMap(one -> ExperimentKeys.of(one).keySet().stream()).toList();
    String key = Names.match(asked, keys).orElse(asked);
    if (!isNumeric(key, saved)) {
      throw new BadInputException(
          "--x takes rho_db, esn0_db, ebn0_db or a key that is a number in every result, and %s has no number for %s."
              .formatted(saved.name(), Names.quote(asked)));
    }
    return key;
  }
}
