package backchannel.coding.ldpc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Orders the rows of a matrix with no structure so that {@link GatheredLayers} can fill its lanes.
 * The order affects results, so it does not depend on the machine's vector width.
 */
final class RowOrder {
  private final List<int[]> ordered = new ArrayList<>();

  /** Groups being filled, each with rows that share no column. */
  private final List<List<int[]>> groups = new ArrayList<>();

  /** For each column, one bit for each group that uses it. */
  private final long[] users;

  private RowOrder(int columns) {
    users = new long[columns];
    for (int group = 0; group < Long.SIZE; group++) {
      groups.add(new ArrayList<>());
    }
  }

  static ParityMatrix inDisjointGroups(ParityMatrix checks) {
    int[][] rows = IntStream.range(0, checks.rows()).mapToObj(checks::row).toArray(int[][]::new);
    Arrays.sort(rows, Comparator.comparingInt(row -> row.length));
    var order = new RowOrder(checks.columns());
    for (int i = 0; i < rows.length; i++) {
      order.add(rows[i], i);
      if (i + 1 == rows.length || rows[i + 1].length != rows[i].length) {
        IntStream.range(0, Long.SIZE).forEach(order::close);
      }
    }
    return new ParityMatrix(checks.columns(), order.ordered.toArray(int[][]::new));
  }

  private void add(int[] row, int index) {
    long clashes = 0;
    for (int column : row) {
      clashes |= users[column];
    }
    int group = Long.numberOfTrailingZeros(~clashes);
    if (group == Long.SIZE) {
      group = index % Long.SIZE;
      close(group);
    }
    groups.get(group).add(row);
    for (int column : row) {
      users[column] |= 1L << group;
    }
    if (groups.get(group).size() == MinSumKernels.MAX_LANES) {
      close(group);
    }
  }

  private void close(int group) {
    for (int[] row : groups.get(group)) {
      ordered.add(row);
      for (int column : row) {
        users[column] &= ~(1L << group);
      }
    }
    groups.get(group).clear();
  }
}
