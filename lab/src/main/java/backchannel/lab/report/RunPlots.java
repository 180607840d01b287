package backchannel.lab.report;

import backchannel.coding.theory.Decibels;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Tuning;
import backchannel.lab.report.Series.Point;
import backchannel.lab.report.Timeline.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * The plots that only runs have: the power of each round, the channel's response, latency by
 * percentile, and the timeline.
 */
final class RunPlots {
  private static final Axis TIME = Axis.linear("time_s", "Time (s)").from(0);
  private static final Axis LATENCY = Axis.linear("latency_ms", "Latency (ms)").from(0);

  private static final int RESPONSE_STEPS = 200;

  private RunPlots() {}

  /** Adds a line for each run of a scheme on blocks of bits. */
  static void addPowers(Page page, List<SavedResults> runs) {
    List<Series> series = new ArrayList<>();
    for (SavedResults run : runs) {
      Result result = run.results().get(0);
      List<Double> powers = result.inner().powerByRound();
      if (result.link().onBlocks() && powers != null) {
        series.add(
            Series.measured(
                run.name(),
                IntStream.range(0, powers.size())
                    .mapToObj(round -> new Point(round + 1, powers.get(round)))
                    .toList()));
      }
    }
    if (!series.isEmpty()) {
      page.heading("Power")
          .plot(
              new Plot(
                  "power-by-round",
                  "Power of each round",
                  Axis.linear("round", "Round"),
                  Axis.linear("power", "Mean power of a value").from(0),
                  series),
              "The mean over all the values may be 1.");
    }
  }

  /** Adds a line for each direction whose equaliser has estimated it. */
  static void addResponses(Page page, List<SavedResults> runs) {
    List<Series> series = new ArrayList<>();
    for (SavedResults run : runs) {
      Result.Radio radio = run.results().get(0).radio();
      String prefix = runs.size() == 1 ? "" : run.name() + ": ";
      // A result that was cut down by hand may lack any section.
      if (radio != null && radio.forward() != null && radio.feedback() != null) {
        addResponse(series, prefix + "forward", radio.forward().equalizer());
        addResponse(series, prefix + "feedback", radio.feedback().equalizer());
      }
    }
    if (!series.isEmpty()) {
      page.heading("Echoes")
          .plot(
              new Plot(
                  "response",
                  "The channel, as the equaliser last estimated it",
                  Axis.linear("frequency", "Frequency over the symbol rate").from(-0.5).to(0.5),
                  Axis.linear("gain_db", "Gain over the mean (dB)"),
                  series),
              "After the matched filter, at one sample a symbol.");
    }
  }

  private static void addResponse(
      List<Series> series, String label, Result.@Nullable Equalizer equalizer) {
    List<List<Double>> taps = equalizer == null ? null : equalizer.response();
    if (taps == null || taps.stream().anyMatch(tap -> tap.size() != 2)) {
      return;
    }
    List<Point> points = new ArrayList<>();
    for (int step = 0; step <= RESPONSE_STEPS; step++) {
      double frequency = (double) step / RESPONSE_STEPS - 0.5;
      Complex sum = Complex.ZERO;
      for (int tap = 0; tap < taps.size(); tap++) {
        sum =
            sum.add(
                new Complex(taps.get(tap).get(0), taps.get(tap).get(1))
                    .multiply(new Complex(0, -2 * Math.PI * frequency * tap).exp()));
      }
      points.add(new Point(frequency, 2 * Decibels.toDb(sum.abs())));
    }
    series.add(Series.curve(label, points));
  }

  /** Adds one plot for each of the two latencies, with a line for each run that measured it. */
  static void addLatency(Page page, List<SavedResults> runs) {
    List<Series> loop = new ArrayList<>();
    List<Series> frame = new ArrayList<>();
    for (SavedResults run : runs) {
      addPercentiles(loop, run, "loop_us");
      addPercentiles(frame, run, "frame_us");
    }
    if (!loop.isEmpty() || !frame.isEmpty()) {
      page.heading("Latency");
    }
    if (!loop.isEmpty()) {
      page.plot(
          new Plot("loop-latency", "Loop latency", Axis.percentile(), LATENCY, loop),
          "From when a slot is due to leave until its feedback is back, with the emulated delays. Only through radios has it any air time.");
    }
    if (!frame.isEmpty()) {
      page.plot(
          new Plot("frame-latency", "Frame latency", Axis.percentile(), LATENCY, frame),
          "From when a frame's first slot is due until the frame is decoded, with the air time of every slot.");
    }
  }

  private static void addPercentiles(List<Series> series, SavedResults run, String column) {
    List<Point> points = new ArrayList<>();
    NumberTable.read(
        run.folder().resolve("latency.csv"),
        List.of("percentile", column),
        row -> {
          if (!Double.isNaN(row[1])) {
            points.add(new Point(row[0], row[1] / 1000));
          }
        });
    if (!points.isEmpty()) {
      series.add(Series.curve(run.name(), points));
    }
  }

  /** Adds the run's plots against time, with {@code suffix} after the names of their files. */
  static void addTimeline(Page page, SavedResults run, String suffix) {
    Timeline timeline = new Timeline(run.folder().resolve("timeline.csv"));
    List<Series> snr = timeline.values(1, Column.SNR);
    if (!snr.isEmpty()) {
      List<Point> predicted = predicted(run.results().get(0), snr.get(0).points());
      if (!predicted.isEmpty()) {
        snr.add(Series.curve("Predicted", predicted));
      }
      page.plot(
          new Plot(
              "snr-timeline" + suffix,
              "SNR after the inner code",
              TIME,
              Axis.linear("snr_db", "SNR (dB)"),
              snr),
          timeline.resolution());
    }
    List<Series> latency =
        timeline.values(
            1e-3, Column.LOOP_MEDIAN, Column.LOOP_MAX, Column.FRAME_MEDIAN, Column.FRAME_MAX);
    if (!latency.isEmpty()) {
      page.plot(
          new Plot("latency-timeline" + suffix, "Latency", TIME, LATENCY, latency),
          timeline.resolution());
    }
    List<Series> totals = timeline.totals();
    if (!totals.isEmpty()) {
      page.plot(
          new Plot(
              "faults-timeline" + suffix,
              "Errors, and late or lost slots",
              TIME,
              Axis.linear("total", "Count so far").from(0),
              totals),
          "Counts that stayed at 0 are left out.");
    }
  }

  /** The predicted SNR at the times of those points. It steps where the setting was changed. */
  private static List<Point> predicted(Result run, List<Point> measured) {
    NavigableMap<Double, Result.Inner> from = new TreeMap<>();
    for (Tuning.Setting setting : run.mixedSettings()) {
      setting.visits().forEach(visit -> from.put(visit.timeS(), setting.inner()));
    }
    List<Point> points = new ArrayList<>();
    for (Point point : measured) {
      // A row stands for the 100 ms that follow its time.
      Map.Entry<Double, Result.Inner> visit = from.floorEntry(point.x() + 0.05);
      Double snr = (visit == null ? run.inner() : visit.getValue()).snrPredicted();
      if (snr != null) {
        points.add(new Point(point.x(), Decibels.toDb(snr)));
      }
    }
    return points;
  }
}
