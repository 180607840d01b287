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

  /**
   * Adding this leaves the nearest integer in the low 16 bits of a float. A sum too far off for
   * that still has bits that, as an int, lie on the right side of the two limits.
   */
  float ROUNDER = 0x1.8p23f;

  int LEAST_ROUNDED = Float.floatToRawIntBits(ROUNDER - MAX_CHANNEL);
  int MOST_ROUNDED = Float.floatToRawIntBits(ROUNDER + MAX_CHANNEL);

  static MaxLogKernel fastest() {
    return Vectors.available() ? new VectorMaxLogKernel() : new ScalarMaxLogKernel();
  }

  /**
   * Scales, rounds and limits these soft bits into the low 16 bits of {@code units}. The gain has
   * two factors, because that for the tiniest soft bits is beyond a float.
   */
  void quantize(float[] softBits, int from, int to, float coarse, float fine, int[] units);

  /**
   * Fills rows {@code to - 1} down to {@code from} of {@code beta}, from row {@code to}. Row t
   * holds the backward costs before step t. Lanes past the side's windows may be left as they are.
   */
  void backward(MaxLogSide side, int from, int to, short[] beta);

  /** Advances the row {@code alpha} over these steps, and fills the side's outputs for them. */
  void forward(MaxLogSide side, int from, int to, short[] alpha, short[] beta);
}
