package backchannel.coding.ldpc;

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
    MatrixBuilder.requireSize(tokens, (long) rows * z, (long) columns * z);
    var matrix = new MatrixBuilder(tokens);
    String what = "one of the qc row's " + columns + " shifts";
    String all = "the qc row's " + columns + " shifts";
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        int shift =
            column == 0
                ? tokens.next(what, -1, MatrixBuilder.MAX_SIDE)
                : tokens.nextOnLine(what, -1, MatrixBuilder.MAX_SIDE);
        for (int i = 0; shift >= 0 && i < z; i++) {
          matrix.add(row * z + i, column * z + (i + shift) % z);
        }
      }
      tokens.endLine(all);
    }
    ParityMatrix checks = matrix.build(rows * z, columns * z);
    return tokens.hasNext()
        ? new MatrixFile(checks, readPuncturing(tokens, columns, z))
        : MatrixFile.whole(checks);
  }

  private static Positions readPuncturing(Tokens tokens, int columns, int z) {
    BitSet sent = new BitSet();
    String what = "a mark of the puncturing line";
    for (int column = 0; column < columns; column++) {
      int mark = column == 0 ? tokens.next(what, 0, 1) : tokens.nextOnLine(what, 0, 1);
      sent.set(column * z, (column + 1) * z, mark == 1);
    }
    tokens.endFile("the puncturing line's " + columns + " marks");
    return Positions.of(sent.stream());
  }
}
