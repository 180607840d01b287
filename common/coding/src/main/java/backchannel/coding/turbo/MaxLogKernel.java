package backchannel.coding.turbo;

import backchannel.coding.signal.Vectors;

/**
 * The max-log recursions, over all windows at once. Metrics are costs: a branch pays the soft bit
 * of each 1 that it sends, and the cheapest path wins.
 *
 * <p>A state is the register, newest bit highest. A row holds the costs of states 1 to 7 over that
 * of state 0, each for {@link #LANES} windows. The two polynomials are mirror images, so the
 * backward recursion is the forward one with the two soft bits swapped and the states' bits
 * reversed.
 *
 * <p>Nothing overflows 16 bits. The branches of a step differ by at most G = 2·{@link #MAX_CHANNEL}
 * + {@link #MAX_EXTRINSIC}, and three steps join any two states, so a row stays within 3G. Near an
 * end it stays within {@link #UNREACHABLE} + 2G = 4G, and so a whole path within 8G, below 2¹⁵.
 */
interface MaxLogKernel {
  int LANES = 32;
  int ROW = 7 * LANES;
  short MAX_CHANNEL = 1023;
  short MAX_EXTRINSIC = 2047;
  short UNREACHABLE = 2 * (2 * MAX_CHANNEL + MAX_EXTRINSIC);

  static MaxLogKernel fastest() {
    return Vectors.available() ? new VectorMaxLogKernel() : new ScalarMaxLogKernel();
  }

  /**
   * Starts from the row at index {@code row} of {@code costs}, and writes a further row for each
   * step. The soft bits start at {@code cell} and move by {@code stride}, which is plus or minus
   * the number of windows.
   */
  void recurse(short[] x, short[] z, int cell, int stride, int steps, short[] costs, int row);

  /**
   * Advances the row {@code alpha} in place, and fills the side's outputs from {@code cell} on. It
   * may spoil up to {@link #LANES} cells beyond them. The backward costs after the first step are
   * at index {@code row} of {@code beta}, and those of later steps lie before them.
   */
  void emit(MaxLogSide side, int cell, int stride, int steps, short[] alpha, short[] beta, int row);
}
