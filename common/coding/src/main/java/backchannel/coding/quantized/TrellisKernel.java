package backchannel.coding.quantized;

import backchannel.coding.signal.Vectors;

/**
 * Viterbi's add, compare and select for {@link TrellisQuantizer}, over a stretch of values.
 *
 * <p>The code is in its feedforward form: a path is a string of bits, a state is three in a row and
 * a branch four, with the earliest as the lowest. A state's survivor is one int, with its metric in
 * the high half and its path through the stretch in the low. So one minimum selects both, and of
 * two equal metrics it takes the branch from the even state. Stored results depend on that rule.
 *
 * <p>A branch's metric is its squared distance over 2·UNIT, which leaves every label the same
 * remainder and so loses nothing. A stretch adds at most 8·UNIT to the best metric, and the others
 * stay within 6·UNIT of that, so none overflows.
 */
interface TrellisKernel {
  TrellisKernel INSTANCE =
      Vectors.available() && VectorTrellis.fits() ? new VectorTrellis() : new ScalarTrellis();

  int STATES = 8;

  /** The most values in a stretch, and so the bits of a survivor that hold its path. */
  int STRETCH = 16;

  int PATH = (1 << STRETCH) - 1;

  int UNIT_BITS = 10;

  /** Values are whole numbers, so many to a step. */
  int UNIT = 1 << UNIT_BITS;

  /** The generators of a label's low and high bit are 02 and 015. */
  static int label(int branch) {
    return ((branch >> 1) & 1) + 2 * (Integer.bitCount(branch & 015) & 1);
  }

  /** The ints that hold a survivor for each state, in order, and then any padding. */
  int rowLength();

  /** Extends the row of survivors at {@code at} by so many values, and writes the next row. */
  void extend(int[] values, int from, int count, int[] survivors, int at);
}
