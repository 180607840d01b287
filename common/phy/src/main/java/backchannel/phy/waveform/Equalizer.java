package backchannel.phy.waveform;

import backchannel.phy.slot.ChannelResponse;
import java.util.Arrays;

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
  private final PilotAverages[] averages;
  private final ResponseEstimator estimator;
  private final MmseFilter filter;
  private final ChannelResponse[] responses;

  private final double[] errors;
  private final NoiseAverage residue = new NoiseAverage();

  /**
   * By the filter's phase, then real and imaginary: a segment's symbols, as many of the next as are
   * known, and zeros.
   */
  final float[][][] heard;

  /** The filter's output for the symbols after the preamble, real and imaginary. */
  private final float[][] estimates;

  private int sinceDesign;

  Equalizer(PilotLayout layout, int samplesPerSymbol) {
    this.layout = layout;
    int taps = layout.equalizerTaps;
    int phases = Math.min(2, samplesPerSymbol);
    averages = new PilotAverages[phases];
    Arrays.setAll(averages, phase -> new PilotAverages(layout, taps));
    estimator = new ResponseEstimator(layout, taps);
    filter = new MmseFilter(taps, phases);
    errors = new double[phases];
    responses = new ChannelResponse[phases];
    Arrays.setAll(responses, phase -> new ChannelResponse(taps));
    responses[0].re[taps / 2] = 1;

    heard = new float[phases][2][layout.segmentSymbols + taps / 2];
    estimates = new float[2][layout.segmentSymbols - PilotLayout.PREAMBLE];
  }

  /** That at the symbols' own times. */
  ChannelResponse response() {
    return responses[0];
  }

  /** Learns from the segment, whose preamble must be whole, and whose gain had that power. */
  void train(long signs, double gainPower) {
    for (int phase = 0; phase < heard.length; phase++) {
      averages[phase].add(heard[phase][0], heard[phase][1], signs, gainPower);
    }
    PilotAverages first = averages[0];
    if (first.noise() > 0 && ++sinceDesign * DESIGNS_A_MEMORY >= first.segments()) {
      sinceDesign = 0;
      double noise = Math.max(LEAST_NOISE, first.noise() / gainPower);
      for (int phase = 0; phase < heard.length; phase++) {
        errors[phase] =
            estimator.fit(
                averages[phase], noise, averages[phase].weight() / gainPower, responses[phase]);
      }
      filter.design(responses, errors, noise);
    }
  }

  /** Writes so many data symbols of the segment, from symbol {@code at} on. */
  void apply(int count, float[] data, int at) {
    filter.apply(heard, PilotLayout.PREAMBLE, estimates);
    for (int i = 0; i < count; i++) {
      int place = layout.dataPlaces[i] - PilotLayout.PREAMBLE;
      data[2 * (at + i)] = estimates[0][place];
      data[2 * (at + i) + 1] = estimates[1][place];
    }
  }

  /**
   * The variance of the noise and the echoes that {@link #apply} left, before the division by the
   * gain. Only lone pilots show it, since they alone have data beside them.
   */
  double residue(long signs, double gainPower) {
    int pilots = averages[0].lonePilots();
    double sum = 0;
    for (int i = PilotLayout.PREAMBLE; i < PilotLayout.PREAMBLE + pilots; i++) {
      int place = layout.pilotPlaces[i] - PilotLayout.PREAMBLE;
      double offRe = estimates[0][place] - PilotLayout.sign(signs, i) * layout.pilots[2 * i];
      double offIm = estimates[1][place] - PilotLayout.sign(signs, i) * layout.pilots[2 * i + 1];
      sum += offRe * offRe + offIm * offIm;
    }
    return residue.add(Math.max(sum / pilots, 1e-13) * gainPower);
  }
}
