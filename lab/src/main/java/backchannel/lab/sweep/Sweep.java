package backchannel.lab.sweep;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.text.Names;
import backchannel.emulator.channel.ChannelEmulator;
import backchannel.experiment.DependentDefault;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkSetting;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.keys.Experiments;
import backchannel.lab.local.InProcessRun;
import backchannel.phy.design.LinkDesign;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The points of a sweep, all checked, and the curves that they form. Immutable. */
public final class Sweep {
  public static final int MOST_POINTS = 2000;

  /** Where a point stops if the experiment names no stop. */
  public static final Experiment.Stop DEFAULT_STOP = Experiment.Stop.after(100_000).orErrors(100);

  /** Each point's result holds its whole experiment, with any matrix in it. */
  private static final long MOST_CHARACTERS = 64L << 20;

  private static final Set<String> SNR_KEYS = Set.of("forward.ebn0db", "forward.esn0db");
  private static final Set<String> LIVE_KEYS = Set.of("stream.clock", "stream.transport");

  private final List<String> varied;
  private final List<Point> points;
  private final boolean curvesStop;

  private Sweep(List<String> varied, List<Point> points, boolean curvesStop) {
    this.varied = List.copyOf(varied);
    this.points = List.copyOf(points);
    this.curvesStop = curvesStop;
  }

  /**
   * Every combination of the axes' values. Curves run along the forward SNR; if that is not varied,
   * each point is a curve of its own.
   *
   * @param stored the experiments of the sweep to resume, which supply the keys that are not given
   */
  public static Sweep of(Draft draft, Catalog catalog, List<Axis> axes, List<JsonNode> stored) {
    try {
      return over(stored, draft, catalog, axes);
    } catch (BadInputException e) {
      if (stored.isEmpty()) {
        throw e;
      }
      // The user's keys are wrong by themselves, or are those of a different sweep.
      return over(List.of(), draft, catalog, axes);
    }
  }

  private static Sweep over(List<JsonNode> stored, Draft draft, Catalog catalog, List<Axis> axes) {
    int combinations = countCombinations(axes);
    JsonNode shared = stored.stream().reduce(Sweep::shared).orElse(Json.MAPPER.createObjectNode());
    Map<List<String>, List<Experiment>> curves = new LinkedHashMap<>();
    Map<Experiment, Draft> drafts = new HashMap<>();
    for (int combination = 0; combination < combinations; combination++) {
      Draft point = draft;
      List<String> curve = new ArrayList<>();
      int stride = combinations;
      for (Axis axis : axes) {
        stride /= axis.values().size();
        String value = axis.values().get(combination / stride % axis.values().size());
        point = point.set(axis.key(), value);
        curve.add(isSnr(axis.key()) ? "" : value);
      }
      Experiment experiment = resolve(point, shared, catalog);
      // Ranges that overlap name some points twice.
      if (drafts.putIfAbsent(experiment, point) == null) {
        curves.computeIfAbsent(curve, unused -> new ArrayList<>()).add(experiment);
      }
    }
    // Only their order tells which stored point each one is.
    Iterator<JsonNode> own = stored.iterator();
    for (List<Experiment> curve : curves.values()) {
      curve.sort(Comparator.comparingDouble(point -> LinkSetting.of(point).forwardDb()));
      curve.replaceAll(
          point ->
              own.hasNext()
                  ? resolve(Objects.requireNonNull(drafts.get(point)), own.next(), catalog)
                  : point);
    }
    List<Point> points = points(List.copyOf(curves.values()));
    return new Sweep(
        axes.stream().map(axis -> spelling(axis.key(), points)).toList(), points, true);
  }

  private static Experiment resolve(Draft point, JsonNode stored, Catalog catalog) {
    ObjectNode keys = stored.deepCopy();
    // Every sweep stores the virtual clock, which would refuse a file's stream.transport: udp.
    keys.withObjectProperty("stream").remove("clock");
    Experiment experiment = point.over(keys).resolve(catalog, DEFAULT_STOP);
    // With no Doppler each shard draws its own fading, so there is no one channel to measure.
    boolean drawn =
        experiment.directions().values().stream()
            .map(way -> way.impairments().fading())
            .anyMatch(fading -> fading != null && fading.dopplerHz() == 0);
    if (drawn && experiment.defaulted().contains(DependentDefault.MEASURE)) {
      experiment = experiment.with(DependentDefault.MEASURE.key, false);
    }
    return experiment.inProcess();
  }

  /** The keys that have the same value in both. */
  private static JsonNode shared(JsonNode one, JsonNode other) {
    ObjectNode both = Json.MAPPER.createObjectNode();
    one.forEachEntry(
        (key, value) -> {
          if (value.isObject() || value.equals(other.get(key))) {
            both.set(key, value.isObject() ? shared(value, other.path(key)) : value);
          }
        });
    return both;
  }

  /**
   * These curves, each in rising SNR.
   *
   * @param varied the dotted keys that tell the points apart
   */
  public static Sweep ofCurves(List<String> varied, List<List<Experiment>> curves) {
    return new Sweep(varied, points(curves), true);
  }

  /** The same, but a curve goes on after a point with no errors. */
  public Sweep withEveryPoint() {
    return new Sweep(varied, points, false);
  }

  static boolean isSnr(String key) {
    return SNR_KEYS.contains(Names.fold(key));
  }

  private static int countCombinations(List<Axis> axes) {
    Set<String> keys = new HashSet<>();
    double combinations = 1;
    for (Axis axis : axes) {
      String key = Names.fold(axis.key());
      if (!keys.add(key)) {
        throw new BadInputException(
            "--vary names " + Names.quote(axis.key()) + " twice; give all its values in one list.");
      }
      if (LIVE_KEYS.contains(key)) {
        throw new BadInputException(
            "A sweep runs in one process on the virtual clock, so it cannot vary "
                + axis.key()
                + "; use 'run' for each value.");
      }
      combinations *= axis.values().size();
    }
    if (combinations > MOST_POINTS) {
      throw new BadInputException(
          String.format(
              "The values of --vary make %.0f points, and a sweep may have %d.",
              combinations, MOST_POINTS));
    }
    return (int) combinations;
  }

  private static List<Point> points(List<List<Experiment>> curves) {
    List<Point> points = new ArrayList<>();
    Map<Experiment.Outer, LinkDesign> byOuterCode = new HashMap<>();
    long characters = 0;
    for (int curve = 0; curve < curves.size(); curve++) {
      for (Experiment given : curves.get(curve)) {
        if (given.outsideMedia() > 0) {
          throw new BadInputException(
              "A sweep runs many links at once, so it cannot use medium: zmq; use 'run'.");
        }
        Experiment experiment = given.inProcess();
        LinkDesign link =
            byOuterCode
                .computeIfAbsent(experiment.outer(), unused -> LinkDesign.of(experiment))
                .with(experiment);
        ChannelEmulator.check(link.experiment(), true);
        if (experiment.inner().design().awaitsMeasurement()
            && link.framesPerFade() == Long.MAX_VALUE) {
          throw new BadInputException(
              "With no Doppler frequency each shard draws its own fading, so inner.design.measure has no one channel to measure; use 'run', or leave it out.");
        }
        String failure = null;
        try {
          link = InProcessRun.designed(link);
        } catch (RuntimeException e) {
          failure = Failures.explain(e);
        }
        JsonNode json = Experiments.toJson(link.experiment());
        characters += Json.compact(json).length();
        if (characters > MOST_CHARACTERS) {
          throw new BadInputException(
              "Each point's result holds its code's files, which puts this sweep over the limit of 64 MiB; split it into sweeps of at most "
                  + points.size()
                  + " points.");
        }
        points.add(new Point(link, json, curve, failure));
      }
    }
    return points;
  }

  /** The key as results spell it. */
  private static String spelling(String typed, List<Point> points) {
    for (Point point : points) {
      JsonNode node = point.experiment();
      List<String> path = new ArrayList<>();
      for (String part : typed.split("\\.", -1)) {
        List<String> names = node.properties().stream().map(Map.Entry::getKey).toList();
        String name = Names.match(part, names).orElse(part);
        path.add(name);
        node = node.path(name);
      }
      if (!node.isMissingNode()) {
        return String.join(".", path);
      }
    }
    throw new BadInputException(
        "--vary "
            + Names.quote(typed)
            + " has no effect, since the key is in force at no point; a later --vary may replace it.");
  }

  /** The dotted keys that tell the points apart. */
  public List<String> varied() {
    return varied;
  }

  /** Each point's experiment, in its canonical form. */
  public List<JsonNode> experiments() {
    return points.stream().map(Point::experiment).toList();
  }

  List<Point> points() {
    return points;
  }

  /** Whether this point is skipped if the one before it has no errors. */
  boolean follows(int point) {
    return curvesStop && point > 0 && points.get(point).curve() == points.get(point - 1).curve();
  }
}
