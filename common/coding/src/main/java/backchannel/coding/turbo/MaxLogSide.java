package backchannel.coding.turbo;

/**
 * What one max-log decoder keeps through a frame. Soft bits are in the cells of {@link Windows}.
 */
final class MaxLogSide {
  final short[] systematic;
  final short[] parity;

  /** The systematic soft bit plus the other side's extrinsic. */
  final short[] input;

  /** The systematic soft bit plus this side's extrinsic. */
  final short[] output;

  final short[] posterior;

  /** The rows from which the next iteration's run-up to each window's edges starts. */
  final short[] alphaSeed = new short[MaxLogKernel.ROW];

  final short[] betaSeed = new short[MaxLogKernel.ROW];

  /** All ones to take a quarter off each extrinsic, or else 0. */
  final short quarterMask;

  MaxLogSide(int cells, boolean scaled) {
    int room = cells + MaxLogKernel.LANES;
    systematic = new short[room];
    parity = new short[room];
    input = new short[room];
    // A power of two, so that a mask can stand in for the bounds check when interleaving.
    output = new short[2 * Integer.highestOneBit(room)];
    posterior = new short[room];
    quarterMask = (short) (scaled ? -1 : 0);
  }
}
