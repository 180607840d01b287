package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

import backchannel.coding.signal.FilterKernels;
import java.util.Arrays;

/**
 * What the known symbols look like once the common gain is taken out, averaged over segments.
 * Averages of several memories run side by side, and the one that has lately predicted best is
 * used.
 *
 * <p>A row is a symbol of the preamble or just after it. Then follows a row for each tap: the
 * symbol that far from a lone pilot, over that pilot's value. A last row is 1 if the segment before
 * was on the air, so that its last pilot came before the preamble.
 */
final class PilotAverages {
  private static final int[] MEMORY_SEGMENTS = {2, 8, 32, 256};
  private static final int SCORE_SEGMENTS = 32;

  /** These rows of the preamble hold the least of the unknown data's echoes. */
  static final int FIRST_CLEAN_ROW = 12;

  static final int CLEAN_ROWS = 16;

  private final PilotLayout layout;
  private final int taps;
  final int preambleRows;
  private final int[] lonePlaces;

  /** The lone pilots' values, as real and imaginary. */
  private final float[][] sent;

  /** For each tap, the real and then the imaginary part that was heard, by each part of those. */
  private final float[][] sums;

  // I and Q interleaved.
  private final double[] latest;
  private final double[][] averages;

  /** The sums of the segments' gains squared, which are their weights. */
  private final double[] weights = new double[MEMORY_SEGMENTS.length];

  private final double[] scores = new double[MEMORY_SEGMENTS.length];
  private int best = MEMORY_SEGMENTS.length - 1;
  private int segments;
  private long scored;

  PilotAverages(PilotLayout layout, int taps) {
    this.layout = layout;
    this.taps = taps;
    preambleRows = preambleRows(taps);
    // The last pilot is left out, since what follows it is the next preamble, and is never random.
    lonePlaces = Arrays.copyOfRange(layout.pilotPlaces, PREAMBLE, PREAMBLE + layout.lonePilots());
    sent = new float[2][lonePlaces.length];
    sums = new float[4][taps];
    latest = new double[2 * (preambleRows + taps + 1)];
    averages = new double[MEMORY_SEGMENTS.length][latest.length];
  }

  static int preambleRows(int taps) {
    return PREAMBLE + taps / 2;
  }

  /** Takes a segment's symbols, which were divided by a gain of that power. */
  void add(float[] re, float[] im, long segment, double gainPower) {
    read(re, im, PilotLayout.signs(segment));
    latest[latest.length - 2] = layout.beginsTurn(segment) ? 0 : 1;
    double scoreWeight = 1.0 / Math.min(SCORE_SEGMENTS, scored + 1);
    scored += segments > 0 ? 1 : 0;
    for (int i = averages.length - 1; i >= 0; i--) {
      if (segments > 0) {
        scores[i] += scoreWeight * (gainPower * misfit(averages[i]) - scores[i]);
      }
      best = i == averages.length - 1 || scores[i] < scores[best] ? i : best;
      weights[i] = weights[i] * (1 - 1.0 / MEMORY_SEGMENTS[i]) + gainPower;
      double share = gainPower / weights[i];
      double[] average = averages[i];
      for (int k = 0; k < latest.length; k++) {
        average[k] += share * (latest[k] - average[k]);
      }
    }
    segments = Math.min(segments + 1, MEMORY_SEGMENTS[averages.length - 1]);
  }

  /** Forgets the rows, but not the noise or how quickly they change. */
  void restart() {
    Arrays.fill(weights, 0);
    segments = 0;
  }

  private void read(float[] re, float[] im, long signs) {
    for (int row = 0; row < preambleRows; row++) {
      latest[2 * row] = re[row];
      latest[2 * row + 1] = im[row];
    }
    for (int i = 0; i < lonePlaces.length; i++) {
      int sign = PilotLayout.sign(signs, PREAMBLE + i);
      sent[0][i] = sign * layout.pilots[2 * (PREAMBLE + i)];
      sent[1][i] = sign * layout.pilots[2 * (PREAMBLE + i) + 1];
    }
    for (int part = 0; part < 2; part++) {
      FilterKernels.INSTANCE.weigh(sent[part], lonePlaces, re, -(taps / 2), sums[part], 0, taps);
      FilterKernels.INSTANCE.weigh(
          sent[part], lonePlaces, im, -(taps / 2), sums[2 + part], 0, taps);
    }
    double share = 1.0 / lonePlaces.length;
    for (int tap = 0; tap < taps; tap++) {
      latest[2 * (preambleRows + tap)] = share * (sums[0][tap] + sums[3][tap]);
      latest[2 * (preambleRows + tap) + 1] = share * (sums[2][tap] - sums[1][tap]);
    }
  }

  private double misfit(double[] average) {
    double sum = 0;
    for (int k = 2 * FIRST_CLEAN_ROW; k < 2 * (FIRST_CLEAN_ROW + CLEAN_ROWS); k++) {
      sum += (latest[k] - average[k]) * (latest[k] - average[k]);
    }
    return sum / CLEAN_ROWS;
  }

  /** The share of the rows' segments that came after the last pilot of another. */
  double precededShare() {
    return averages[best][latest.length - 2];
  }

  double[] rows() {
    return averages[best];
  }

  /**
   * The variance of a symbol's noise before the division by the gain. It is 0 until two segments
   * have come.
   */
  double noise() {
    return scores[best];
  }

  /** The weight behind the rows, in the units of a segment's gain squared. */
  double weight() {
    return weights[best];
  }

  /** About how many segments they stand for. */
  int segments() {
    return Math.min(segments, MEMORY_SEGMENTS[best]);
  }
}
