package backchannel.lab.report;

import backchannel.coding.theory.Decibels;
import backchannel.experiment.result.OperatingPoint;
import backchannel.experiment.result.Result;
import backchannel.lab.report.Series.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Plots of error rates, with their intervals and Shannon's limit. */
public final class ErrorRates {
  /** Says what the bars are. */
  public static final String CAPTION = "Bars are 95% intervals.";

  /** Results that differ only along the x axis. */
  public record Curve(String label, List<Result> results) {}

  private final String xKey;
  private final List<Curve> curves;
  private final List<Plot.Limit> limits;

  /** Plots against Eb/N0. */
  public ErrorRates(List<Curve> curves) {
    this(ExperimentKeys.EBN0, curves);
  }

  ErrorRates(String xKey, List<Curve> curves) {
    this.xKey = xKey;
    this.curves = curves;
    limits = shannonLimits();
  }

  public Plot frames(String name, String title) {
    return plot(
        name,
        title,
        Axis.log("fer", "Frame error rate").to(1),
        result -> point(result, result.fer(), result.ferInterval()));
  }

  public Plot bits(String name, String title) {
    return plot(
        name,
        title,
        Axis.log("ber", "Bit error rate"),
        result -> point(result, result.ber(), result.berInterval()));
  }

  private Plot plot(String name, String title, Axis y, Function<Result, Point> point) {
    List<Series> series = new ArrayList<>();
    for (Curve curve : curves) {
      List<Point> points =
          curve.results.stream().map(point).sorted(Comparator.comparingDouble(Point::x)).toList();
      series.add(Series.measured(label(curve), points));
    }
    return new Plot(name, title, xAxis(), y, series, limits);
  }

  private String label(Curve curve) {
    String label = curve.label;
    // With several of Shannon's limits in the plot, the reader must know which is this curve's.
    if (limits.size() > 1 && !curve.results.isEmpty() && curve.results.get(0).harq() == null) {
      label += " (" + bitsPerSample(curve.results.get(0)) + ")";
    }
    DoubleSummaryStatistics measured =
        curve.results.stream()
            .map(Result::operatingPoint)
            .filter(OperatingPoint::measured)
            .mapToDouble(OperatingPoint::ebn0Db)
            .summaryStatistics();
    if (measured.getCount() > 0) {
      label +=
          alongSnr()
              ? " (at the measured " + ExperimentKeys.axisLabel(xKey).replace(" (dB)", "") + ")"
              : " (measured Eb/N0: " + range(measured) + " dB)";
    }
    // A curve that late or lost slots touched must not pass for one of the code alone.
    long disturbed = curve.results.stream().mapToLong(Result::framesDisturbed).sum();
    return disturbed == 0 ? label : label + " (frames disturbed: " + Text.count(disturbed) + ")";
  }

  private static String range(DoubleSummaryStatistics values) {
    String least = Text.hundredths(values.getMin());
    String most = Text.hundredths(values.getMax());
    return least.equals(most) ? least : least + " to " + most;
  }

  private static String bitsPerSample(Result result) {
    return Text.number(result.bitsPerSample())
        + (result.bitsPerSample() == 1 ? " bit/sample" : " bits/sample");
  }

  private Point point(Result result, @Nullable Double rate, @Nullable List<Double> interval) {
    double y = rate == null ? Double.NaN : rate;
    return interval == null || interval.size() != 2
        ? new Point(x(result), y)
        : new Point(x(result), y, interval.get(0), interval.get(1));
  }

  private double x(Result result) {
    return switch (xKey) {
      case ExperimentKeys.EBN0 -> result.operatingPoint().ebn0Db();
      case ExperimentKeys.ESN0 -> result.operatingPoint().esn0Db();
      default -> ExperimentKeys.value(result, xKey).asDouble();
    };
  }

  boolean alongSnr() {
    return xKey.equals(ExperimentKeys.EBN0) || xKey.equals(ExperimentKeys.ESN0);
  }

  private Axis xAxis() {
    String column = alongSnr() ? xKey.substring("forward.".length()) : xKey;
    return Axis.suiting(
        column,
        ExperimentKeys.axisLabel(xKey),
        curves.stream().flatMap(curve -> curve.results.stream()).mapToDouble(this::x));
  }

  private List<Plot.Limit> shannonLimits() {
    if (!alongSnr()) {
      return List.of();
    }
    Map<String, Plot.Limit> byLabel = new LinkedHashMap<>();
    for (Curve curve : curves) {
      for (Result result : curve.results) {
        // HARQ has no one rate, so only its goodput can stand beside a limit.
        if (result.harq() != null) {
          continue;
        }
        String label = "Shannon, " + bitsPerSample(result);
        double shift = xKey.equals(ExperimentKeys.ESN0) ? Decibels.toDb(result.bitsPerSample()) : 0;
        byLabel.put(label, new Plot.Limit(label, result.shannonEbn0Db() + shift));
      }
    }
    return List.copyOf(byLabel.values());
  }
}
