package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

/**
 * Estimates a channel's taps from one preamble. That is too short to tell all taps apart, so each
 * has as its prior the mean power that earlier preambles showed: the power delay profile.
 */
final class PreambleFit {
  /** The symbols that it looks at: the preamble, and the first of its late echoes. */
  static final int ROWS = PREAMBLE + 8;

  private static final int PROFILE_SEGMENTS = 64;
  private static final int RECENT_SEGMENTS = 4;
  private static final int NOISE_SEGMENTS = 16;
  private static final int FIRST_FITS = 5;

  /** A tap's mean power must pass so many standard deviations of what noise gives. */
  private static final double SIGNIFICANCE = 1.5;

  /** A preamble whose noise is this many times the average, or its inverse, starts a new one. */
  private static final double NOISE_STEP = 4;

  /** As a share of the signal, to keep the equations' digits. */
  private static final double MIN_NOISE = 1e-7;

  private final int taps;
  private final PreambleRows rows;
  private final SparseSolver solver;

  // The taps of the last fit, with their priors.
  private final double[] fittedRe;
  private final double[] fittedIm;

  private final double[] meanPowers;
  private final double[] recentPowers;

  /** For each row, the power of the echoes of unknown data. */
  private final double[] unknown = new double[ROWS];

  private int segments;
  private int noiseSegments;
  private double noise;
  private double ownNoise;
  private double heardPower;
  private double strength;

  /** Each tap's mean power, or 0 if it does not stand out. */
  final double[] profile;

  /** Each tap as the last preamble shows it, without its own prior, and the variance of that. */
  final double[] re;

  final double[] im;
  final double[] variances;

  PreambleFit(PilotLayout layout) {
    taps = layout.equalizerTaps;
    rows = new PreambleRows(layout, ROWS);
    fittedRe = new double[taps];
    fittedIm = new double[taps];
    solver = new SparseSolver(taps);
    meanPowers = new double[taps];
    recentPowers = new double[taps];
    profile = new double[taps];
    re = new double[taps];
    im = new double[taps];
    variances = new double[taps];
  }

  /**
   * Fits the preamble that starts at {@code from}, and returns false if there is nothing to fit.
   *
   * @param preceded whether the segment before it was on the air
   */
  boolean fit(float[][] heard, int from, boolean preceded) {
    rows.precede(preceded ? 1 : 0);
    heardPower = 0;
    for (int at = from; at < from + PREAMBLE; at++) {
      heardPower +=
          ((double) heard[0][at] * heard[0][at] + (double) heard[1][at] * heard[1][at]) / PREAMBLE;
    }
    if (!(heardPower > 0 && heardPower < Double.POSITIVE_INFINITY)) {
      return false;
    }
    if (segments == 0) {
      noise = heardPower / 10;
      for (int tap = 0; tap < taps; tap++) {
        profile[tap] = heardPower / (3 + 3 * (tap - taps / 2) * (tap - taps / 2));
      }
      for (int i = 0; i < FIRST_FITS; i++) {
        solve(heard, from);
        learn();
        segments = 0;
        noiseSegments = 0;
      }
    }
    solve(heard, from);
    return true;
  }

  private void solve(float[][] heard, int from) {
    solver.clear();
    noise = Math.max(noise, MIN_NOISE * heardPower);
    for (int row = 0; row < ROWS; row++) {
      unknown[row] = rows.unknownPower(row, profile);
      rows.set(row, heard[0][from + row], heard[1][from + row], 1 / (noise + unknown[row]));
    }
    rows.addTo(solver);
    for (int tap = 0; tap < taps; tap++) {
      // A tap that no row sees is unknown, which is not the same as undefined.
      solver.add(tap, tap, profile[tap] > 0 ? 1 / profile[tap] : MIN_NOISE / heardPower, 0);
      if (profile[tap] > 0) {
        solver.sweep(tap);
      }
    }
    double fitted = 0;
    for (int tap = 0; tap < taps; tap++) {
      double share = profile[tap] > 0 ? Math.max(1e-6, 1 - solver.variance(tap) / profile[tap]) : 0;
      double scale = 1 / (profile[tap] > 0 ? share : solver.diagonal(tap));
      re[tap] = solver.rightRe(tap) * scale;
      im[tap] = solver.rightIm(tap) * scale;
      variances[tap] = profile[tap] > 0 ? solver.variance(tap) * scale : scale;
      fittedRe[tap] = solver.re(tap);
      fittedIm[tap] = solver.im(tap);
      fitted += share;
    }
    measureNoise(heard, from, fitted);
  }

  /** From what the taps leave of the rows, which is less by the {@code fitted} unknowns. */
  private void measureNoise(float[][] heard, int from, double fitted) {
    double residue = 0;
    double explained = 0;
    double shares = 0;
    double squares = 0;
    double cubes = 0;
    for (int row = 0; row < ROWS; row++) {
      double heardRe = heard[0][from + row];
      double heardIm = heard[1][from + row];
      double share = noise / (noise + unknown[row]);
      double off = rows.misfit(row, fittedRe, fittedIm);
      residue += share * share * off;
      explained += share * (heardRe * heardRe + heardIm * heardIm - off);
      shares += share;
      squares += share * share;
      cubes += share * share * share;
    }
    ownNoise = residue / Math.max(shares / 5, shares - fitted * cubes / squares);
    // Noise alone explains one variance for each unknown, and by chance as much again.
    strength = Math.max(0, explained / Math.max(noise, ownNoise) - 2 * fitted);
  }

  /** Adds the last fit to the profile and the noise. */
  void learn() {
    segments = Math.min(PROFILE_SEGMENTS, segments + 1);
    boolean stepped = ownNoise > NOISE_STEP * noise || ownNoise * NOISE_STEP < noise;
    noiseSegments = stepped ? 1 : Math.min(NOISE_SEGMENTS, noiseSegments + 1);
    noise += (ownNoise - noise) / noiseSegments;
    int recent = Math.min(RECENT_SEGMENTS, segments);
    for (int tap = 0; tap < taps; tap++) {
      double power =
          Math.min(2 * heardPower, re[tap] * re[tap] + im[tap] * im[tap] - variances[tap]);
      meanPowers[tap] += (Math.max(-2 * heardPower, power) - meanPowers[tap]) / segments;
      recentPowers[tap] += (Math.max(-2 * heardPower, power) - recentPowers[tap]) / recent;
      double doubt = SIGNIFICANCE * variances[tap];
      double mean = meanPowers[tap] > doubt / Math.sqrt(segments) ? meanPowers[tap] : 0;
      // A tap that has just grown must not be held down by its past.
      profile[tap] = Math.max(mean, recentPowers[tap] / 2 - doubt);
    }
    profile[taps / 2] = Math.max(profile[taps / 2], noise / PREAMBLE);
  }

  /** The variance of a symbol's noise. */
  double noise() {
    return noise;
  }

  /** That of a row in the last fit, with the echoes of unknown data. */
  double rowVariance(int row) {
    return unknown[row] + Math.max(noise, ownNoise);
  }

  /** As {@link GainLine#strength}, for all paths of the last fit together. */
  double strength() {
    return strength;
  }
}
