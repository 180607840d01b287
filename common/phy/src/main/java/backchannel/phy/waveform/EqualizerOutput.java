package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

/**
 * What an equaliser made of a segment. Its pilots are free of echoes, so they show what is left of
 * the phase better than they did before it, and that is taken out here.
 */
final class EqualizerOutput {
  /** The place of the first estimate. The longest equaliser reaches back so far. */
  static final int FIRST = PREAMBLE - 1;

  private final PilotLayout layout;
  private final PilotGains pilots;
  private final PhaseFollower follower;
  private final GainCurve curve;
  private final GainLine unity = new GainLine();
  private final NoiseAverage residue = new NoiseAverage();

  /** Real and imaginary. */
  final float[][] estimates;

  private double error;
  private double noiseVariance;

  EqualizerOutput(PilotLayout layout) {
    this.layout = layout;
    pilots = new PilotGains(layout);
    follower = new PhaseFollower(layout, false);
    curve = new GainCurve(layout);
    unity.aRe = 1;
    estimates = newEstimates(layout);
  }

  static float[][] newEstimates(PilotLayout layout) {
    return new float[2][layout.segmentSymbols - FIRST];
  }

  /** As {@link PilotGains#misnumbering}. */
  double misnumbering(long signs) {
    pilots.read(estimates, FIRST, FIRST, signs);
    // The line says more in noise, but wrong numbers can spoil the response, and with it the line.
    double nearby = pilots.nearbyMisnumbering();
    return nearby > LockMonitor.SUSPECT ? nearby : pilots.misnumbering(Double.MIN_NORMAL);
  }

  /**
   * Corrects the estimates, and measures what is left.
   *
   * @param expected a variance to which that of their noise should be in proportion
   * @param flattery by how much the pilots' error falls short of the data's
   */
  void finish(long signs, double expected, double flattery) {
    error = flattery * error(layout, estimates, signs);
    noiseVariance = residue.add(error / expected) * expected;
    if (follower.wakes()) {
      pilots.read(estimates, FIRST, FIRST, signs);
      var unused = follow(pilots.error(unity), flattery);
    }
  }

  /** The same for estimates that still have the stream's gain. It fails if they show none. */
  boolean finishWithGain(long signs) {
    pilots.read(estimates, FIRST, FIRST, signs);
    return follow(Double.POSITIVE_INFINITY, 1);
  }

  private boolean follow(double rivalError, double flattery) {
    follower.fit(pilots);
    boolean followed = follower.follow(pilots, rivalError, curve);
    if (followed) {
      curve.divide(estimates, FIRST, estimates);
      double amplification = flattery * curve.amplification(FIRST, estimates[0].length);
      error = follower.error() * amplification;
      noiseVariance = follower.noise() * amplification;
    }
    return followed;
  }

  /**
   * The variance of the noise and the echoes in these estimates. Only lone pilots show it, since
   * they alone have data beside them.
   */
  static double error(PilotLayout layout, float[][] estimates, long signs) {
    double sum = 0;
    for (int i = PREAMBLE; i < PREAMBLE + layout.lonePilots(); i++) {
      int place = layout.pilotPlaces[i] - FIRST;
      double offRe = estimates[0][place] - PilotLayout.sign(signs, i) * layout.pilots[2 * i];
      double offIm = estimates[1][place] - PilotLayout.sign(signs, i) * layout.pilots[2 * i + 1];
      sum += offRe * offRe + offIm * offIm;
    }
    return Math.max(sum / layout.lonePilots(), 1e-13);
  }

  /** That which this segment's pilots show. */
  double error() {
    return error;
  }

  /** The same, averaged. */
  double noiseVariance() {
    return noiseVariance;
  }

  /** Writes so many data symbols of the segment, from symbol {@code at} on. */
  void write(int count, float[] data, int at) {
    layout.pickData(estimates, FIRST, count, data, at);
  }

  void advance() {
    follower.advance();
  }
}
