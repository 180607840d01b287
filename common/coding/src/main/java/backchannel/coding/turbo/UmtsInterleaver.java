package backchannel.coding.turbo;

import java.util.stream.IntStream;
import org.apache.commons.math3.primes.Primes;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * The internal interleaver of TS 25.212, clause 4.2.3.2.3, whose letters p, q, s and v it keeps.
 */
final class UmtsInterleaver {
  private UmtsInterleaver() {}

  /** The input positions in output order, counted from 0. */
  static int[] of(int size) {
    int[] rowOrder = rowOrder(size);
    int rows = rowOrder.length;
    int p = 53;
    int columns = p;
    if (size < 481 || size > 530) {
      p = Primes.nextPrime((size - 1) / rows);
      columns = Math.max(p - 1, (size + rows - 1) / rows);
    }
    int[] s = baseSequence(p);
    int[][] matrix = new int[rows][];
    int q = 1;
    for (int row = 0; row < rows; row++) {
      matrix[row] = columnOrder(s, q, columns);
      do {
        q = Primes.nextPrime(Math.max(7, q + 1));
      } while (ArithmeticUtils.gcd(q, p - 1) != 1);
    }
    if (columns == p + 1 && size == rows * columns) {
      // The last row of the input, which every row order puts first, swaps its two ends.
      matrix[0][p] = matrix[0][0];
      matrix[0][0] = p;
    }
    int[] positions = new int[size];
    int count = 0;
    for (int column = 0; column < columns; column++) {
      for (int row = 0; row < rows; row++) {
        int position = rowOrder[row] * columns + matrix[row][column];
        if (position < size) {
          positions[count++] = position;
        }
      }
    }
    return positions;
  }

  private static int[] rowOrder(int size) {
    if (size < 160) {
      return new int[] {4, 3, 2, 1, 0};
    }
    if (size <= 200 || (size >= 481 && size <= 530)) {
      return new int[] {9, 8, 7, 6, 5, 4, 3, 2, 1, 0};
    }
    if ((size >= 2281 && size <= 2480) || (size >= 3161 && size <= 3210)) {
      return new int[] {19, 9, 14, 4, 0, 2, 5, 7, 12, 18, 16, 13, 17, 15, 3, 1, 6, 11, 8, 10};
    }
    return new int[] {19, 9, 14, 4, 0, 2, 5, 7, 12, 18, 10, 8, 13, 17, 3, 1, 16, 6, 15, 11};
  }

  /** The powers of v modulo p. The standard's table of v holds the least primitive roots. */
  private static int[] baseSequence(int p) {
    int[] s = new int[p - 1];
    s[0] = 1;
    for (int v = 2; ; v++) {
      for (int j = 1; j < s.length; j++) {
        s[j] = s[j - 1] * v % p;
      }
      if (IntStream.of(s).skip(1).noneMatch(power -> power == 1)) {
        return s;
      }
    }
  }

  private static int[] columnOrder(int[] s, int q, int columns) {
    int p = s.length + 1;
    int[] order = new int[columns];
    for (int j = 0; j < p - 1; j++) {
      order[j] = s[j * q % (p - 1)] - (columns == p - 1 ? 1 : 0);
    }
    if (columns == p + 1) {
      order[p] = p;
    }
    return order;
  }
}
