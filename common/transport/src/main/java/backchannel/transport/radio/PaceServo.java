package backchannel.transport.radio;

/**
 * Finds the ratio at which to resample a stream that another clock paces, so that it stays the same
 * time ahead of the radio that sends it. All is in samples. The stream's <i>phase</i> is its newest
 * sample's number less the radio's time, and only the greatest of each window counts, since all
 * that holds a slot up can only lower it.
 */
final class PaceServo {
  /** The windows over which the phase's slope is fitted. */
  private static final int MEMORY = 240;

  /** What is left of an error is taken out over so many windows, at no more than this rate. */
  private static final int SETTLING_WINDOWS = 80;

  private static final double MAX_CORRECTION = 20e-6;
  private static final double MAX_SLOPE = 300e-6;

  /** The ratio moves by at most this in a second, which the far end's timing loop follows. */
  private static final double MAX_SLEW = 2e-6;

  /** Below this rate the timing loop is slower, as it works by segments. */
  private static final double FULL_SLEW_RATE = 1e6;

  private final double window;
  private final double slewPerSample;

  private double length;
  private double windowStart = Double.NaN;
  private double best;

  private int fitted;
  private double fitTime;
  private double phase = Double.NaN;
  private double slope;
  private double stretch;

  /** The first window is shorter, so that the stream starts soon. */
  PaceServo(double firstWindow, double window, double sampleRate) {
    this.window = window;
    length = firstWindow;
    slewPerSample = MAX_SLEW / Math.max(sampleRate, FULL_SLEW_RATE);
  }

  /** The stream's samples for each of the radio's. */
  double ratio() {
    return 1 + stretch;
  }

  /** Throws the open window away. */
  void interrupt() {
    windowStart = Double.NaN;
  }

  /**
   * Takes the phase at a time.
   *
   * @param wanted the phase at which the stream would be as far ahead as it should; NaN at first
   * @param tolerance an error beyond this is a slip, and not the clocks' doing
   * @return the phase to jump to, or NaN if steering will do
   */
  double observe(double time, double seen, double wanted, double tolerance) {
    if (Double.isNaN(windowStart)) {
      windowStart = time;
      best = seen;
    }
    best = Math.max(best, seen);
    if (time - windowStart < length) {
      return Double.NaN;
    }
    interrupt();
    length = window;
    double elapsed = time - fitTime;
    fitTime = time;
    phase += slope * elapsed;
    if (!(Math.abs(best - phase) < tolerance)) {
      phase = best;
      // The slope's fit goes on, but may not take the step for a slope.
      fitted = Math.max(1, fitted);
      return Math.abs(best - wanted) < tolerance ? Double.NaN : best;
    }
    fit(best - phase, elapsed);
    double correction = clamp((phase - wanted) / (SETTLING_WINDOWS * window), MAX_CORRECTION);
    stretch += clamp(slope + correction - stretch, slewPerSample * window);
    return Math.abs(best - wanted) < tolerance ? Double.NaN : best;
  }

  /** A least-squares line through the latest windows, by the gains of a growing-memory filter. */
  private void fit(double residual, double elapsed) {
    fitted = Math.min(MEMORY, fitted + 1);
    double n = fitted;
    phase += residual * 2 * (2 * n - 1) / (n * (n + 1));
    slope = clamp(slope + residual * 6 / (n * (n + 1) * elapsed), MAX_SLOPE);
  }

  private static double clamp(double value, double bound) {
    return Math.max(-bound, Math.min(bound, value));
  }
}
