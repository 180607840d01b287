package backchannel.coding.ldpc;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The dense part of an encoder: more parity columns, which satisfy the rows that a {@link Triangle}
 * left over. Redundant rows need none, so there may be fewer columns than rows.
 */
final class GapSolver {
  private final int words;
  private final int[] columns;

  /** Row i, times the syndrome of the gap rows, gives the bit of column i. */
  private final long[][] inverse;

  private int rank;

  /** Takes the rightmost columns that serve. */
  GapSolver(ParityMatrix checks, Triangle triangle) {
    int gap = triangle.gap().length;
    words = (gap + Long.SIZE - 1) / Long.SIZE;
    columns = new int[gap];
    inverse = new long[gap][words];
    for (int i = 0; i < gap; i++) {
      inverse[i][i / Long.SIZE] = 1L << i;
    }
    long[] effects = effects(checks, triangle);
    BitSet pivots = new BitSet();
    Arrays.stream(triangle.pivots()).forEach(pivots::set);
    for (int column = checks.columns() - 1; column >= 0 && rank < gap; column--) {
      if (!pivots.get(column)) {
        eliminate(column, effects);
      }
    }
  }

  /** For each column, the gap rows that flipping it changes, once the triangle is solved again. */
  private long[] effects(ParityMatrix checks, Triangle triangle) {
    long[] effects = new long[checks.columns() * words];
    for (int i = 0; i < triangle.gap().length; i++) {
      for (int column : checks.row(triangle.gap()[i])) {
        effects[column * words + i / Long.SIZE] |= 1L << i;
      }
    }
    for (int i = triangle.rows().length - 1; i >= 0; i--) {
      int pivot = triangle.pivots()[i];
      for (int column : checks.row(triangle.rows()[i])) {
        if (column != pivot) {
          add(effects, pivot * words, effects, column * words);
        }
      }
    }
    return effects;
  }

  /**
   * One step of Gauss-Jordan elimination. The rows from {@code rank} on give 0 for every column
   * taken so far, so a column is independent of those just when one of these rows gives 1.
   */
  private void eliminate(int column, long[] effects) {
    int found = rank;
    while (found < inverse.length && dot(inverse[found], effects, column * words) == 0) {
      found++;
    }
    if (found == inverse.length) {
      return;
    }
    long[] pivotRow = inverse[found];
    inverse[found] = inverse[rank];
    inverse[rank] = pivotRow;
    for (int i = 0; i < inverse.length; i++) {
      if (i != rank && dot(inverse[i], effects, column * words) == 1) {
        add(pivotRow, 0, inverse[i], 0);
      }
    }
    columns[rank++] = column;
  }

  private void add(long[] source, int from, long[] target, int to) {
    for (int word = 0; word < words; word++) {
      target[to + word] ^= source[from + word];
    }
  }

  private int dot(long[] row, long[] vector, int from) {
    long sum = 0;
    for (int word = 0; word < words; word++) {
      sum ^= row[word] & vector[from + word];
    }
    return Long.bitCount(sum) & 1;
  }

  /** The length of a packed syndrome. */
  int words() {
    return words;
  }

  int[] columns() {
    return Arrays.copyOf(columns, rank);
  }

  /** Sets its columns of {@code bits}, given the syndrome that results when they are all 0. */
  void solve(long[] syndrome, byte[] bits) {
    for (int i = 0; i < rank; i++) {
      bits[columns[i]] = (byte) dot(inverse[i], syndrome, 0);
    }
  }
}
