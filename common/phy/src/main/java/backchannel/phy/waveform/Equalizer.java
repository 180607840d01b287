package backchannel.phy.waveform;

import backchannel.phy.slot.ChannelResponse;

/**
 * Undoes echoes, in symbols that a {@link Tracker} has timed and divided by the gain of the path
 * that it follows. So timing and phase have one loop each, and this learns only what is left.
 */
final class Equalizer {
  /** As a share of the signal. Less would leave the two solutions to their rounding errors. */
  private static final double LEAST_NOISE = 1e-9;

  /** It is designed anew this many times within the memory of its averages. */
  private static final int DESIGNS_A_MEMORY = 8;

  private final PilotLayout layout;
  private final PilotAverages averages;
  private final ResponseEstimator estimator;
  private final MmseFilter filter;
  private final ChannelResponse response;
  private final NoiseAverage residue = new NoiseAverage();
  private final float[] pilot = new float[2];

  /** A segment's symbols, then as many of the next as are known, then zeros. */
  final float[] re;

  final float[] im;

  private int sinceDesign;

  Equalizer(PilotLayout layout, int taps) {
    this.layout = layout;
    averages = new PilotAverages(layout, taps);
    estimator = new ResponseEstimator(layout, taps);
    filter = new MmseFilter(taps);
    response = new ChannelResponse(taps);
    response.re[taps / 2] = 1;
    re = new float[layout.segmentSymbols + taps / 2];
    im = new float[re.length];
  }

  ChannelResponse response() {
    return response;
  }

  /** Learns from the segment, whose preamble must be whole, and whose gain had that power. */
  void train(long signs, double gainPower) {
    averages.add(re, im, signs, gainPower);
    if (averages.noise() > 0 && ++sinceDesign * DESIGNS_A_MEMORY >= averages.segments()) {
      sinceDesign = 0;
      double noise = Math.max(LEAST_NOISE, averages.noise() / gainPower);
      estimator.fit(averages, noise, averages.weight() / gainPower, response);
      filter.design(response, noise);
    }
  }

  /** Writes so many data symbols of the segment, from symbol {@code at} on. */
  void apply(int count, float[] data, int at) {
    for (int i = 0; i < count; i++) {
      filter.apply(re, im, layout.dataPlaces[i], data, at + i);
    }
  }

  /**
   * The variance of the noise and the echoes that are left, before the division by the gain. Only
   * lone pilots show it, since they alone have data beside them.
   */
  double residue(long signs, double gainPower) {
    double sum = 0;
    for (int i = PilotLayout.PREAMBLE; i < PilotLayout.PREAMBLE + averages.lonePilots(); i++) {
      filter.apply(re, im, layout.pilotPlaces[i], pilot, 0);
      double offRe = pilot[0] - PilotLayout.sign(signs, i) * layout.pilots[2 * i];
      double offIm = pilot[1] - PilotLayout.sign(signs, i) * layout.pilots[2 * i + 1];
      sum += offRe * offRe + offIm * offIm;
    }
    return residue.add(Math.max(sum / averages.lonePilots(), 1e-13) * gainPower);
  }
}
