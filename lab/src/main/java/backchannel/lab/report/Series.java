package backchannel.lab.report;

import java.util.List;

/**
 * One line of a plot.
 *
 * @param marked whether every point has a marker, as measurements should
 * @param predicted what theory expects of it, which is drawn dashed
 */
public record Series(String label, List<Point> points, boolean marked, List<Point> predicted) {
  /**
   * A point, with the interval of its y or else NaNs. A y of NaN breaks the line. On a log axis, a
   * y of 0 is drawn as an upper limit at {@code high}.
   */
  public record Point(double x, double y, double low, double high) {
    public Point(double x, double y) {
      this(x, y, Double.NaN, Double.NaN);
    }
  }

  /** Whether no line leads to that point or from it. */
  boolean standsAlone(int index) {
    return breaksAt(index - 1) && breaksAt(index + 1);
  }

  private boolean breaksAt(int index) {
    return index < 0 || index >= points.size() || Double.isNaN(points.get(index).y());
  }

  /** A line through many points. */
  public static Series curve(String label, List<Point> points) {
    return new Series(label, points, false, List.of());
  }

  /** A line with a marker at each point. */
  public static Series measured(String label, List<Point> points) {
    return new Series(label, points, true, List.of());
  }
}
