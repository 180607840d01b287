package backchannel.lab.report;

import backchannel.experiment.LinkDirection;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.lab.report.Series.Point;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The spectrum of what was sent, for runs and for the points of a live sweep. */
final class SpectrumPlots {
  /** More lines than this, which mostly lie on each other, could not be told apart. */
  private static final int MAX_POINTS = 5;

  /** The axis always reaches this far, or the scatter of a flat spectrum would fill the plot. */
  private static final double FLOOR_DB = -20;

  private SpectrumPlots() {}

  static void add(Page page, List<SavedResults> folders) {
    List<SavedResults> metered =
        folders.stream().filter(saved -> !withSpectrum(saved).isEmpty()).toList();
    if (metered.isEmpty()) {
      return;
    }
    page.heading("Spectrum");
    for (LinkDirection direction : LinkDirection.values()) {
      List<Series> series = new ArrayList<>();
      for (SavedResults saved : metered) {
        List<Result> results = withSpectrum(saved);
        int shown = Math.min(MAX_POINTS, results.size());
        for (int i = 0; i < shown; i++) {
          Result result = results.get(i * (results.size() - 1) / Math.max(1, shown - 1));
          addLine(series, label(saved, result, metered.size() > 1), result, direction);
        }
      }
      if (!series.isEmpty()) {
        page.plot(
            plot(direction, series),
            "What was sent, before any amplifier or channel. The legend gives the band that holds 99% of the power.");
      }
    }
  }

  /** A result that was cut down by hand may lack any section. */
  private static Result.@Nullable RadioPath path(Result result, LinkDirection direction) {
    Result.Radio radio = result.radio();
    if (radio == null) {
      return null;
    }
    return direction == LinkDirection.FORWARD ? radio.forward() : radio.feedback();
  }

  private static List<Double> spectrum(Result result, LinkDirection direction) {
    Result.RadioPath path = path(result, direction);
    return path == null ? List.of() : Objects.requireNonNullElse(path.spectrumDb(), List.of());
  }

  static @Nullable Double bandwidthHz(Result result, LinkDirection direction) {
    Result.RadioPath path = path(result, direction);
    return path == null ? null : path.occupiedBandwidthHz();
  }

  private static List<Result> withSpectrum(SavedResults saved) {
    return saved.results().stream()
        .filter(result -> !spectrum(result, LinkDirection.FORWARD).isEmpty())
        .toList();
  }

  private static String label(SavedResults saved, Result result, boolean named) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String key : saved.varied()) {
      values.put(key, Experiments.show(Experiments.valueIn(result.experiment(), key)));
    }
    return values.isEmpty()
        ? saved.name()
        : (named ? saved.name() + ": " : "")
            + ExperimentKeys.describe(values, ExperimentKeys.DIGITS);
  }

  private static void addLine(
      List<Series> series, String label, Result result, LinkDirection direction) {
    List<Double> db = spectrum(result, direction);
    double binKhz = ExperimentKeys.value(result, "stream.sample_rate").asDouble() / 1e3 / db.size();
    List<Point> points = new ArrayList<>();
    for (int bin = 0; bin < db.size(); bin++) {
      points.add(new Point((bin - db.size() / 2.0) * binKhz, db.get(bin)));
    }
    if (!points.isEmpty()) {
      String width = Text.number(bandwidthHz(result, direction), 1e3);
      series.add(Series.curve(label + " (" + width + " kHz)", points));
    }
  }

  private static Plot plot(LinkDirection direction, List<Series> series) {
    List<Point> all = series.stream().flatMap(line -> line.points().stream()).toList();
    double edgeKhz = all.stream().mapToDouble(point -> -point.x()).max().orElseThrow();
    Axis y = Axis.linear("density_db", "Power density over its mean (dB)");
    return new Plot(
        "spectrum-" + direction.key(),
        "The spectrum of the " + direction.key() + " link",
        Axis.linear("frequency_khz", "Frequency from the carrier (kHz)").from(-edgeKhz).to(edgeKhz),
        all.stream().anyMatch(point -> point.y() < FLOOR_DB) ? y : y.from(FLOOR_DB),
        series);
  }
}
