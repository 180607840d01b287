package backchannel.transmitter;

import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Fits a line to how late slots come back by the wall clock, whose slope is a radio's clock offset.
 * A slip moves the line, so each stretch between two slips has a height of its own.
 */
final class ClockOffsetMeter {
  /** A point this far off the line of the last two, beyond what buffers explain, shows a slip. */
  private static final double SLIP_NANOS = 1e6;

  /** The width of the band that holds the points, in their standard deviations. */
  private static final double BAND_DEVIATIONS = 6;

  private final double grainNanos;
  private final SimpleRegression stretch = new SimpleRegression();
  private double lastLateNanos;
  private double lastRiseNanos;

  // Of the earlier stretches.
  private double products;
  private double squares;
  private double errorBound;

  /**
   * {@code grainNanos} is how long a point may wait for a buffer: a slot's time, if it is a slot's.
   */
  ClockOffsetMeter(double grainNanos) {
    this.grainNanos = grainNanos;
  }

  /** Takes a window's quickest slot: when it was due at the nominal rate, and how late it came. */
  void add(double dueNanos, double lateNanos) {
    double rise = lateNanos - lastLateNanos;
    if (stretch.getN() >= 2 && Math.abs(rise - lastRiseNanos) > 2 * grainNanos + SLIP_NANOS) {
      slipped();
    }
    stretch.addData(dueNanos, lateNanos);
    lastLateNanos = lateNanos;
    lastRiseNanos = rise;
  }

  void slipped() {
    if (counts()) {
      products += stretch.getSumOfCrossProducts();
      squares += stretch.getXSumSquares();
      errorBound += stretchErrorBound();
    }
    stretch.clear();
  }

  /**
   * It takes a third point to show a slip between the first two, and a third may be in line by
   * luck.
   */
  private boolean counts() {
    return stretch.getN() > 3;
  }

  /**
   * The most that errors within a band can add to the products. The quickest slot waits up to a
   * slot's time for a buffer to fill. That wait can change so slowly that it looks like a slope and
   * leaves no scatter, so the scatter alone would promise far too much.
   */
  private double stretchErrorBound() {
    double bandNanos = grainNanos + BAND_DEVIATIONS * Math.sqrt(stretch.getMeanSquareError());
    return bandNanos / 2 * Math.sqrt(stretch.getN() * stretch.getXSumSquares());
  }

  private double allSquares() {
    return squares + (counts() ? stretch.getXSumSquares() : 0);
  }

  private double slope() {
    return (products + (counts() ? stretch.getSumOfCrossProducts() : 0)) / allSquares();
  }

  /** How much faster the radio runs than the wall clock; NaN while it is not known. */
  double ppm() {
    return 1e6 * (1 / (1 + slope()) - 1);
  }

  /** How far the truth may be from that. */
  double uncertaintyPpm() {
    double slopeError = (errorBound + (counts() ? stretchErrorBound() : 0)) / allSquares();
    return 1e6 * slopeError / ((1 + slope()) * (1 + slope()));
  }
}
