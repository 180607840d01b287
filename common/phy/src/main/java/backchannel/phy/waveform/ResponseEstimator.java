package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotAverages.CLEAN_ROWS;
import static backchannel.phy.waveform.PilotAverages.FIRST_CLEAN_ROW;

import backchannel.phy.slot.ChannelResponse;

/**
 * Fits a channel's taps to the averaged pilots by weighted least squares. Each row is weighted by
 * the noise and by the echoes of unknown data that the last fit says it holds. The preamble alone
 * cannot tell many taps apart, so only those that stand out are fitted, and the others cost
 * nothing.
 */
final class ResponseEstimator {
  private final int taps;
  private final int lonePilots;
  private final PreambleRows preamble;
  private final SparseSolver solver;

  /** Those of the taps in the last fit. */
  private final double[] powers;

  ResponseEstimator(PilotLayout layout, int taps) {
    this.taps = taps;
    lonePilots = layout.lonePilots();
    preamble = new PreambleRows(layout, PilotAverages.preambleRows(taps));
    solver = new SparseSolver(taps);
    powers = new double[taps];
  }

  /**
   * Improves the response. {@code noise} is a row's in one segment, and {@code segments} their
   * weight.
   *
   * @param withLonePilots or else from the preamble alone
   * @return the power that the response gets wrong or leaves out
   */
  double fit(
      PilotAverages averages,
      double noise,
      double segments,
      boolean withLonePilots,
      ChannelResponse response) {
    preamble.precede(averages.precededShare());
    solver.clear();
    double[] rows = averages.rows();
    double power = 0;
    for (int tap = 0; tap < taps; tap++) {
      powers[tap] = response.power(tap);
      power += powers[tap];
    }
    for (int row = 0; row < averages.preambleRows; row++) {
      double weight = segments / (noise + preamble.unknownPower(row, powers));
      preamble.set(row, rows[2 * row], rows[2 * row + 1], weight);
    }
    preamble.addTo(solver);
    for (int tap = 0; tap < taps && withLonePilots; tap++) {
      double weight = segments * lonePilots / (noise + Math.max(0, power - powers[tap]));
      int row = averages.preambleRows + tap;
      solver.add(tap, tap, weight, 0);
      solver.addRightSide(tap, weight * rows[2 * row], weight * rows[2 * row + 1]);
    }
    solver.solve(taps / 2);
    double error = 0;
    for (int tap = 0; tap < taps; tap++) {
      response.re[tap] = solver.re(tap);
      response.im[tap] = solver.im(tap);
      // A tap that was kept by chance is off by so much.
      error += SparseSolver.SIGNIFICANCE * solver.variance(tap);
    }
    for (int row = FIRST_CLEAN_ROW; row < FIRST_CLEAN_ROW + CLEAN_ROWS; row++) {
      error += preamble.misfit(row, response.re, response.im) / CLEAN_ROWS;
    }
    return error;
  }
}
