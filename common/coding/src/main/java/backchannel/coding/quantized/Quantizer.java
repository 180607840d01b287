package backchannel.coding.quantized;

import backchannel.coding.theory.Grid;

/** Rounds a group's values to whole numbers. Both ends use the same one, so they agree. */
interface Quantizer {
  /** Rounds each of the values, times {@code scale}. */
  void round(int round, float[] values, double scale, double[] points);

  static Quantizer of(Grid grid, int size) {
    return grid == Grid.TRELLIS ? new TrellisQuantizer(size) : Quantizer::roundEach;
  }

  private static void roundEach(int unusedRound, float[] values, double scale, double[] points) {
    for (int i = 0; i < values.length; i++) {
      points[i] = Math.rint(values[i] * scale);
    }
  }
}
