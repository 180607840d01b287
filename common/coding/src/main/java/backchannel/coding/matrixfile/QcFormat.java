package backchannel.coding.matrixfile;

import java.util.BitSet;

/**
 * AFF3CT's quasi-cyclic format: block columns, block rows and z; a line of shifts for each block
 * row, with -1 for a zero block; then perhaps a line with 1 for each block column that is sent.
 */
final class QcFormat {
  private QcFormat() {}

  static MatrixFile read(Tokens tokens) {
    int columns = tokens.next("the qc file's number of block columns", 1, MatrixBuilder.MAX_SIDE);
    int rows = tokens.next("the qc file's number of block rows", 1, MatrixBuilder.MAX_SIDE);
    int z = tokens.next("the qc file's block size", 1, MatrixBuilder.MAX_SIDE);
    int found = tokens.copy().skipLine();
    if (found > 0 && found != columns) {
      throw tokens.error(
          "a qc file that starts with "
              + columns
              + " has that many shifts in a row, not "
              + found
              + "; "
              + Table.KEYS_FOR_BARE_TABLES);
    }
    MatrixBuilder.requireSize(tokens, (long) rows * z, (long) columns * z);
    var shifts = new ShiftTable(tokens, z);
    String what = "one of the qc row's " + columns + " shifts";
    String all = "the qc row's " + columns + " shifts";
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        int shift =
            column == 0
                ? tokens.next(what, -1, MatrixBuilder.MAX_SIDE)
                : tokens.nextOnLine(what, -1, MatrixBuilder.MAX_SIDE);
        shifts.put(row, column, shift);
      }
      tokens.endLine(all);
    }
    MatrixFile matrix = shifts.expand(rows, columns);
    return tokens.hasNext() ? matrix.withPunctured(readPuncturing(tokens, columns, z)) : matrix;
  }

  private static BitSet readPuncturing(Tokens tokens, int columns, int z) {
    BitSet punctured = new BitSet();
    String what = "a mark of the puncturing line";
    for (int column = 0; column < columns; column++) {
      int mark = column == 0 ? tokens.next(what, 0, 1) : tokens.nextOnLine(what, 0, 1);
      punctured.set(column * z, (column + 1) * z, mark == 0);
    }
    tokens.endFile("the puncturing line's " + columns + " marks");
    return punctured;
  }
}
