package backchannel.coding.turbo;

import java.util.stream.IntStream;

/**
 * How a trellis is cut into windows that run side by side. Step t of window w is in cell 32t + w.
 * Known zeros pad the start of the first window, and the tail ends the last. The cut depends on the
 * frame's size alone, so results do not depend on the processor.
 */
final class TrellisWindows {
  private static final int LEAST_STEPS = 64;

  final int infoBits;
  final int count;
  final int steps;
  final int padding;

  /** For each side, the cell of each bit of the message. */
  final char[][] cellOfBit;

  /** Where each cell's x, z and z′ start in the codeword. Cells with no bit have 0. */
  final char[] positionOfCell;

  /** For each side and cell, the other side's cell for the same bit. Cells with no bit have 0. */
  final char[][] otherCell;

  /** The cells of the padding and the tail. */
  final int[] unsharedCells;

  TrellisWindows(int[] interleaver) {
    infoBits = interleaver.length;
    int total = infoBits + UmtsTurbo.TAIL_STEPS;
    count = Math.max(1, Math.min(MaxLogKernel.LANES, total / LEAST_STEPS));
    steps = (total + count - 1) / count;
    padding = count * steps - total;
    cellOfBit = new char[2][infoBits];
    for (int k = 0; k < infoBits; k++) {
      cellOfBit[0][k] = (char) cell(k);
      cellOfBit[1][interleaver[k]] = (char) cell(k);
    }
    otherCell = new char[2][steps * MaxLogKernel.LANES];
    positionOfCell = new char[steps * MaxLogKernel.LANES];
    for (int k = 0; k < infoBits; k++) {
      positionOfCell[cell(k)] = (char) (3 * k);
      otherCell[0][cellOfBit[0][k]] = cellOfBit[1][k];
      otherCell[1][cellOfBit[1][k]] = cellOfBit[0][k];
    }
    unsharedCells =
        IntStream.concat(IntStream.range(-padding, 0), IntStream.range(infoBits, total))
            .map(this::cell)
            .toArray();
  }

  /** The cell of a step of the whole trellis. The padding has the steps below 0. */
  int cell(int step) {
    return (step + padding) % steps * MaxLogKernel.LANES + (step + padding) / steps;
  }
}
