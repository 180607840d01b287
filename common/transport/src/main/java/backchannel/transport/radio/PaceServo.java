package backchannel.transport.radio;

/**
 * Finds the ratio at which to resample a stream that another clock paces, so that it keeps its
 * place in the time of the radio that sends it. All is in samples. The stream's <i>phase</i> is its
 * time less the radio's. Timestamps show that exactly. Otherwise it shows in when the slots come,
 * and only the greatest of each window counts, since all that holds a slot up can only lower it.
 */
final class PaceServo {
  /** In windows: the age at which the fit of the phase has mostly forgotten one. */
  private static final int MEMORY_WINDOWS = 80;

  /** The same for timestamps: a second, or so many samples or cycles if that is longer. */
  private static final double TIMED_MEMORY_SAMPLES = 1e6;

  private static final int TIMED_MEMORY_CYCLES = 4;

  /** Timestamps that are good to 0.1 samples show the ratio to a few ppm over so many. */
  private static final double MIN_FIRST_SPAN = 30_000;

  private static final double MAX_CORRECTION = 20e-6;
  private static final double MAX_SLOPE = 300e-6;

  /** The ratio moves by at most this in a second, which the far end's timing loop follows. */
  private static final double MAX_SLEW = 2e-6;

  /** Below this rate the timing loop is slower, as it works by segments. */
  private static final double FULL_SLEW_RATE = 1e6;

  private final double window;
  private final double slewPerSample;

  /** What is left of an error is taken out over this time too. */
  private final double memory;

  /** The stream starts once the fit spans this. */
  private final double firstSpan;

  private double length;
  private double windowStart = Double.NaN;
  private double best;

  // A least-squares line, whose points weigh less as they age.
  private double fitTime;
  private double fitStart;
  private double weight;
  private double meanTime;
  private double meanPhase = Double.NaN;
  private double timeSpread;
  private double covariance;

  private double stretch;

  private PaceServo(
      double firstWindow, double window, double firstSpan, double memory, double sampleRate) {
    this.window = window;
    this.firstSpan = firstSpan;
    this.memory = memory;
    length = firstWindow;
    slewPerSample = MAX_SLEW / Math.max(sampleRate, FULL_SLEW_RATE);
  }

  /** For {@link #observe}. The first window is shorter, so that the stream starts soon. */
  static PaceServo byArrivals(double firstWindow, double window, double sampleRate) {
    return new PaceServo(firstWindow, window, 0, MEMORY_WINDOWS * window, sampleRate);
  }

  /**
   * For {@link #steer}, with phases that come in turns. No guard has room for the ratio to creep up
   * from 1, so the stream starts at the one that the first span shows.
   */
  static PaceServo byTimestamps(double firstSpan, double cycle, double sampleRate) {
    double memory =
        Math.max(Math.max(sampleRate, TIMED_MEMORY_SAMPLES), TIMED_MEMORY_CYCLES * cycle);
    return new PaceServo(0, 0, Math.max(MIN_FIRST_SPAN, firstSpan), memory, sampleRate);
  }

  /** The stream's samples for each of the radio's. */
  double ratio() {
    return 1 + stretch;
  }

  /** Throws the open window away. */
  void interrupt() {
    windowStart = Double.NaN;
  }

  /** As {@link #steer}, for a phase that may have been seen too low. */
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
    return steer(time, best, wanted, tolerance);
  }

  /**
   * Takes the phase at a time.
   *
   * @param wanted the phase at which the stream would be in its place; NaN while it is not sent
   * @param tolerance an error beyond this is a slip, and not the clocks' doing
   * @return the phase to jump to, or NaN if steering will do
   */
  double steer(double time, double seen, double wanted, double tolerance) {
    double elapsed = time - fitTime;
    fitTime = time;
    if (Math.abs(seen - fitted(time)) < tolerance) {
      fit(time, seen, Math.exp(-elapsed / memory));
      stretch = Double.isNaN(wanted) ? slope() : steered(fitted(time) - wanted, elapsed);
    } else {
      // The slope's fit goes on, but may not take the step for a slope.
      fitStart = time;
      weight = 1;
      meanTime = time;
      meanPhase = seen;
    }
    boolean stays =
        Double.isNaN(wanted) ? time - fitStart < firstSpan : Math.abs(seen - wanted) < tolerance;
    return stays ? Double.NaN : seen;
  }

  private double steered(double error, double elapsed) {
    // A greater correction could not be slewed away before it overshot.
    double limit = Math.min(MAX_CORRECTION, Math.sqrt(slewPerSample * Math.abs(error)));
    double target = slope() + clamp(error / memory, limit);
    return stretch + clamp(target - stretch, slewPerSample * (window > 0 ? window : elapsed));
  }

  private void fit(double time, double seen, double kept) {
    double later = time - meanTime;
    weight = kept * weight + 1;
    meanTime += later / weight;
    meanPhase += (seen - meanPhase) / weight;
    timeSpread = kept * timeSpread + later * (time - meanTime);
    covariance = kept * covariance + later * (seen - meanPhase);
  }

  private double slope() {
    return timeSpread > 0 ? clamp(covariance / timeSpread, MAX_SLOPE) : 0;
  }

  private double fitted(double time) {
    return meanPhase + slope() * (time - meanTime);
  }

  private static double clamp(double value, double bound) {
    return Math.max(-bound, Math.min(bound, value));
  }
}
