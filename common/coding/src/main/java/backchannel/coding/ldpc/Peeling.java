package backchannel.coding.ldpc;

import java.util.stream.IntStream;

/** What belief propagation can find with no noise: a check gives its only unknown bit, in turn. */
final class Peeling {
  private Peeling() {}

  /** The information bits that stay unknown when these columns have arrived. */
  static int infoBitsLeft(CodeGraph graph, IntStream arrived) {
    ParityMatrix checks = graph.checks();
    boolean[] known = new boolean[checks.columns()];
    IntStream.concat(arrived, graph.fillerColumns()).forEach(column -> known[column] = true);
    boolean found = true;
    while (found) {
      found = false;
      for (int row = 0; row < checks.rows(); row++) {
        found |= solve(checks.row(row), known);
      }
    }
    Positions info = graph.info();
    return (int) IntStream.range(0, info.count()).filter(i -> !known[info.get(i)]).count();
  }

  private static boolean solve(int[] row, boolean[] known) {
    int unknowns = 0;
    int last = 0;
    for (int column : row) {
      if (!known[column]) {
        unknowns++;
        last = column;
      }
    }
    if (unknowns == 1) {
      known[last] = true;
    }
    return unknowns == 1;
  }
}
