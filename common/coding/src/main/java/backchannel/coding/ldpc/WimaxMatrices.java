package backchannel.coding.ldpc;

import backchannel.coding.ldpc.BaseMatrix.Block;
import java.util.ArrayList;
import java.util.List;

/** The parity-check matrices of IEEE 802.16e. */
final class WimaxMatrices {
  static final List<String> RATES = List.of("1/2", "2/3A", "2/3B", "3/4A", "3/4B", "5/6");
  static final int MIN_LENGTH = 576;
  static final int MAX_LENGTH = 2304;
  static final int LENGTH_STEP = 96;

  private static final int COLUMNS = 24;
  private static final int MAX_Z = MAX_LENGTH / COLUMNS;

  private WimaxMatrices() {}

  static BaseMatrix of(String rate, int length) {
    int z = length / COLUMNS;
    List<List<Block>> layers = new ArrayList<>();
    for (int[] entries : ShiftTables.read("wimax-base-matrices.txt", "rate " + rate)) {
      List<Block> layer = new ArrayList<>();
      for (int column = 0; column < COLUMNS; column++) {
        int entry = entries[column];
        if (entry >= 0) {
          // The standard scales the shifts to the length, but wraps them at rate 2/3A.
          layer.add(new Block(column, rate.equals("2/3A") ? entry % z : entry * z / MAX_Z));
        }
      }
      layers.add(layer);
    }
    return new BaseMatrix(z, COLUMNS, layers);
  }
}
