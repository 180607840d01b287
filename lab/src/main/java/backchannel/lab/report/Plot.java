package backchannel.lab.report;

import backchannel.experiment.store.Csv;
import java.util.ArrayList;
import java.util.List;

/**
 * A line plot.
 *
 * @param name of its files, in lower case with hyphens
 * @param guides curves to compare with, which are cut to the range of y that the series have
 */
public record Plot(
    String name,
    String title,
    Axis x,
    Axis y,
    List<Series> series,
    List<Limit> limits,
    List<Series> guides) {
  /** A labelled vertical line. */
  public record Limit(String label, double x) {}

  public Plot(String name, String title, Axis x, Axis y, List<Series> series) {
    this(name, title, x, y, series, List.of());
  }

  public Plot(String name, String title, Axis x, Axis y, List<Series> series, List<Limit> limits) {
    this(name, title, x, y, series, limits, List.of());
  }

  boolean hasPredictions() {
    return series.stream().anyMatch(line -> !line.predicted().isEmpty());
  }

  /** The picture. */
  public String svg() {
    return new SvgPlot(this).draw();
  }

  /** The data, a point to a row. */
  public String csv() {
    List<List<Object>> rows = new ArrayList<>();
    for (Series line : series) {
      for (Series.Point point : line.points()) {
        rows.add(List.of(line.label(), point.x(), point.y(), point.low(), point.high()));
      }
      for (Series.Point point : line.predicted()) {
        rows.add(List.of(line.label() + ", predicted", point.x(), point.y(), "", ""));
      }
    }
    for (Limit limit : limits) {
      rows.add(List.of(limit.label(), limit.x(), "", "", ""));
    }
    for (Series guide : guides) {
      guide
          .points()
          .forEach(point -> rows.add(List.of(guide.label(), point.x(), point.y(), "", "")));
    }
    return Csv.format(List.of("series", x.column(), y.column(), "low", "high"), rows);
  }
}
