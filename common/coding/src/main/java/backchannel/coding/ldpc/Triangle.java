package backchannel.coding.ldpc;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * As much of a matrix as can be put in triangular form by reordering alone, after Richardson and
 * Urbanke. Taken in order, each of these rows gives one new bit from bits that are already known.
 *
 * @param rows the rows of the triangle, in that order
 * @param pivots the column that each of them gives
 * @param gap the other rows, which need dense algebra
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Triangle(int[] rows, int[] pivots, int[] gap) {
  /**
   * Finds a triangle with pivots among the columns from {@code from} to before {@code to}.
   *
   * <p>It is built backwards. A column that only one remaining row touches can be solved last, by
   * that row. Where there is none, the column with the fewest rows gives all but one to the gap.
   */
  static Triangle find(ParityMatrix checks, ParityMatrix transposed, int from, int to) {
    var queue = new ColumnQueue(checks.columns(), transposed.maxRowWeight());
    for (int column = from; column < to; column++) {
      queue.add(column, transposed.row(column).length);
    }
    int[] rows = new int[checks.rows()];
    int[] pivots = new int[checks.rows()];
    int first = rows.length;
    BitSet removed = new BitSet();
    BitSet inTriangle = new BitSet();
    for (int column = queue.lightest(); column >= 0; column = queue.lightest()) {
      pivots[--first] = column;
      for (int row : transposed.row(column)) {
        if (!removed.get(row)) {
          removed.set(row);
          rows[first] = row;
          for (int touched : checks.row(row)) {
            queue.lighten(touched);
          }
        }
      }
      inTriangle.set(rows[first]);
    }
    return new Triangle(
        Arrays.copyOfRange(rows, first, rows.length),
        Arrays.copyOfRange(pivots, first, rows.length),
        IntStream.range(0, rows.length).filter(row -> !inTriangle.get(row)).toArray());
  }

  /** Columns by the number of rows that they have left, in one linked list for each number. */
  private static final class ColumnQueue {
    private static final int NONE = -1;

    private final int[] weights;
    private final int[] next;
    private final int[] previous;
    private final int[] heads;
    private int leastWeight = 1;

    ColumnQueue(int columns, int maxWeight) {
      weights = new int[columns];
      next = new int[columns];
      previous = new int[columns];
      heads = new int[maxWeight + 1];
      Arrays.fill(heads, NONE);
    }

    void add(int column, int weight) {
      weights[column] = weight;
      if (weight == 0) {
        return;
      }
      previous[column] = NONE;
      next[column] = heads[weight];
      if (next[column] != NONE) {
        previous[next[column]] = column;
      }
      heads[weight] = column;
      leastWeight = Math.min(leastWeight, weight);
    }

    void lighten(int column) {
      if (weights[column] == 0) {
        return;
      }
      if (previous[column] == NONE) {
        heads[weights[column]] = next[column];
      } else {
        next[previous[column]] = next[column];
      }
      if (next[column] != NONE) {
        previous[next[column]] = previous[column];
      }
      add(column, weights[column] - 1);
    }

    /** A column with the fewest rows but at least one, or {@link #NONE}. */
    int lightest() {
      while (leastWeight < heads.length && heads[leastWeight] == NONE) {
        leastWeight++;
      }
      return leastWeight < heads.length ? heads[leastWeight] : NONE;
    }
  }
}
