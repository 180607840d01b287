package backchannel.coding.ldpc;

import java.util.Arrays;

/** Min-sum on any matrix, one check at a time. */
final class SerialLayers implements MinSumKernels.Layers {
  private final ParityMatrix checks;
  private final int limit;
  private final short[] messages;
  private short[] beliefs = {};

  SerialLayers(ParityMatrix checks, int limit) {
    this.checks = checks;
    this.limit = limit;
    messages = new short[checks.ones()];
  }

  @Override
  public void load(short[] beliefs) {
    this.beliefs = beliefs;
    Arrays.fill(messages, (short) 0);
  }

  @Override
  public void iterate() {
    int edge = 0;
    for (int row = 0; row < checks.rows(); row++) {
      update(checks.row(row), edge);
      edge += checks.row(row).length;
    }
  }

  private void update(int[] row, int firstEdge) {
    int least = limit;
    int second = limit;
    int signs = 0;
    for (int i = 0; i < row.length; i++) {
      int incoming = beliefs[row[i]] - messages[firstEdge + i];
      int size = Math.abs(incoming);
      second = Math.min(second, Math.max(least, size));
      least = Math.min(least, size);
      signs ^= incoming;
    }
    int toLeast = second - Math.min(second >> 2, 20);
    int toOthers = least - Math.min(least >> 2, 20);
    for (int i = 0; i < row.length; i++) {
      int incoming = beliefs[row[i]] - messages[firstEdge + i];
      int size = Math.abs(incoming) == least ? toLeast : toOthers;
      int sign = (signs ^ incoming) >> 31;
      int message = (size ^ sign) - sign;
      messages[firstEdge + i] = (short) message;
      beliefs[row[i]] = (short) (incoming + message);
    }
  }

  @Override
  public boolean satisfied() {
    for (int row = 0; row < checks.rows(); row++) {
      int signs = 0;
      for (int column : checks.row(row)) {
        signs ^= beliefs[column];
      }
      if (signs < 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void store(short[] beliefs) {
    // It works in the array that was loaded.
  }
}
