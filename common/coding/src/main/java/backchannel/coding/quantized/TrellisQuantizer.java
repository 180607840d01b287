package backchannel.coding.quantized;

import java.util.Arrays;

/**
 * Finds the nearest path of Ungerboeck's one-dimensional 8-state code, by Viterbi's search. A
 * branch allows the whole numbers that are equal to its label modulo 4.
 *
 * <p>A path begins and ends in state 0, so it is coarser at its ends. They fall on other blocks in
 * each round.
 */
final class TrellisQuantizer implements Quantizer {
  private static final int STATES = 8;

  /** The parity-check polynomials of a label's low and high bit. */
  private static final int H0 = 013;

  private static final int H1 = 04;

  /**
   * Each state's lower predecessor and that branch's label. The other has state + 4 and label ^ 2.
   */
  private static final int[] FROM = new int[STATES];

  private static final int[] LABEL = new int[STATES];

  static {
    for (int state = 0; state < STATES / 2; state++) {
      for (int high = 0; high < 2; high++) {
        int low = state & 1;
        int next = (state ^ (low * H0) ^ (high * H1)) >> 1;
        FROM[next] = state;
        LABEL[next] = 2 * high + low;
      }
    }
  }

  /** Distances are whole numbers, so many to a step, which keeps the search free of branches. */
  private static final int UNIT = 1 << 10;

  private static final int UNREACHED = 1 << 29;
  private static final double GOLDEN_SHARE = 0.618;

  /**
   * For each value, a bit for each state: whether its best path came from the higher predecessor.
   */
  private final byte[] choices;

  private final int[] costs = new int[4];
  private int[] metrics = new int[STATES];
  private int[] nextMetrics = new int[STATES];

  TrellisQuantizer(int size) {
    choices = new byte[size];
  }

  @Override
  public void round(int round, float[] values, double scale, double[] points) {
    int size = choices.length;
    int first = (int) (Math.round(GOLDEN_SHARE * size * round) % size);
    Arrays.fill(metrics, UNREACHED);
    metrics[0] = 0;
    for (int done = 0, i = first; done < size; done++, i = i + 1 == size ? 0 : i + 1) {
      choices[i] = (byte) extend((int) (long) (values[i] * scale * UNIT));
    }
    for (int done = 0, i = first, state = 0; done < size; done++) {
      i = (i == 0 ? size : i) - 1;
      int higher = (choices[i] >> state) & 1;
      int label = LABEL[state] ^ (2 * higher);
      points[i] = 4 * Math.rint((values[i] * scale - label) / 4) + label;
      state = FROM[state] + 4 * higher;
    }
  }

  /** Extends the best path into each state by one value, and gives the choices made. */
  private int extend(int value) {
    int[] before = metrics;
    int[] after = nextMetrics;
    for (int label = 0; label < 4; label++) {
      int distance = ((value - label * UNIT + 2 * UNIT) & (4 * UNIT - 1)) - 2 * UNIT;
      // Only differences matter, and taking one metric from all keeps them small.
      costs[label] = distance * distance - before[0];
    }
    int chosen = 0;
    for (int state = 0; state < STATES; state++) {
      int lower = before[FROM[state]] + costs[LABEL[state]];
      int saving = before[FROM[state] + 4] + costs[LABEL[state] ^ 2] - lower;
      after[state] = lower + (saving & (saving >> 31));
      chosen |= (saving >>> 31) << state;
    }
    metrics = after;
    nextMetrics = before;
    return chosen;
  }
}
