package backchannel.coding.ldpc;

import java.util.Arrays;

/** A sparse binary matrix, held by rows. Its arrays are shared and never changed. */
final class ParityMatrix {
  private final int columns;
  private final int[][] rows;

  /** Takes, for each row, the columns of its ones in ascending order. */
  ParityMatrix(int columns, int[][] rows) {
    this.columns = columns;
    this.rows = rows;
  }

  int columns() {
    return columns;
  }

  int rows() {
    return rows.length;
  }

  /** The columns of the ones in a row, ascending. */
  int[] row(int row) {
    return rows[row];
  }

  int ones() {
    return Arrays.stream(rows).mapToInt(row -> row.length).sum();
  }

  int maxRowWeight() {
    return Arrays.stream(rows).mapToInt(row -> row.length).max().orElse(0);
  }

  int maxColumnWeight() {
    return Arrays.stream(columnWeights()).max().orElse(0);
  }

  int[] columnWeights() {
    int[] weights = new int[columns];
    for (int[] row : rows) {
      for (int column : row) {
        weights[column]++;
      }
    }
    return weights;
  }

  /** Whether each row has an even number of negative beliefs. */
  boolean isSatisfiedBy(short[] beliefs) {
    for (int[] row : rows) {
      int signs = 0;
      for (int column : row) {
        signs ^= beliefs[column];
      }
      if (signs < 0) {
        return false;
      }
    }
    return true;
  }

  /** The matrix of just these columns. */
  ParityMatrix withColumns(int[] chosen) {
    ParityMatrix transposed = transposed();
    int[][] lists = Arrays.stream(chosen).mapToObj(transposed::row).toArray(int[][]::new);
    return new ParityMatrix(rows.length, lists).transposed();
  }

  ParityMatrix transposed() {
    int[] left = columnWeights();
    int[][] result = new int[columns][];
    Arrays.setAll(result, column -> new int[left[column]]);
    for (int row = rows.length - 1; row >= 0; row--) {
      for (int column : rows[row]) {
        result[column][--left[column]] = row;
      }
    }
    return new ParityMatrix(rows.length, result);
  }
}
