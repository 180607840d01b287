package backchannel.coding.matrixfile;

import backchannel.coding.OuterCode;
import java.util.Arrays;

/** Collects the ones of a matrix in any order, within the limits of a matrix file. */
final class MatrixBuilder implements Table {
  /** The most columns, and the most rows. */
  static final int MAX_SIDE = OuterCode.MAX_LENGTH;

  static final int MAX_COUNT = 1 << 21;

  private final Source source;
  private long[] places = new long[1024];
  private int count;

  MatrixBuilder(Source source) {
    this.source = source;
  }

  static void requireCount(Source source, long count) {
    if (count > MAX_COUNT) {
      throw source.errorBehind("the matrix has more than the limit of " + MAX_COUNT + " ones");
    }
  }

  static void requireSize(Source source, long rows, long columns) {
    if (rows > MAX_SIDE || columns > MAX_SIDE) {
      throw source.errorBehind(
          "the matrix has more than the limit of "
              + MAX_SIDE
              + (columns > MAX_SIDE ? " columns" : " rows"));
    }
  }

  void add(int row, int column) {
    requireCount(source, count + 1L);
    if (count == places.length) {
      places = Arrays.copyOf(places, 2 * count);
    }
    places[count++] = (long) row << Integer.SIZE | column;
  }

  @Override
  public int least() {
    return 0;
  }

  @Override
  public int greatest() {
    return 1;
  }

  @Override
  public String objection(double entry, String shown) {
    boolean couldBeShift = entry >= -1 && entry == Math.rint(entry);
    return "an entry must be 0 or 1, not "
        + shown
        + (couldBeShift ? "; " + KEYS_FOR_BARE_TABLES : "");
  }

  @Override
  public void put(int row, int column, int bit) {
    if (bit == 1) {
      add(row, column);
    }
  }

  @Override
  public MatrixFile build(int rows, int columns) {
    int[] left = new int[rows];
    for (int i = 0; i < count; i++) {
      left[(int) (places[i] >> Integer.SIZE)]++;
    }
    int[][] result = new int[rows][];
    Arrays.setAll(result, row -> new int[left[row]]);
    for (int i = count - 1; i >= 0; i--) {
      int row = (int) (places[i] >> Integer.SIZE);
      result[row][--left[row]] = (int) places[i];
    }
    for (int row = 0; row < rows; row++) {
      int repeated = sortAndFindRepeat(result[row]);
      if (repeated >= 0) {
        throw source.errorInFile(
            "gives the entry in row " + (row + 1) + " and column " + (repeated + 1) + " twice");
      }
    }
    return new MatrixFile(columns, result);
  }

  /** Returns an index that occurs twice, or -1. */
  static int sortAndFindRepeat(int[] indices) {
    Arrays.sort(indices);
    for (int i = 1; i < indices.length; i++) {
      if (indices[i] == indices[i - 1]) {
        return indices[i];
      }
    }
    return -1;
  }
}
