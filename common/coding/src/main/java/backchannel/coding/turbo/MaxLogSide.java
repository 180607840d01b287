package backchannel.coding.turbo;

/**
 * What one max-log decoder keeps through a frame. Soft bits are in the cells of {@link
 * TrellisWindows}.
 */
final class MaxLogSide {
  final int windows;
  final short[] systematic;
  final short[] parity;

  /** The systematic soft bit plus the other side's extrinsic. */
  final short[] input;

  /** The systematic soft bit plus this side's extrinsic. */
  final short[] output;

  final short[] posterior;

  /** The rows from which the next iteration's run-up to each window's edges starts. */
  final short[] alphaStart = new short[MaxLogKernel.ROW];

  final short[] betaStart = new short[MaxLogKernel.ROW];

  /** All ones to take a quarter off each extrinsic, or else 0. */
  final short quarterMask;

  MaxLogSide(TrellisWindows cut, boolean scaled) {
    windows = cut.count;
    int cells = cut.steps * MaxLogKernel.LANES;
    int powerOfTwo = 2 * Integer.highestOneBit(cells);
    systematic = new short[powerOfTwo];
    parity = new short[cells];
    input = new short[cells];
    output = new short[powerOfTwo];
    posterior = new short[cells];
    quarterMask = (short) (scaled ? -1 : 0);
  }
}
