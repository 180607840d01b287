package backchannel.phy.waveform;

import backchannel.coding.signal.SampleKernels;
import backchannel.phy.slot.ChannelResponse;
import java.util.Arrays;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_ZDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * The linear filter of least mean square error for a response, scaled so that it has no bias. It
 * hears the stream in one phase or two: at the symbols' times, and half a symbol later. Only with
 * both can it add the two edges of a shaped pulse's band in phase, whatever the echoes did to them.
 */
final class MmseFilter {
  /**
   * Two phases span frequencies outside the band, where the filter would take the response's errors
   * for a signal with no noise. So it assumes this share more noise in the second, which a flat
   * channel does not need.
   */
  private static final double EXTRA_NOISE = 0.5;

  /** A raised cosine's mean power at all times, over that at its symbols' own. */
  private static final double MEAN_OF_PHASES = 1 - Pulse.ROLL_OFF / 4;

  private final int taps;

  /** By phase, then real and imaginary. Weight k multiplies the symbol that is k − taps/2 later. */
  private final float[][][] weights;

  /** The correlation of the matched filter's noise, by half symbols. */
  private final double[] noiseCorrelation;

  private final ZMatrixRMaj covariance;
  private final ZMatrixRMaj column;
  private final ZMatrixRMaj solution;
  private final LinearSolverDense<ZMatrixRMaj> solver;

  private double snr;

  /** Makes another of the same shape, which shares this one's room for designing. */
  MmseFilter(MmseFilter other) {
    taps = other.taps;
    weights = new float[other.weights.length][2][taps];
    noiseCorrelation = other.noiseCorrelation;
    covariance = other.covariance;
    column = other.column;
    solution = other.solution;
    solver = other.solver;
  }

  MmseFilter(int taps, int phases) {
    this.taps = taps;
    weights = new float[phases][2][taps];
    weights[0][0][taps / 2] = 1;
    noiseCorrelation = new double[2 * taps];

    noiseCorrelation[0] = 1;
    for (int halves = 1; halves < noiseCorrelation.length; halves += 2) {
      noiseCorrelation[halves] = Pulse.filtered(halves / 2.0);
    }
    covariance = new ZMatrixRMaj(phases * taps, phases * taps);
    column = new ZMatrixRMaj(phases * taps, 1);
    solution = new ZMatrixRMaj(phases * taps, 1);
    solver = LinearSolverFactory_ZDRM.chol(phases * taps);
  }

  /**
   * Designs it for each phase's response, symbols of power 1 and that noise, and sets the first's
   * loss. What a response gets wrong, by {@code errors}, is more noise in its phase.
   */
  void design(ChannelResponse[] responses, double[] errors, double noise) {
    snr = 0;
    double power = 0;
    for (int row = 0; row < column.numRows; row++) {
      ChannelResponse response = responses[row / taps];
      column.set(row, 0, response.re[row % taps], response.im[row % taps]);
      power += response.power(row % taps) / responses.length;
    }
    for (int phase = 0; phase < responses.length; phase++) {
      for (int other = 0; other <= phase; other++) {
        fillCovariance(responses, phase, other, noise);
      }
    }
    for (int row = 0; row < column.numRows; row++) {
      covariance.data[2 * row * (column.numRows + 1)] +=
          errors[row / taps] + (row < taps ? 0 : EXTRA_NOISE * noise);
    }
    if (!solver.setA(covariance)) {
      return;
    }
    solver.solve(column, solution);
    double gain = 0;

    for (int row = 0; row < column.numRows; row++) {
      double re = solution.data[2 * row];
      double im = solution.data[2 * row + 1];
      gain += re * responses[row / taps].re[row % taps] + im * responses[row / taps].im[row % taps];
    }
    if (gain > 0 && gain < 1) {
      snr = gain / (1 - gain);
      for (int row = 0; row < column.numRows; row++) {
        weights[row / taps][0][row % taps] = (float) (solution.data[2 * row] / gain);
        weights[row / taps][1][row % taps] = (float) (-solution.data[2 * row + 1] / gain);
      }
      responses[0].loss =
          power / (responses.length > 1 ? MEAN_OF_PHASES : 1) / noise * (1 - gain) / gain;
    }
  }

  /** That which the last design should leave, or 0 if it failed. */
  double snr() {
    return snr;
  }

  /** Takes as its weights a sum of two others'. */
  void mix(MmseFilter a, double shareOfA, MmseFilter b, double shareOfB) {
    for (int phase = 0; phase < weights.length; phase++) {
      for (int part = 0; part < 2; part++) {
        float[] ofA = a.weights[phase][part];
        float[] ofB = b.weights[phase][part];
        for (int tap = 0; tap < taps; tap++) {
          weights[phase][part][tap] = (float) shareOfA * ofA[tap] + (float) shareOfB * ofB[tap];
        }
      }
    }
  }

  /** That of what is heard in one phase with what is heard in another. */
  private void fillCovariance(ChannelResponse[] responses, int phase, int other, double noise) {
    ChannelResponse a = responses[phase];
    ChannelResponse b = responses[other];
    for (int lag = phase == other ? 0 : 1 - taps; lag < taps; lag++) {
      double re = noise * noiseCorrelation[Math.abs(2 * lag + phase - other)];
      double im = 0;
      int end = Math.min(taps, taps + lag);
      for (int tap = Math.max(0, lag); tap < end; tap++) {
        re += a.re[tap] * b.re[tap - lag] + a.im[tap] * b.im[tap - lag];
        im += a.im[tap] * b.re[tap - lag] - a.re[tap] * b.im[tap - lag];
      }
      for (int tap = Math.max(0, lag); tap < end; tap++) {
        covariance.set(phase * taps + tap, other * taps + tap - lag, re, im);
        covariance.set(other * taps + tap - lag, phase * taps + tap, re, -im);
      }
    }
  }

  /** Fills {@code estimates} with those of the symbols from place {@code first} on. */
  void apply(float[][][] heard, int first, float[][] estimates) {
    Arrays.fill(estimates[0], 0);
    Arrays.fill(estimates[1], 0);
    for (int phase = 0; phase < weights.length; phase++) {
      SampleKernels.INSTANCE.filter(
          weights[phase], heard[phase], first - taps / 2, estimates, estimates[0].length);
    }
  }
}
