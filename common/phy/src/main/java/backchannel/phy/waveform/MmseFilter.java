package backchannel.phy.waveform;

import backchannel.phy.slot.ChannelResponse;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_ZDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** The linear filter of least mean square error for a response, scaled so that it has no bias. */
final class MmseFilter {
  private final int taps;

  /** Weight k multiplies the symbol that is k − taps/2 later. */
  private final float[] weightsRe;

  private final float[] weightsIm;
  private final ZMatrixRMaj covariance;
  private final ZMatrixRMaj column;
  private final ZMatrixRMaj solution;
  private final LinearSolverDense<ZMatrixRMaj> solver;

  MmseFilter(int taps) {
    this.taps = taps;
    weightsRe = new float[taps];
    weightsIm = new float[taps];
    weightsRe[taps / 2] = 1;
    covariance = new ZMatrixRMaj(taps, taps);
    column = new ZMatrixRMaj(taps, 1);
    solution = new ZMatrixRMaj(taps, 1);
    solver = LinearSolverFactory_ZDRM.lu(taps);
  }

  /** Designs it for symbols of power 1 and that noise, and sets the response's loss. */
  void design(ChannelResponse response, double noise) {
    double power = fillCovariance(response, noise);
    for (int tap = 0; tap < taps; tap++) {
      column.set(tap, 0, response.re[tap], response.im[tap]);
    }
    if (!solver.setA(covariance)) {
      return;
    }
    solver.solve(column, solution);
    double gain = 0;
    for (int tap = 0; tap < taps; tap++) {
      gain +=
          solution.data[2 * tap] * response.re[tap] + solution.data[2 * tap + 1] * response.im[tap];
    }
    if (gain > 0 && gain < 1) {
      for (int tap = 0; tap < taps; tap++) {
        weightsRe[tap] = (float) (solution.data[2 * tap] / gain);
        weightsIm[tap] = (float) (-solution.data[2 * tap + 1] / gain);
      }
      response.loss = power / noise * (1 - gain) / gain;
    }
  }

  /** That of the symbols heard. It gives the response's power. */
  private double fillCovariance(ChannelResponse response, double noise) {
    for (int lag = 0; lag < taps; lag++) {
      double re = lag == 0 ? noise : 0;
      double im = 0;
      for (int tap = lag; tap < taps; tap++) {
        re += response.re[tap] * response.re[tap - lag] + response.im[tap] * response.im[tap - lag];
        im += response.im[tap] * response.re[tap - lag] - response.re[tap] * response.im[tap - lag];
      }
      for (int row = lag; row < taps; row++) {
        covariance.set(row, row - lag, re, im);
        covariance.set(row - lag, row, re, -im);
      }
    }
    return covariance.getReal(0, 0) - noise;
  }

  /** Writes the estimate of the symbol at {@code place} as value {@code at}. */
  void apply(float[] re, float[] im, int place, float[] out, int at) {
    float sumRe = 0;
    float sumIm = 0;
    for (int tap = 0, from = place - taps / 2; tap < weightsRe.length; tap++, from++) {
      sumRe += weightsRe[tap] * re[from] - weightsIm[tap] * im[from];
      sumIm += weightsRe[tap] * im[from] + weightsIm[tap] * re[from];
    }
    out[2 * at] = sumRe;
    out[2 * at + 1] = sumIm;
  }
}
