package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

/** What the gain does not explain of the pilots shows the timing, the DC offset and the image. */
final class PilotErrors {
  /** The mean square slope of the filtered signal, per symbol, for symbols of power 1. */
  private static final double SLOPE_POWER = 3;

  private final PilotLayout layout;
  private final MatchedFilter filter;
  private final PilotGains pilots;
  private final float[] turn = new float[2];
  private final float[][] preambleSlopes = new float[2][PREAMBLE];
  private final float[] slope = new float[2];

  // What each pilot should have been, and its error.
  private final double[] re;
  private final double[] im;
  private final double[] offRe;
  private final double[] offIm;
  private double gainPower;

  /** The last measurement of the timing, in symbols. */
  double lateness;

  double latenessVariance;

  PilotErrors(PilotLayout layout, MatchedFilter filter, PilotGains pilots) {
    this.layout = layout;
    this.filter = filter;
    this.pilots = pilots;
    re = new double[layout.pilotPlaces.length];
    im = new double[re.length];
    offRe = new double[re.length];
    offIm = new double[re.length];
  }

  /** Finds the errors about a line. */
  void about(GainLine gain, long signs) {
    gainPower = gain.power();
    for (int pilot = pilots.first; pilot < re.length; pilot++) {
      double t = layout.timeOf(pilot);
      set(pilot, signs, gain.aRe + gain.bRe * t, gain.aIm + gain.bIm * t);
    }
  }

  /** Finds them about what each pilot's neighbours predict. */
  void about(PhaseFollower follower, long signs) {
    gainPower = follower.power();
    for (int pilot = pilots.first; pilot < re.length; pilot++) {
      set(pilot, signs, follower.expectedRe[pilot], follower.expectedIm[pilot]);
    }
  }

  private void set(int pilot, long signs, double gainRe, double gainIm) {
    double sentRe = PilotLayout.sign(signs, pilot) * layout.pilots[2 * pilot];
    double sentIm = PilotLayout.sign(signs, pilot) * layout.pilots[2 * pilot + 1];
    re[pilot] = gainRe * sentRe - gainIm * sentIm;
    im[pilot] = gainRe * sentIm + gainIm * sentRe;
    offRe[pilot] = pilots.re[pilot] * sentRe - pilots.im[pilot] * sentIm - re[pilot];
    offIm[pilot] = pilots.re[pilot] * sentIm + pilots.im[pilot] * sentRe - im[pilot];
  }

  /** Shows them to the front end, for a segment that was read from that time at that spacing. */
  void show(FrontEnd frontEnd, double start, double spacing) {
    // The preamble's echoes are the same in every segment, and would pass for an image.
    for (int i = layout.equalizerTaps == 0 ? pilots.first : PREAMBLE; i < re.length; i++) {
      filter.carrier(start + layout.pilotPlaces[i] * spacing, turn);
      frontEnd.observe(
          re[i] * turn[0] - im[i] * turn[1],
          re[i] * turn[1] + im[i] * turn[0],
          offRe[i] * turn[0] - offIm[i] * turn[1],
          offRe[i] * turn[1] + offIm[i] * turn[0]);
    }
  }

  /**
   * Measures how late that segment was read, whose symbols had that mean power. Phase noise leaves
   * more on a lone pilot than on the preamble, so each has its own noise.
   */
  void measureTiming(
      double start, double spacing, double heardPower, double noise, double loneNoise) {
    double loneWeight = noise / loneNoise;
    double alongSlope = 0;
    filter.readSlopes(start, spacing, PREAMBLE, preambleSlopes);
    for (int i = pilots.first; i < PREAMBLE; i++) {
      alongSlope += offRe[i] * preambleSlopes[0][i] + offIm[i] * preambleSlopes[1][i];
    }
    for (int i = PREAMBLE; i < re.length; i++) {
      filter.readOneSlope(start + layout.pilotPlaces[i] * spacing, slope, 0);
      alongSlope += loneWeight * (offRe[i] * slope[0] + offIm[i] * slope[1]);
    }
    // A Gauss-Newton step. The slope at a lone pilot comes from the data beside it.
    double lone = loneWeight * (re.length - PREAMBLE);
    double signal = (PREAMBLE - pilots.first) * gainPower + lone * Math.max(0, heardPower - noise);
    double slopeEnergy = SLOPE_POWER * (signal + gainPower);
    double noiseShare = 1 + (PREAMBLE + lone) * SLOPE_POWER * noise / slopeEnergy;
    lateness = alongSlope / slopeEnergy;
    latenessVariance = noise * noiseShare / (2 * slopeEnergy);
  }
}
