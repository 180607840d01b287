package backchannel.coding.theory;

import java.util.Locale;

/** What a receiver rounds to, and the figures that follow from it, in units of its step. */
public enum Grid {
  /** Each value to its nearest step. */
  SCALAR(1, 2, 1),

  /** A group's values together, to the nearest path of Ungerboeck's 8-state code. */
  TRELLIS(Math.sqrt(10), 14, 5);

  private static final double TRELLIS_DISTORTION = 0.263;

  /** What it adds to the squared errors that a path must begin and end in state 0, as measured. */
  private static final double TRELLIS_ENDS = 1.6;

  final double distance;

  /** How many lie that near, for each value. */
  final double neighbours;

  private final int slipBlocks;

  Grid(double distance, double neighbours, int slipBlocks) {
    this.distance = distance;
    this.neighbours = neighbours;
    this.slipBlocks = slipBlocks;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Between the nearest two points, or paths. */
  public double distance() {
    return distance;
  }

  /** The blocks that one slip touches. */
  public int slipBlocks() {
    return slipBlocks;
  }

  /** The mean square of the rounding error, when so many values are rounded together. */
  public double distortion(int values) {
    // A path of one or two values can only keep to every fourth step.
    return this == SCALAR
        ? 1.0 / 12
        : values < 3 ? 16.0 / 12 : TRELLIS_DISTORTION + TRELLIS_ENDS / values;
  }
}
