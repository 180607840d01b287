package backchannel.phy.waveform;

/**
 * Looks for the first segment after a gap, at the times and frequencies to which it may have
 * strayed. Its number is known, so all its pilots count.
 */
final class TurnScan {
  private static final double STANDARD_DEVIATIONS = 4.5;

  // The loops pull in by themselves from these variances: in symbols, and in radians a segment.
  private static final double SAFE_TIME_DOUBT = 0.01;
  private static final double SAFE_FREQUENCY_DOUBT = 0.1;

  private static final double RADIANS_PER_TRIAL = 1;

  /** The lone pilots look the same again at twice this, or more. */
  private static final int MAX_TRIALS = 48;

  /** A match must pass the best that noise is expected to give by this log-likelihood. */
  private static final double MARGIN = 4;

  private final PilotLayout layout;
  private final MatchedFilter filter;
  private final int samplesPerSymbol;
  private final float[] gains;

  /** For each frequency on trial, the turn that undoes it at each pilot. */
  private final float[][] trials = new float[2 * MAX_TRIALS + 1][];

  private final float[] outputs;

  /** How much later than expected the segment starts. */
  double lateSamples;

  /** How much higher than the oscillator's its frequency is, in radians a segment. */
  double radians;

  TurnScan(PilotLayout layout, int samplesPerSymbol, MatchedFilter filter) {
    this.layout = layout;
    this.filter = filter;
    this.samplesPerSymbol = samplesPerSymbol;
    gains = new float[layout.pilots.length];
    outputs = new float[layout.pilots.length];
    for (int trial = 0; trial < trials.length; trial++) {
      trials[trial] = new float[gains.length];
      layout.fillTurns((trial - MAX_TRIALS) * RADIANS_PER_TRIAL, trials[trial]);
    }
  }

  /** Scans for this segment. The doubts are variances, as for the safe ones above. */
  void run(
      long segment,
      TimingLoop timing,
      double timeDoubt,
      double frequencyDoubt,
      FrontEnd frontEnd,
      double radiansPerSample) {
    lateSamples = 0;
    radians = 0;
    int halves = timeDoubt < SAFE_TIME_DOUBT ? 0 : steps(timeDoubt, 0.5, layout.segmentSymbols / 2);
    int reach =
        frequencyDoubt < SAFE_FREQUENCY_DOUBT
            ? 0
            : steps(frequencyDoubt, RADIANS_PER_TRIAL, MAX_TRIALS);
    if (halves == 0 && reach == 0) {
      return;
    }
    // The last pilots of a late segment have not come yet.
    int pilots = layout.pilotPlaces.length;
    while (layout.pilotPlaces[pilots - 1] + halves / 2.0 > layout.segmentSymbols) {
      pilots--;
    }
    long signs = PilotLayout.signs(segment);
    double best = MARGIN;
    for (int side = -1; side < (halves == 0 ? 0 : 2); side += 2) {
      // Each side has a span of its own, since the filter holds little more than a segment.
      double from = timing.timeOf(0) + (side < 0 ? -halves * samplesPerSymbol / 2.0 : 0);
      filter.load(
          from,
          from + (layout.segmentSymbols + 1) * timing.spacing(),
          frontEnd,
          0,
          radiansPerSample);
      for (int half = side < 0 ? 0 : 1; half <= halves; half++) {
        double late = side * half / 2.0;
        double energy = read(timing, late * samplesPerSymbol, pilots, signs);
        for (int trial = -reach; trial <= reach && energy > 0; trial++) {
          double offset = trial * RADIANS_PER_TRIAL;
          double score =
              power(trials[trial + MAX_TRIALS], pilots) / energy
                  - (halves == 0 ? 0 : cost(late, timeDoubt, 0.5))
                  - (reach == 0 ? 0 : cost(offset, frequencyDoubt, Math.PI));
          if (score > best) {
            best = score;
            lateSamples = late * samplesPerSymbol;
            radians = offset;
          }
        }
      }
    }
  }

  private static int steps(double doubt, double step, int max) {
    return (int) Math.min(max, Math.ceil(STANDARD_DEVIATIONS * Math.sqrt(doubt) / step));
  }

  /** The negative log of the chance that it lies in a cell of that width, so far off. */
  private static double cost(double off, double doubt, double width) {
    return (off * off / doubt + StrictMath.log(1 + 2 * Math.PI * doubt / (width * width))) / 2;
  }

  /** Reads the pilots, each divided by its value, and returns their energy. */
  private double read(TimingLoop timing, double late, int pilots, long signs) {
    double energy = 0;
    for (int i = 0; i < pilots; i++) {
      filter.readOne(timing.timeOf(layout.pilotPlaces[i]) + late, outputs, i);
      float re = PilotLayout.sign(signs, i) * outputs[2 * i];
      float im = PilotLayout.sign(signs, i) * outputs[2 * i + 1];
      gains[2 * i] = re * layout.pilots[2 * i] + im * layout.pilots[2 * i + 1];
      gains[2 * i + 1] = im * layout.pilots[2 * i] - re * layout.pilots[2 * i + 1];
      energy += (double) re * re + (double) im * im;
    }
    return energy;
  }

  private double power(float[] turn, int pilots) {
    double re = 0;
    double im = 0;
    for (int i = 0; i < 2 * pilots; i += 2) {
      re += gains[i] * turn[i] - gains[i + 1] * turn[i + 1];
      im += gains[i] * turn[i + 1] + gains[i + 1] * turn[i];
    }
    return re * re + im * im;
  }
}
