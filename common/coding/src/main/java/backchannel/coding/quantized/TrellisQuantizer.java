package backchannel.coding.quantized;

import static backchannel.coding.quantized.TrellisKernel.PATH;
import static backchannel.coding.quantized.TrellisKernel.STATES;
import static backchannel.coding.quantized.TrellisKernel.STRETCH;
import static backchannel.coding.quantized.TrellisKernel.UNIT;

import java.util.Arrays;

/**
 * Finds the nearest path of Ungerboeck's one-dimensional 8-state code, by Viterbi's search. A
 * branch allows the whole numbers that are equal to its label modulo 4.
 *
 * <p>A path begins and ends in state 0, so it is coarser at its ends. They fall on other blocks in
 * each round.
 */
final class TrellisQuantizer implements Quantizer {
  /** By branch. */
  private static final double[] LABELS = new double[2 * STATES];

  static {
    Arrays.setAll(LABELS, TrellisKernel::label);
  }

  /** More than the three branches can cost that lead from state 0 to any other. */
  private static final int UNREACHED = (8 * UNIT) << STRETCH;

  private static final double GOLDEN_SHARE = 0.618;

  private final TrellisKernel kernel;
  private final int size;
  private final int stretches;

  /** The values as the kernel takes them, in the order of the path. */
  private final int[] units;

  /** A row for the start, and one after each stretch. */
  private final int[] survivors;

  TrellisQuantizer(int size) {
    this(size, TrellisKernel.INSTANCE);
  }

  TrellisQuantizer(int size, TrellisKernel kernel) {
    this.kernel = kernel;
    this.size = size;
    stretches = (size + STRETCH - 1) / STRETCH;
    units = new int[size];
    survivors = new int[(stretches + 1) * kernel.rowLength()];
    Arrays.fill(survivors, 1, STATES, UNREACHED);
  }

  @Override
  public void round(int round, float[] values, double scale, double[] points) {
    int first = (int) (Math.round(GOLDEN_SHARE * size * round) % size);
    scale(values, first, size, scale, points, -first);
    scale(values, 0, first, scale, points, size - first);
    int row = kernel.rowLength();
    for (int stretch = 0; stretch < stretches; stretch++) {
      kernel.extend(units, stretch * STRETCH, length(stretch), survivors, stretch * row);
    }
    for (int stretch = stretches - 1, state = 0; stretch >= 0; stretch--) {
      int length = length(stretch);
      int path = (state << length) | (survivors[(stretch + 1) * row + state] & PATH);
      int from = (first + stretch * STRETCH) % size;
      int unwrapped = Math.min(length, size - from);
      follow(path, points, from, from + unwrapped);
      follow(path >> unwrapped, points, 0, length - unwrapped);
      state = path & (STATES - 1);
    }
  }

  private int length(int stretch) {
    return Math.min(STRETCH, size - stretch * STRETCH);
  }

  /** Writes values in steps to {@code points}, and in units so much further along the path. */
  private void scale(float[] values, int from, int to, double scale, double[] points, int shift) {
    for (int i = from; i < to; i++) {
      double steps = values[i] * scale;
      points[i] = steps;
      units[i + shift] = (int) (long) (steps * UNIT);
    }
  }

  /** Rounds points to the nearest numbers that the path's branches allow. */
  private static void follow(int path, double[] points, int from, int to) {
    for (int i = from, rest = path; i < to; i++, rest >>= 1) {
      double label = LABELS[rest & (2 * STATES - 1)];
      points[i] = 4 * Math.rint((points[i] - label) / 4) + label;
    }
  }
}
