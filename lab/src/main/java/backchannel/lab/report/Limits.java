package backchannel.lab.report;

import backchannel.coding.theory.Decibels;
import backchannel.coding.theory.OpenLoopLimit;
import backchannel.coding.theory.Shannon;
import backchannel.experiment.result.Result;
import backchannel.lab.report.Series.Point;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Shannon's limit and the open-loop one, for the rates of some results, along an x axis. */
final class Limits {
  /** The open-loop limit is drawn down to an error rate of 10^−12, with so many points a decade. */
  private static final int DECADES = 12;

  private static final int POINTS_A_DECADE = 4;

  /** For fewer bits the approximation is no limit: plain codes do several dB better. */
  private static final int MIN_BITS = 16;

  private final String xKey;
  private final boolean alongRho;
  private final List<Result> results;

  Limits(String xKey, List<Result> results) {
    this.xKey = xKey;
    alongRho = xKey.equals(ExperimentKeys.RHO);
    this.results = results.stream().filter(this::appliesTo).toList();
  }

  /** HARQ and variable length have no one rate, so only their goodput can stand beside a limit. */
  boolean appliesTo(Result result) {
    return ExperimentKeys.isSnr(xKey)
        && result.harq() == null
        && result.slots().stopSignal() == null;
  }

  /** Along ρ only the values that are used count, in pairs: neither silence nor BPSK's empty Q. */
  private double bitsPerSample(Result result) {
    return alongRho ? Decibels.fromDb(result.rhoDb() - result.ebn0Db()) : result.bitsPerSample();
  }

  /** The result's rate, in words. */
  String rate(Result result) {
    String bits = Text.number(bitsPerSample(result) / (alongRho ? 2 : 1));
    return bits + (bits.equals("1") ? " bit/" : " bits/") + (alongRho ? "real value" : "sample");
  }

  private double onAxis(double ebn0Db, Result result) {
    return ebn0Db + (xKey.equals(ExperimentKeys.EBN0) ? 0 : Decibels.toDb(bitsPerSample(result)));
  }

  List<Plot.Limit> shannon() {
    Map<String, Plot.Limit> byLabel = new LinkedHashMap<>();
    for (Result result : results) {
      String label = "Shannon, " + rate(result);
      double ebn0Db = alongRho ? Shannon.ebn0Db(bitsPerSample(result)) : result.shannonEbn0Db();
      byLabel.put(label, new Plot.Limit(label, onAxis(ebn0Db, result)));
    }
    return List.copyOf(byLabel.values());
  }

  /** For messages of so many bits; 0 if that is not known. */
  List<Series> openLoop(ToLongFunction<Result> messageBits) {
    Map<String, Series> byLabel = new LinkedHashMap<>();
    for (Result result : results) {
      long bits = messageBits.applyAsLong(result);
      if (bits >= MIN_BITS) {
        byLabel.computeIfAbsent(
            "Open-loop limit (normal approximation), " + bits + " bits at " + rate(result),
            label -> Series.curve(label, openLoopPoints(bits, result)));
      }
    }
    return byLabel.values().stream().filter(limit -> !limit.points().isEmpty()).toList();
  }

  private List<Point> openLoopPoints(long bits, Result result) {
    OpenLoopLimit limit = new OpenLoopLimit((double) bits, bitsPerSample(result));
    return IntStream.rangeClosed(1, DECADES * POINTS_A_DECADE)
        .mapToDouble(step -> StrictMath.pow(10, -(double) step / POINTS_A_DECADE))
        .mapToObj(rate -> new Point(onAxis(limit.ebn0Db(rate), result), rate))
        .filter(point -> Double.isFinite(point.x()))
        .toList();
  }
}
