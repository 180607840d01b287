package backchannel.phy.waveform;

import backchannel.phy.slot.ChannelResponse;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_ZDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Fits a channel's taps to the averaged pilots by weighted least squares. Each row is weighted by
 * the noise and by the echoes of unknown data that the last fit says it holds. Taps that hardly
 * stand out from the noise are drawn to 0, so that a flat channel costs nothing.
 */
final class ResponseEstimator {
  /** A tap keeps none of its value below so many times the variance of its error. */
  private static final double SIGNIFICANCE = 2.5;

  private final float[] preamble;
  private final int taps;
  private final ZMatrixRMaj normal;
  private final ZMatrixRMaj projections;
  private final ZMatrixRMaj solution;
  private final double[] information;
  private final LinearSolverDense<ZMatrixRMaj> solver;

  ResponseEstimator(PilotLayout layout, int taps) {
    this.taps = taps;
    preamble = layout.pilots;
    normal = new ZMatrixRMaj(taps, taps);
    projections = new ZMatrixRMaj(taps, 1);
    solution = new ZMatrixRMaj(taps, 1);
    information = new double[taps];
    solver = LinearSolverFactory_ZDRM.lu(taps);
  }

  /**
   * Improves the response. {@code noise} is a row's in one segment, and {@code segments} their
   * weight.
   */
  void fit(PilotAverages averages, double noise, double segments, ChannelResponse response) {
    normal.zero();
    projections.zero();
    double[] rows = averages.rows();
    double power = 0;
    for (int tap = 0; tap < taps; tap++) {
      power += response.power(tap);
    }
    for (int row = 0; row < averages.preambleRows; row++) {
      addPreambleRow(row, rows[2 * row], rows[2 * row + 1], noise, response);
    }
    for (int tap = 0; tap < taps; tap++) {
      double weight = averages.lonePilots() / (noise + Math.max(0, power - response.power(tap)));
      normal.data[2 * (tap * taps + tap)] += weight;
      projections.data[2 * tap] += weight * rows[2 * (averages.preambleRows + tap)];
      projections.data[2 * tap + 1] += weight * rows[2 * (averages.preambleRows + tap) + 1];
      information[tap] = normal.data[2 * (tap * taps + tap)] * segments;
    }
    if (!solver.setA(normal)) {
      return;
    }
    solver.solve(projections, solution);
    for (int tap = 0; tap < taps; tap++) {
      double re = solution.data[2 * tap];
      double im = solution.data[2 * tap + 1];
      double kept =
          tap == taps / 2
              ? 1
              : Math.max(0, 1 - SIGNIFICANCE / (information[tap] * (re * re + im * im)));
      response.re[tap] = kept * re;
      response.im[tap] = kept * im;
    }
  }

  /** Tap t of this row sees the symbol at {@code row + taps / 2 - t}. */
  private void addPreambleRow(
      int row, double re, double im, double noise, ChannelResponse response) {
    int newest = row + taps / 2;
    int first = Math.max(0, newest - (PilotLayout.PREAMBLE - 1));
    int last = Math.min(taps - 1, newest);
    double variance = noise;
    for (int tap = 0; tap < taps; tap++) {
      variance += tap < first || tap > last ? response.power(tap) : 0;
    }
    for (int tap = first; tap <= last; tap++) {
      double sentRe = preamble[2 * (newest - tap)] / variance;
      double sentIm = preamble[2 * (newest - tap) + 1] / variance;
      projections.data[2 * tap] += sentRe * re + sentIm * im;
      projections.data[2 * tap + 1] += sentRe * im - sentIm * re;
      for (int other = first; other <= last; other++) {
        double otherRe = preamble[2 * (newest - other)];
        double otherIm = preamble[2 * (newest - other) + 1];
        normal.data[2 * (tap * taps + other)] += sentRe * otherRe + sentIm * otherIm;
        normal.data[2 * (tap * taps + other) + 1] += sentRe * otherIm - sentIm * otherRe;
      }
    }
  }
}
