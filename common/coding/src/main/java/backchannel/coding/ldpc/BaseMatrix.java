package backchannel.coding.ldpc;

import java.util.List;

/**
 * A quasi-cyclic matrix: a grid of square blocks, each zero or a shifted identity.
 *
 * @param z the side of a block
 * @param columns the columns of blocks
 * @param layers for each row of blocks, those that are not zero, from left to right
 */
record BaseMatrix(int z, int columns, List<List<Block>> layers) {
  /** Row r of the block has its one in column (r + shift) mod z. */
  record Block(int column, int shift) {}

  ParityMatrix expand() {
    int[][] rows = new int[layers.size() * z][];
    for (int row = 0; row < rows.length; row++) {
      List<Block> layer = layers.get(row / z);
      rows[row] = new int[layer.size()];
      for (int i = 0; i < layer.size(); i++) {
        rows[row][i] = layer.get(i).column() * z + (row + layer.get(i).shift()) % z;
      }
    }
    return new ParityMatrix(columns * z, rows);
  }
}
