package backchannel.lab.dashboard;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/** A running power spectrum: Hann-windowed periodograms, with the older ones fading. */
final class Spectrum {
  static final int BINS = 128;

  /** The weight of each new stretch of samples. */
  private static final double FRESH = 0.35;

  /** Silence is drawn here, since it has no level in dB. */
  private static final double FLOOR = 1e-12;

  private final double[] window = new double[BINS];
  private final double[][] segment = new double[2][BINS];
  private final double[] power = new double[BINS];
  private double fresh = 1;

  Spectrum() {
    for (int i = 0; i < BINS; i++) {
      // The squares of a Hann window add up to 3/8 of its length.
      window[i] = Math.pow(Math.sin(Math.PI * i / BINS), 2) / Math.sqrt(BINS * 3.0 / 8);
    }
  }

  /**
   * Takes samples, and gives the density in dB from minus half the sample rate up. White samples of
   * power 1 give 0 dB.
   */
  List<Double> add(float[] samples) {
    int segments = samples.length / (2 * BINS);
    double[] sum = new double[BINS];
    for (int first = 0; first < segments * BINS; first += BINS) {
      for (int i = 0; i < BINS; i++) {
        segment[0][i] = window[i] * samples[2 * (first + i)];
        segment[1][i] = window[i] * samples[2 * (first + i) + 1];
      }
      FastFourierTransformer.transformInPlace(
          segment, DftNormalization.STANDARD, TransformType.FORWARD);
      for (int i = 0; i < BINS; i++) {
        sum[(i + BINS / 2) % BINS] += segment[0][i] * segment[0][i] + segment[1][i] * segment[1][i];
      }
    }
    List<Double> decibels = new ArrayList<>();
    for (int i = 0; i < BINS; i++) {
      if (Double.isFinite(sum[i])) {
        power[i] += fresh * (sum[i] / segments - power[i]);
      }
      decibels.add(Math.rint(100 * Math.log10(Math.max(FLOOR, power[i]))) / 10);
    }
    fresh = FRESH;
    return decibels;
  }
}
