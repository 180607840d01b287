package backchannel.lab.report;

import static java.util.stream.Collectors.groupingBy;

import backchannel.experiment.DependentDefault;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.LinkDescription;
import backchannel.experiment.result.Result;
import backchannel.lab.sweep.CurveKeys;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Sorts saved results into curves along one key, and names each by what sets it apart. */
final class Curves {
  /** What the points of a curve share. Runs have no source, so that like runs join up. */
  private record Identity(String sweep, Map<String, String> values) {}

  private static final Set<String> MEASURED =
      Set.of("inner.design.esn0_db", "inner.design.noise_variance");

  private static final int MAX_DIGITS = 17;
  private static final String TURN = "stream.turn";
  private static final String SLOT_SYMBOLS = "stream.slot_symbols";

  private final String xKey;
  private final Map<Identity, List<Result>> points = new LinkedHashMap<>();
  private final Map<Identity, Set<String>> sources = new HashMap<>();
  private final Set<String> varied = new HashSet<>();

  /** Whether the user has named the folders. */
  private final boolean labelled;

  private Curves(String xKey, boolean labelled) {
    this.xKey = xKey;
    this.labelled = labelled;
  }

  /** The curves of all these folders, one set for each key that serves as an x axis. */
  static Collection<Curves> of(List<SavedResults> folders, PlotOptions options) {
    List<String> xKeys = XKeys.of(folders, options.x());
    Map<String, Curves> byKey = new LinkedHashMap<>();
    for (int i = 0; i < folders.size(); i++) {
      byKey
          .computeIfAbsent(xKeys.get(i), key -> new Curves(key, !options.labels().isEmpty()))
          .add(folders.get(i));
    }
    return byKey.values();
  }

  private void add(SavedResults saved) {
    varied.addAll(saved.varied());
    List<String> following = new ArrayList<>(defaultsAlongX(saved));
    following.addAll(measuredLive(saved));
    if (ExperimentKeys.isSnr(xKey)) {
      following.addAll(List.of(ExperimentKeys.EBN0, ExperimentKeys.ESN0, XKeys.level(saved)));
    }
    for (Result result : saved.points()) {
      if (result.frames() == 0) {
        continue;
      }
      Map<String, String> values = ExperimentKeys.of(result);
      for (String key : saved.varied()) {
        if (ExperimentKeys.value(result, key).isMissingNode()) {
          values.put(key, Experiments.show(Experiments.valueIn(result.experiment(), key)));
        }
      }
      values.remove(xKey);
      values.keySet().removeAll(following);
      if (saved.isSweep()) {
        values.keySet().removeIf(key -> CurveKeys.isGuess(key, result.experiment()));
      }
      if (values.containsKey("inner.design.measure")) {
        // What was measured follows from the other keys.
        values.keySet().removeIf(key -> MEASURED.contains(key) && !saved.varied().contains(key));
      }
      values
          .keySet()
          .removeIf(
              key ->
                  (key.equals("seed") || key.startsWith("stop.")) && !saved.varied().contains(key));
      if (!saved.varied().contains(SLOT_SYMBOLS)) {
        // Its default follows the header, which grows as the SNR falls.
        values.remove(SLOT_SYMBOLS);
      }
      Result.Turns turns = result.slots().turns();
      if (turns != null && !saved.varied().contains(TURN)) {
        // It is a whole number of those slots.
        values.computeIfPresent(TURN, (key, time) -> turns.forward() + " slots");
      }
      Identity identity = new Identity(saved.isSweep() || labelled ? saved.name() : "", values);
      points.computeIfAbsent(identity, unused -> new ArrayList<>()).add(result);
      sources.computeIfAbsent(identity, unused -> new HashSet<>()).add(saved.name());
    }
  }

  /** A live run stores what it measured as keys, so only those that were varied tell its curve. */
  private static List<String> measuredLive(SavedResults saved) {
    if (saved.results().stream().map(Result::experiment).noneMatch(LinkDescription::anyOutside)) {
      return List.of();
    }
    List<Map<String, String>> all = saved.results().stream().map(ExperimentKeys::of).toList();
    return all.stream()
        .flatMap(values -> values.keySet().stream())
        .distinct()
        .filter(key -> saved.varied().stream().noneMatch(one -> (key + ".").startsWith(one + ".")))
        .filter(key -> all.stream().map(values -> values.get(key)).distinct().count() > 1)
        .toList();
  }

  /** The defaults that may change along a curve, as pilots do where an impairment begins. */
  private List<String> defaultsAlongX(SavedResults saved) {
    if (ExperimentKeys.isSnr(xKey)) {
      return List.of();
    }
    return Stream.of(DependentDefault.values())
        .map(rule -> rule.key)
        .filter(key -> !saved.varied().contains(key))
        .filter(saved::changes)
        .toList();
  }

  String xKey() {
    return xKey;
  }

  /** The main settings that every curve shares, in a few words. */
  String common() {
    if (points.isEmpty()) {
      return "";
    }
    Map<String, String> shared = new LinkedHashMap<>(points.keySet().iterator().next().values);
    for (Identity other : points.keySet()) {
      shared.entrySet().retainAll(other.values.entrySet());
    }
    String forward =
        ExperimentKeys.describe(
            only(shared, Set.of(ExperimentKeys.EBN0, ExperimentKeys.ESN0)), ExperimentKeys.DIGITS);
    return join(ExperimentKeys.describeMain(shared), forward);
  }

  List<ErrorRates.Curve> curves() {
    Map<Identity, String> descriptions = descriptions();
    boolean severalSources = Set.copyOf(sources.values()).size() > 1;
    List<ErrorRates.Curve> curves = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    points.forEach(
        (identity, results) -> {
          String label = descriptions.getOrDefault(identity, "");
          if (label.isEmpty() || severalSources || labelled) {
            Set<String> names = sources.getOrDefault(identity, Set.of());
            String source = names.size() == 1 ? names.iterator().next() : names.size() + " runs";
            label = label.isEmpty() ? source : source + ": " + label;
          }
          curves.add(
              new ErrorRates.Curve(
                  taken.add(label) ? label : label + " (" + (curves.size() + 1) + ")", results));
        });
    return curves;
  }

  /** What sets each curve apart from the others, or from the others of its label. */
  private Map<Identity, String> descriptions() {
    Map<Identity, String> words = new HashMap<>();
    for (List<Identity> rivals :
        points.keySet().stream().collect(groupingBy(one -> labelled ? one.sweep : "")).values()) {
      Set<String> telling = tellingKeys(rivals);
      long distinct = describe(rivals, telling, MAX_DIGITS).stream().distinct().count();
      int digits = ExperimentKeys.DIGITS;
      while (describe(rivals, telling, digits).stream().distinct().count() < distinct) {
        digits++;
      }
      Iterator<String> each = describe(rivals, telling, digits).iterator();
      rivals.forEach(curve -> words.put(curve, each.next()));
    }
    return words;
  }

  private static List<String> describe(List<Identity> curves, Set<String> keys, int digits) {
    return curves.stream()
        .map(one -> ExperimentKeys.describe(only(one.values, keys), digits))
        .toList();
  }

  /** The keys that differ, less those that only follow from another code or another clock. */
  private Set<String> tellingKeys(List<Identity> rivals) {
    Map<String, List<String>> seen = new HashMap<>();
    for (Identity identity : rivals) {
      identity.values.forEach(
          (key, value) -> seen.computeIfAbsent(key, unused -> new ArrayList<>()).add(value));
    }
    Set<String> telling = new HashSet<>();
    seen.forEach(
        (key, values) -> {
          boolean ofACode =
              key.startsWith("outer.")
                  || key.startsWith("harq.")
                  || (key.startsWith("inner.") && !key.startsWith("inner.design."));
          boolean differs =
              Set.copyOf(values).size() > 1 || (!ofACode && values.size() < rivals.size());
          boolean noise =
              key.equals("outer.matrix.text")
                  || (key.startsWith("stream.")
                      && !key.equals("stream.schedule")
                      && !varied.contains(key));
          if (differs && !noise) {
            telling.add(key);
          }
        });
    return telling;
  }

  private static Map<String, String> only(Map<String, String> values, Set<String> keys) {
    Map<String, String> kept = new LinkedHashMap<>(values);
    kept.keySet().retainAll(keys);
    return kept;
  }

  private static String join(String first, String second) {
    return first.isEmpty() || second.isEmpty() ? first + second : first + ", " + second;
  }
}
