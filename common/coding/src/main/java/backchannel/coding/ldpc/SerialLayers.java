package backchannel.coding.ldpc;

import java.util.Arrays;

/** Either {@link CheckRule} on any matrix, one check at a time. */
final class SerialLayers implements MinSumKernels.Layers {
  private final ParityMatrix checks;
  private final short[] messages;
  private short[] beliefs = {};

  SerialLayers(ParityMatrix checks) {
    this.checks = checks;
    messages = new short[checks.ones()];
  }

  @Override
  public void load(short[] beliefs) {
    this.beliefs = beliefs;
    Arrays.fill(messages, (short) 0);
  }

  @Override
  public void iterate(CheckRule rule) {
    int edge = 0;
    for (int row = 0; row < checks.rows(); row++) {
      if (rule instanceof Correction correction) {
        update(checks.row(row), edge, correction);
      } else {
        update(checks.row(row), edge, (MinStar) rule);
      }
      edge += checks.row(row).length;
    }
  }

  private void update(int[] row, int firstEdge, Correction correction) {
    int least = correction.limit();
    int second = least;
    int signs = 0;
    for (int i = 0; i < row.length; i++) {
      int incoming = beliefs[row[i]] - messages[firstEdge + i];
      int size = Math.abs(incoming);
      second = Math.min(second, Math.max(least, size));
      least = Math.min(least, size);
      signs ^= incoming;
    }
    int offset =
        Math.max(correction.closeOffset() + ((least - second) >> 2), correction.farOffset());
    // Small sizes shrink by a factor instead, so that an offset never wipes out a message.
    int floor = least - Math.min(least >> 1, offset);
    int peak = least + second - Math.min(second >> 2, correction.secondOffset());
    send(row, firstEdge, signs, floor, peak);
  }

  private void update(int[] row, int firstEdge, MinStar rule) {
    int least = Short.MAX_VALUE;
    int others = rule.limit();
    int signs = 0;
    for (int i = 0; i < row.length; i++) {
      int incoming = beliefs[row[i]] - messages[firstEdge + i];
      int size = Math.abs(incoming);
      others = MinStar.combine(others, Math.max(least, size));
      least = Math.min(least, size);
      signs ^= incoming;
    }
    send(row, firstEdge, signs, MinStar.combine(others, least), least + others);
  }

  /**
   * The least bit gets the peak less its own size and most get the floor, with no test of which.
   */
  private void send(int[] row, int firstEdge, int signs, int floor, int peak) {
    for (int i = 0; i < row.length; i++) {
      int incoming = beliefs[row[i]] - messages[firstEdge + i];
      int size = Math.max(peak - Math.abs(incoming), floor);
      int message = size * (((signs ^ incoming) >> 31) | 1);
      messages[firstEdge + i] = (short) message;
      beliefs[row[i]] = (short) (incoming + message);
    }
  }

  @Override
  public boolean satisfied() {
    return checks.isSatisfiedBy(beliefs);
  }
}
