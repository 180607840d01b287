package backchannel.coding.theory;

/**
 * What the transmitter misreads, for each value of an answer.
 *
 * @param begun the chance that a slip begins at it
 * @param misread the chance that it is within one
 * @param variance of what is read about what was sent, in squared steps
 */
public record Slips(double begun, double misread, double variance) {
  /** Noise of this many times the rounding's own variance hides the grid altogether. */
  private static final double HIDDEN = 3;

  /**
   * The trellis code's distance spectrum: for each squared distance, the paths that leave a given
   * one at a value, and the values in which they differ from it. Beyond these the union bound
   * counts the same slips many times.
   */
  private static final int[][] TRELLIS_PATHS = {
    {10, 4, 16}, {11, 8, 40}, {12, 16, 96}, {13, 40, 256}, {14, 72, 552}, {15, 152, 1296}
  };

  private static final int[][] SCALAR_PATHS = {{1, 2, 2}};

  /** By the union bound over the nearest paths, in noise of that deviation in steps. */
  public static Slips of(Grid grid, int blocks, double deviation) {
    double begun = 0;
    double misread = 0;
    double variance = 0;
    for (int[] paths : grid == Grid.TRELLIS ? TRELLIS_PATHS : SCALAR_PATHS) {
      double each = NormalTail.q(Math.sqrt(paths[0]) / (2 * deviation));
      begun += paths[1] * each;
      misread += paths[2] * each;
      variance += paths[1] * each * paths[0];
    }
    double rounding = grid.distortion(blocks);
    double hidden = deviation * deviation + rounding;
    return new Slips(
        Math.min(1, begun),
        Math.min(1, misread),
        deviation * deviation > HIDDEN * rounding ? hidden : Math.min(hidden, variance));
  }
}
