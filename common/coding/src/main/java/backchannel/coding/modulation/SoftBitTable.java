package backchannel.coding.modulation;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The exact soft bits of one axis of a QAM constellation, times the noise variance. That product
 * changes slowly with the variance, so one table serves a band of variances, and is built once.
 * Amplitudes are in units that put the levels at the odd integers.
 *
 * @param lines for each of the cells, which are centred on zero, and for each bit: its value at the
 *     lower end of the cell, and its rise to the upper end
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and the array is never written.
record SoftBitTable(float[] lines, int cells, double cellsPerUnit) {
  private static final int MAX_BITS = 6;

  /** A band is a sixteenth of an octave: the variances that share these high bits of a double. */
  private static final int BAND_SHIFT = 48;

  /** Below this, the table is that of the nearest points alone, within 0.1%. */
  private static final double MIN_VARIANCE = 0x1p-9;

  /** Above this, the noise is at least 28 dB stronger than any constellation. */
  private static final double MAX_VARIANCE = 0x1p20;

  private static final int BANDS = band(MAX_VARIANCE) - band(MIN_VARIANCE) + 1;
  private static final AtomicReferenceArray<SoftBitTable> BUILT =
      new AtomicReferenceArray<>((MAX_BITS + 1) * BANDS);

  /** A point this much less likely than the best, as a logarithm, adds nothing to a float. */
  private static final double NEGLIGIBLE = 20;

  /** The table for {@code bits} bits an axis that suits this variance. */
  static SoftBitTable nearest(int bits, double variance) {
    int band = band(Math.max(MIN_VARIANCE, Math.min(MAX_VARIANCE, variance)));
    int index = bits * BANDS + band - band(MIN_VARIANCE);
    SoftBitTable table = BUILT.get(index);
    if (table == null) {
      table = build(bits, Double.longBitsToDouble((2L * band + 1) << (BAND_SHIFT - 1)));
      BUILT.set(index, table);
    }
    return table;
  }

  private static int band(double variance) {
    return (int) (Double.doubleToRawLongBits(variance) >> BAND_SHIFT);
  }

  private static SoftBitTable build(int bits, double variance) {
    double sigma = Math.sqrt(variance);
    // A power of two, so that the corners which form at low noise fall on the ends of cells.
    double cellsPerUnit = Math.scalb(8.0, -Math.max(0, Math.getExponent(sigma)));
    int cells = 2 * (int) Math.ceil(((1 << bits) + 6 * sigma) * cellsPerUnit);
    int[] levels = new int[1 << bits];
    Arrays.setAll(levels, label -> QamModem.level(label, bits));
    double[] metrics = new double[levels.length];
    float[] rows = new float[(cells + 1) * bits];
    for (int row = 0; row <= cells; row++) {
      double amplitude = (row - cells / 2.0) / cellsPerUnit;
      for (int label = 0; label < levels.length; label++) {
        double distance = amplitude - levels[label];
        metrics[label] = -distance * distance / (2 * variance);
      }
      for (int k = 0; k < bits; k++) {
        int mask = 1 << (bits - 1 - k);
        double softBit = logSum(metrics, mask, 0) - logSum(metrics, mask, mask);
        rows[row * bits + k] = (float) (softBit * variance);
      }
    }
    return new SoftBitTable(linesBetween(rows, bits), cells, cellsPerUnit);
  }

  private static float[] linesBetween(float[] rows, int bits) {
    float[] lines = new float[2 * (rows.length - bits)];
    for (int i = 0; i < rows.length - bits; i++) {
      lines[2 * i] = rows[i];
      lines[2 * i + 1] = rows[i + bits] - rows[i];
    }
    return lines;
  }

  /** ln Σ e^metric over the labels whose masked bit is {@code wanted}. */
  private static double logSum(double[] metrics, int mask, int wanted) {
    double best = Double.NEGATIVE_INFINITY;
    for (int label = 0; label < metrics.length; label++) {
      if ((label & mask) == wanted) {
        best = Math.max(best, metrics[label]);
      }
    }
    double sum = 0;
    for (int label = 0; label < metrics.length; label++) {
      if ((label & mask) == wanted && metrics[label] > best - NEGLIGIBLE) {
        sum += StrictMath.exp(metrics[label] - best);
      }
    }
    return best + StrictMath.log(sum);
  }
}
