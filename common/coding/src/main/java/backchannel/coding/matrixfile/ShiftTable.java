package backchannel.coding.matrixfile;

/**
 * The shifts of a quasi-cyclic matrix, with -1 for a zero block. Row r of a block has its one in
 * column (r + shift) mod z.
 */
final class ShiftTable implements Table {
  /** A sparse file cannot tell a shift of 0 from a zero block. */
  static final String IS_SPARSE =
      "is sparse, but outer.lifting is for a full table of shifts, with -1 for a zero block";

  private final Source source;
  private final int z;
  private final MatrixBuilder matrix;
  private int greatestShift;
  private boolean hasZeroBlocks;
  private boolean firstRowCounts = true;

  ShiftTable(Source source, int z) {
    this.source = source;
    this.z = z;
    matrix = new MatrixBuilder(source);
  }

  @Override
  public int least() {
    return -1;
  }

  @Override
  public int greatest() {
    return MatrixBuilder.MAX_SIDE;
  }

  @Override
  public String objection(double entry, String shown) {
    return "a shift must be a whole number from 0 to "
        + greatest()
        + ", or -1 for a zero block, not "
        + shown;
  }

  @Override
  public void put(int row, int column, int shift) {
    MatrixBuilder.requireSize(source, (row + 1L) * z, (column + 1L) * z);
    greatestShift = Math.max(greatestShift, shift);
    hasZeroBlocks |= shift < 0;
    firstRowCounts &= row > 0 || shift == column;
    for (int i = 0; shift >= 0 && i < z; i++) {
      matrix.add(row * z + i, column * z + (i + shift) % z);
    }
  }

  /** The matrix, for a file that is known to hold shifts for this z. */
  MatrixFile expand(int rows, int columns) {
    return matrix.build(rows * z, columns * z);
  }

  @Override
  public MatrixFile build(int rows, int columns) {
    if (greatestShift <= 1 && !hasZeroBlocks) {
      throw source.errorInFile(
          "holds only zeros and ones, but outer.lifting is for a table of shifts, with -1 for a zero block");
    }
    MatrixFile result = expand(rows, columns);
    if (greatestShift >= z) {
      result =
          result.withWarning(
              source.name()
                  + " has shifts up to "
                  + greatestShift
                  + ", which were taken modulo "
                  + z
                  + " as in 5G; some standards, such as WiMAX, scale them instead.");
    }
    if (firstRowCounts) {
      result =
          result.withWarning(
              source.name()
                  + " starts with the row 0, 1, 2…, which was read as shifts; delete it if it numbers the columns.");
    }
    return result;
  }
}
