package backchannel.lab.report;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;

/**
 * One axis of a plot.
 *
 * @param column its name in the plot's CSV
 * @param label what the reader sees, with the unit
 * @param min where it starts, or NaN to fit the data; {@code max} likewise
 */
public record Axis(String column, String label, Kind kind, double min, double max) {
  /** How values are spaced. */
  public enum Kind {
    LINEAR,
    LOG,
    /** From 0 to below 100, with 90, 99 and 99.9 evenly spaced. */
    PERCENTILE
  }

  public static Axis linear(String column, String label) {
    return new Axis(column, label, Kind.LINEAR, Double.NaN, Double.NaN);
  }

  public static Axis log(String column, String label) {
    return new Axis(column, label, Kind.LOG, Double.NaN, Double.NaN);
  }

  public static Axis percentile() {
    return new Axis("percentile", "Percentile (%)", Kind.PERCENTILE, 0, Double.NaN);
  }

  public Axis from(double start) {
    return new Axis(column, label, kind, start, max);
  }

  public Axis to(double end) {
    return new Axis(column, label, kind, min, end);
  }

  /** Logarithmic if the values are positive, span two decades, and are not in dB already. */
  static Axis suiting(String column, String label, DoubleStream values) {
    DoubleSummaryStatistics range = values.summaryStatistics();
    return !column.endsWith("_db") && range.getMin() > 0 && range.getMax() >= 100 * range.getMin()
        ? log(column, label)
        : linear(column, label);
  }
}
