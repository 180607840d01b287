package backchannel.lab.dashboard;

import backchannel.coding.signal.Periodogram;
import java.util.ArrayList;
import java.util.List;

/** A running power spectrum: Hann-windowed periodograms, with the older ones fading. */
final class Spectrum {
  static final int BINS = 128;

  /** The weight of each new stretch of samples. */
  private static final double FRESH = 0.35;

  /** Silence is drawn here, since it has no level in dB. */
  private static final double FLOOR = 1e-12;

  private final Periodogram latest = new Periodogram(BINS);
  private final double[] power = new double[BINS];
  private double fresh = 1;

  /**
   * Takes samples, and gives the density in dB from minus half the sample rate up. White samples of
   * power 1 give 0 dB.
   */
  List<Double> add(float[] samples) {
    latest.clear();
    latest.add(samples, samples.length / 2);
    double[] density = latest.density();
    List<Double> decibels = new ArrayList<>();
    for (int i = 0; i < BINS; i++) {
      if (Double.isFinite(density[i])) {
        power[i] += fresh * (density[i] - power[i]);
      }
      decibels.add(Math.rint(100 * Math.log10(Math.max(FLOOR, power[i]))) / 10);
    }
    fresh = FRESH;
    return decibels;
  }
}
