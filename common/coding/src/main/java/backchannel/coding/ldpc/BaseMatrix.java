package backchannel.coding.ldpc;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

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

  /** Smaller blocks would leave most lanes of a vector idle. */
  private static final int LEAST_Z = 8;

  /** The matrix by blocks, with the largest z that fits it, if any does. */
  static Optional<BaseMatrix> find(ParityMatrix checks) {
    for (int z = Math.min(checks.rows(), checks.columns()); z >= LEAST_Z; z--) {
      if (checks.rows() % z == 0 && checks.columns() % z == 0 && fits(checks, z)) {
        List<List<Block>> layers = new ArrayList<>();
        for (int row = 0; row < checks.rows(); row += z) {
          List<Block> layer = new ArrayList<>();
          for (int column : checks.row(row)) {
            layer.add(new Block(column / z, column % z));
          }
          layers.add(layer);
        }
        return Optional.of(new BaseMatrix(z, checks.columns() / z, layers));
      }
    }
    return Optional.empty();
  }

  private static boolean fits(ParityMatrix checks, int z) {
    for (int row = 0; row < checks.rows(); row++) {
      int[] top = checks.row(row - row % z);
      int[] ones = checks.row(row);
      if (ones.length != top.length) {
        return false;
      }
      for (int i = 0; i < top.length; i++) {
        boolean sharesBlock = i > 0 && top[i] / z == top[i - 1] / z;
        if (sharesBlock || ones[i] != top[i] / z * z + (top[i] + row) % z) {
          return false;
        }
      }
    }
    return true;
  }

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
