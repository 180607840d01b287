package backchannel.lab.report;

import static backchannel.experiment.LinkDirection.FEEDBACK;
import static backchannel.experiment.LinkDirection.FORWARD;
import static backchannel.lab.report.Text.count;
import static backchannel.lab.report.Text.hundredths;
import static backchannel.lab.report.Text.number;

import backchannel.coding.theory.Decibels;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Goodput;
import backchannel.experiment.result.LinkDescription;
import backchannel.experiment.result.OperatingPoint;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Tuning;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of a report. */
final class Tables {
  /** A table leaves it out unless it applies to one of its results. */
  private record Measure(String name, Function<Result, String> text, Predicate<Result> applies) {
    Measure(String name, Function<Result, String> text) {
      this(name, text, result -> true);
    }
  }

  /** What both runs and the points of sweeps show. */
  private static final List<Measure> COMMON =
      List.of(
          new Measure("Eb/N0 (dB)", Tables::ebn0),
          new Measure("ρ (dB)", r -> hundredths(r.operatingPoint().rhoDb())),
          new Measure("Bits per sample, as sent", r -> number(r.operatingPoint().bitsPerSample())),
          new Measure(
              "Goodput (bits per sample)", r -> number(ofGoodput(r, Goodput::bitsPerSample))),
          new Measure("Its gap to Shannon (dB)", r -> hundredths(ofGoodput(r, Goodput::gapDb))),
          new Measure("Frames", r -> count(r.frames())),
          new Measure("Frame errors", r -> count(r.frameErrors())),
          new Measure("FER (95% interval)", r -> rate(r.fer(), r.ferInterval())),
          new Measure("BER (95% interval)", r -> rate(r.ber(), r.berInterval())),
          new Measure(
              "Frames disturbed / in error",
              r -> counts(r.count(Count.FRAMES_DISTURBED), r.count(Count.DISTURBED_FRAME_ERRORS))),
          new Measure(
              "SNR measured / predicted (dB)",
              r -> db(r.inner().snrMeasured()) + " / " + db(r.inner().snrPredicted()),
              r -> !r.link().onBlocks()),
          new Measure(
              "Block errors / blocks",
              r -> count(r.inner().blockErrors()) + " / " + count(r.inner().blocks()),
              r -> r.link().onBlocks()),
          new Measure(
              "BLER (95% interval)",
              r -> rate(r.inner().blockErrorRate(), r.inner().blockErrorInterval()),
              r -> r.link().onBlocks()),
          new Measure(
              "Block error rate predicted",
              r -> number(r.inner().blockErrorRatePredicted()),
              r -> r.link().onBlocks()),
          new Measure(
              "Mean length (channel uses)",
              r -> number(r.inner().meanLength()),
              r -> r.slots().stopSignal() != null),
          new Measure(
              "Stop signals / feedback values for each use",
              r ->
                  Objects.requireNonNullElse(r.slots().stopSignal(), Text.ABSENT)
                      + " / "
                      + number(r.measured().feedbackUsesRatio()),
              r -> r.slots().stopSignal() != null),
          new Measure(
              "Frames by transmissions",
              r ->
                  r.harq() == null
                      ? Text.ABSENT
                      : r.harq().framesByTransmissions().stream()
                          .map(Text::count)
                          .collect(Collectors.joining(" / ")),
              r -> r.harq() != null),
          new Measure("Mean iterations", r -> number(r.outer().meanIterations())),
          new Measure(
              "Feedback noise σ², measured",
              r -> number(r.measured().feedbackNoiseVariance()),
              r -> LinkDescription.anyOutside(r.experiment())),
          new Measure(
              "Occupied bandwidth out / back (kHz)",
              r ->
                  number(SpectrumPlots.bandwidthHz(r, FORWARD), 1e3)
                      + " / "
                      + number(SpectrumPlots.bandwidthHz(r, FEEDBACK), 1e3),
              r -> SpectrumPlots.bandwidthHz(r, FORWARD) != null));

  private static final List<Measure> OF_RUNS =
      List.of(
          new Measure(
              "Gain over repetition (dB)",
              r -> hundredths(r.inner().gainDb()),
              r -> !r.link().onBlocks()),
          new Measure("Power sent / allowed", r -> number(r.inner().powerRatio())),
          new Measure(
              "Power sent back / an echo's", r -> number(r.measured().feedbackPowerRatio())),
          new Measure(
              "Slots sent again / idle",
              r -> count(r.count(Count.RESENT)) + " / " + count(r.slots().idle())),
          new Measure(
              "Half duplex: slots out / back / silent in a cycle",
              Tables::turns,
              r -> r.slots().turns() != null),
          new Measure(
              "Frames late / dropped",
              r -> counts(r.count(Count.FRAMES_LATE), r.count(Count.FRAMES_DROPPED))),
          new Measure(
              "Slots sent / sent late / lost",
              r ->
                  counts(r.count(Count.SENT), r.count(Count.SENT_LATE))
                      + " / "
                      + count(r.count(Count.FORWARD_LOST))),
          new Measure(
              "Feedback late / lost",
              r -> counts(r.count(Count.FEEDBACK_LATE), r.count(Count.FEEDBACK_LOST))),
          new Measure(
              "Loop latency, with no emulated air time, p50 / p99 / max (ms)",
              r -> latency(r.latencyUs().loop())),
          new Measure("Frame latency p50 / p99 / max (ms)", r -> latency(r.latencyUs().frame())),
          new Measure("Clock uncertainty (ms)", r -> number(r.latencyUs().clockUncertainty(), 1e3)),
          new Measure("Samples (MS/s)", r -> number(r.throughput().samplesPerS(), 1e6)),
          new Measure(
              "Goodput (Mb/s)",
              r -> number(r.live() ? r.userBitsPerS() : r.throughput().goodputBitsPerS(), 1e6)),
          new Measure(
              "Frames that came out right, padding included (Mb/s)",
              r -> number(r.throughput().goodputBitsPerS(), 1e6),
              Result::live),
          new Measure("Clock", r -> ExperimentKeys.value(r, "stream.clock").asText()),
          new Measure(
              "Hosts",
              r ->
                  r.processes().values().stream()
                      .map(Result.Process::host)
                      .distinct()
                      .collect(Collectors.joining(", "))),
          new Measure("Started", r -> String.valueOf(r.environment().startTime())),
          new Measure("Version", r -> version(r.environment())));

  private static final List<Measure> OF_TRAFFIC =
      List.of(
          new Measure("Bytes through the pipe", Tables::pipe, r -> r.pipe() != null),
          new Measure(
              "Its acknowledgements use",
              r -> r.pipe() == null ? Text.ABSENT : "the " + r.pipe().acknowledgements(),
              r -> r.pipe() != null),
          ofDatagrams("Datagrams offered", t -> count(t.offered())),
          ofDatagrams("Delivered", t -> count(t.delivered())),
          ofDatagrams("Lost on the air", t -> count(t.lost())),
          ofDatagrams("Dropped from the queue", t -> count(t.dropped())),
          ofDatagrams("Still on their way", t -> count(t.inFlight())),
          ofDatagrams("Offered (kb/s)", t -> number(t.offeredBitsPerS(), 1e3)),
          new Measure("Goodput (kb/s)", r -> number(r.userBitsPerS(), 1e3)),
          ofDatagrams("The link's rate (kb/s)", t -> number(t.maxBitsPerS(), 1e3)),
          ofDatagrams("Delay p50 / p99 / max (ms)", t -> latency(t.delayUs())));

  private Tables() {}

  private static String turns(Result result) {
    Result.Turns turns = result.slots().turns();
    return turns == null
        ? Text.ABSENT
        : counts(turns.forward(), turns.feedback())
            + " / "
            + count((long) turns.cycle() - turns.forward() - turns.feedback());
  }

  private static String pipe(Result result) {
    Result.Pipe pipe = result.pipe();
    return pipe == null
        ? Text.ABSENT
        : count(pipe.bytes())
            + (pipe.sha256() == null ? ", not the whole stream" : ", the whole stream");
  }

  private static Measure ofDatagrams(String name, Function<Result.Traffic, String> text) {
    return new Measure(
        name,
        r -> r.traffic() == null ? Text.ABSENT : text.apply(r.traffic()),
        r -> r.traffic() != null);
  }

  /** Adds a table with a column for each run. */
  static void addRuns(Page page, List<SavedResults> runs) {
    List<Result> results = resultsOf(runs);
    List<Measure> measures = new ArrayList<>();
    measures.add(new Measure("Experiment", r -> ExperimentKeys.describeMain(ExperimentKeys.of(r))));
    for (String key : ExperimentKeys.differing(results)) {
      measures.add(
          new Measure(
              key,
              r -> ExperimentKeys.shorten(ExperimentKeys.of(r).getOrDefault(key, Text.ABSENT))));
    }
    measures.add(new Measure("Status", r -> r.status().name().toLowerCase(Locale.ROOT)));
    measures.addAll(applying(COMMON, results));
    measures.addAll(applying(OF_RUNS, results));
    addColumns(page, runs, measures);
  }

  /** The same for the traffic of runs that carried datagrams or a pipe. */
  static void addTraffic(Page page, List<SavedResults> runs) {
    addColumns(page, runs, applying(OF_TRAFFIC, resultsOf(runs)));
  }

  private static List<Result> resultsOf(List<SavedResults> runs) {
    return runs.stream().map(run -> run.results().get(0)).toList();
  }

  private static void addColumns(Page page, List<SavedResults> runs, List<Measure> measures) {
    List<String> header = new ArrayList<>(List.of(""));
    runs.forEach(run -> header.add(run.name()));
    List<Result> results = resultsOf(runs);
    List<List<String>> rows = new ArrayList<>();
    for (Measure measure : measures) {
      rows.add(Stream.concat(Stream.of(measure.name), results.stream().map(measure.text)).toList());
    }
    page.table(header, rows);
  }

  private static List<Measure> applying(List<Measure> measures, List<Result> results) {
    return measures.stream().filter(measure -> results.stream().anyMatch(measure.applies)).toList();
  }

  private static @Nullable Double ofGoodput(
      Result result, Function<Goodput, @Nullable Double> figure) {
    Goodput goodput = result.goodput();
    return goodput == null ? null : figure.apply(goodput);
  }

  private static String ebn0(Result result) {
    OperatingPoint point = result.operatingPoint();
    String nominal = hundredths(result.ebn0Db());
    if (!point.measured()) {
      return nominal;
    }
    boolean differs = result.measured().replacesNominal();
    return hundredths(point.ebn0Db()) + " measured" + (differs ? ", not " + nominal : "");
  }

  private static String version(Result.Environment build) {
    return build.version() + (build.commit() == null ? "" : ", " + build.commit());
  }

  /** Adds a table with a row for each setting of a tuned run. */
  static void addSettings(Page page, Result run) {
    List<Measure> measures = applying(COMMON, List.of(run));
    List<String> header = new ArrayList<>(List.of("Setting"));
    measures.forEach(measure -> header.add(measure.name));
    List<List<String>> rows = new ArrayList<>();
    for (Tuning.Setting setting : run.mixedSettings()) {
      Result alone = setting.within(run);
      List<String> row = new ArrayList<>(List.of(setting.describe()));
      measures.forEach(measure -> row.add(measure.text.apply(alone)));
      rows.add(row);
    }
    page.table(header, rows);
  }

  /** Adds a table with a row for each point of the sweep. */
  static void addSweep(Page page, SavedResults sweep) {
    List<String> keys =
        sweep.varied().stream().filter(key -> !key.equals(ExperimentKeys.EBN0)).toList();
    List<Measure> measures = applying(COMMON, sweep.results());
    List<String> header = new ArrayList<>(keys);
    measures.forEach(measure -> header.add(measure.name));
    List<List<String>> rows = new ArrayList<>();
    for (Result point : sweep.results()) {
      List<String> row = new ArrayList<>();
      for (String key : keys) {
        row.add(shown(Experiments.valueIn(point.experiment(), key)));
      }
      measures.forEach(measure -> row.add(measure.text.apply(point)));
      rows.add(row);
    }
    page.table(header, rows);
  }

  /** Adds a table of the sweep's points that failed, if any did. */
  static void addFailed(Page page, SavedResults sweep) {
    List<List<String>> rows = new ArrayList<>();
    for (JsonNode point : sweep.failed()) {
      Stream<String> values =
          sweep.varied().stream().map(key -> shown(point.path("values").path(key)));
      rows.add(Stream.concat(values, Stream.of(point.path("error").asText())).toList());
    }
    if (!rows.isEmpty()) {
      page.table(Stream.concat(sweep.varied().stream(), Stream.of("Failed")).toList(), rows);
    }
  }

  private static String shown(JsonNode value) {
    return ExperimentKeys.shorten(Experiments.show(value));
  }

  private static String rate(@Nullable Double rate, @Nullable List<Double> interval) {
    return rate == null || interval == null || interval.size() != 2
        ? number(rate)
        : number(rate) + " (" + number(interval.get(0)) + " to " + number(interval.get(1)) + ")";
  }

  private static String counts(long first, long second) {
    return count(first) + " / " + count(second);
  }

  private static String db(@Nullable Double ratio) {
    return hundredths(ratio == null ? null : Decibels.toDb(ratio));
  }

  private static String latency(Result.Percentiles us) {
    return us.p50() == null
        ? Text.ABSENT
        : String.join(" / ", number(us.p50(), 1e3), number(us.p99(), 1e3), number(us.max(), 1e3));
  }
}
