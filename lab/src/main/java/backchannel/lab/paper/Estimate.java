package backchannel.lab.paper;

import backchannel.lab.report.Series.Point;
import backchannel.lab.report.Text;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A number of dB, and how far off it may be. Both are NaN if it was not measured. */
record Estimate(double db, double uncertaintyDb) {
  static final Estimate UNKNOWN = new Estimate(Double.NaN, Double.NaN);

  /**
   * Where a curve falls through an error rate, taking the rate's logarithm as straight between
   * points. The uncertainty is where the two ends of the points' intervals do.
   */
  static Estimate crossing(List<Point> curve, double rate) {
    double early = crossing(curve, rate, Point::low);
    double late = crossing(curve, rate, Point::high);
    double middle = crossing(curve, rate, Point::y);
    if (Double.isNaN(early + late + middle)) {
      return UNKNOWN;
    }
    // A point without errors says only that the crossing is somewhere before it.
    boolean unresolved =
        curve.stream().filter(point -> point.y() < rate).findFirst().orElseThrow().y() == 0;
    double db = unresolved ? (early + late) / 2 : middle;
    return new Estimate(db, Math.max(db - early, late - db));
  }

  private static double crossing(List<Point> curve, double rate, ToDoubleFunction<Point> value) {
    for (int i = 0; i < curve.size(); i++) {
      double after = value.applyAsDouble(curve.get(i));
      if (after < rate) {
        if (i == 0) {
          return Double.NaN;
        }
        double before = value.applyAsDouble(curve.get(i - 1));
        double share = Math.log(before / rate) / Math.log(before / after);
        return curve.get(i - 1).x() + share * (curve.get(i).x() - curve.get(i - 1).x());
      }
    }
    return Double.NaN;
  }

  boolean known() {
    return !Double.isNaN(db);
  }

  Estimate minus(Estimate other) {
    return new Estimate(db - other.db, Math.hypot(uncertaintyDb, other.uncertaintyDb));
  }

  double low() {
    return db - uncertaintyDb;
  }

  double high() {
    return db + uncertaintyDb;
  }

  /** For a sentence. */
  String words() {
    return known() ? text() + " dB" : "not measured";
  }

  /** As in "1.43 ± 0.02". The uncertainty is rounded up. */
  String text() {
    return known()
        ? Text.hundredths(db) + " ± " + Text.hundredths(Math.ceil(100 * uncertaintyDb) / 100)
        : Text.ABSENT;
  }
}
