package backchannel.coding.turbo;

import static backchannel.coding.turbo.MaxLogKernel.LANES;
import static backchannel.coding.turbo.MaxLogKernel.MAX_CHANNEL;
import static backchannel.coding.turbo.MaxLogKernel.MAX_EXTRINSIC;
import static backchannel.coding.turbo.MaxLogKernel.ROW;
import static backchannel.coding.turbo.MaxLogKernel.UNREACHABLE;

import java.util.Arrays;

/**
 * Max-log-MAP in 16 bits over parallel windows. The costs at a window's edge come from a short
 * run-up through its neighbour, which starts from the costs that the last iteration found there.
 */
final class MaxLogPair implements ConstituentPair {
  private static final int UNITS_PER_NAT = 32;
  private static final int RUN_UP_STEPS = 16;

  /** Short calls get the kernel compiled early, and whole, not from inside its loop. */
  private static final int STEPS_PER_CALL = 16;

  private static final int SOFT_BITS_PER_CALL = 128;

  private final TrellisWindows windows;
  private final MaxLogKernel kernel;
  private final MaxLogSide[] sides;
  private final SoftBitRange range = new SoftBitRange();
  private final short[] alpha = new short[ROW];
  private final short[] beta;
  private final int[] units;

  private int doubtfulBit;

  MaxLogPair(TrellisWindows windows, MaxLogKernel kernel, boolean scaled) {
    this.windows = windows;
    this.kernel = kernel;
    sides = new MaxLogSide[] {new MaxLogSide(windows, scaled), new MaxLogSide(windows, scaled)};
    units = new int[UmtsTurbo.length(windows.infoBits)];
    beta = new short[(windows.steps + 1) * ROW];
  }

  @Override
  public void load(float[] softBits) {
    int infoBits = windows.infoBits;
    quantize(softBits);
    loadBody();
    for (int s = 0; s < 2; s++) {
      MaxLogSide side = sides[s];
      for (int step = -windows.padding; step < 0; step++) {
        side.systematic[windows.cell(step)] = MAX_CHANNEL + MAX_EXTRINSIC;
        side.parity[windows.cell(step)] = MAX_CHANNEL;
      }
      for (int step = 0; step < UmtsTurbo.TAIL_STEPS; step++) {
        int position = UmtsTurbo.tailPosition(infoBits, s, step);
        int cell = windows.cell(infoBits + step);
        side.systematic[cell] = (short) units[position];
        side.parity[cell] = (short) units[position + 1];
      }
      Arrays.fill(side.alphaStart, (short) 0);
      Arrays.fill(side.betaStart, (short) 0);
    }
    System.arraycopy(sides[1].systematic, 0, sides[1].output, 0, sides[1].input.length);
  }

  private void quantize(float[] softBits) {
    double gain = UNITS_PER_NAT * range.gain(softBits, units.length, 0, 0);
    float coarse = (float) Math.min(gain, 0x1p100);
    float fine = (float) (gain / coarse);
    for (int from = 0; from < units.length; from += SOFT_BITS_PER_CALL) {
      int to = Math.min(units.length, from + SOFT_BITS_PER_CALL);
      kernel.quantize(softBits, from, to, coarse, fine, units);
    }
  }

  private void loadBody() {
    MaxLogSide first = sides[0];
    MaxLogSide second = sides[1];
    char[] positions = windows.positionOfCell;
    for (int cell = 0; cell < positions.length; cell++) {
      int position = positions[cell];
      first.systematic[cell] = (short) units[position];
      first.parity[cell] = (short) units[position + 1];
      second.parity[cell] = (short) units[position + 2];
    }
    gather(first.systematic, windows.otherCell[1], second.systematic);
  }

  @Override
  public void update(int s) {
    MaxLogSide side = sides[s];
    gather(sides[1 - s].output, windows.otherCell[s], side.input);
    for (int cell : windows.unsharedCells) {
      side.input[cell] = side.systematic[cell];
    }
    int steps = windows.steps;
    findEdges(side);
    for (int to = steps; to > 0; to -= STEPS_PER_CALL) {
      kernel.backward(side, Math.max(0, to - STEPS_PER_CALL), to, beta);
    }
    System.arraycopy(beta, RUN_UP_STEPS * ROW, side.betaStart, 0, ROW);
    forward(side, 0, steps - RUN_UP_STEPS);
    System.arraycopy(alpha, 0, side.alphaStart, 0, ROW);
    forward(side, steps - RUN_UP_STEPS, steps);
  }

  /** The length of {@code from} is a power of two, so a mask replaces the bounds check. */
  private static void gather(short[] from, char[] cells, short[] to) {
    for (int i = 0; i < cells.length; i++) {
      to[i] = from[cells[i] & (from.length - 1)];
    }
  }

  /**
   * Sets {@link #alpha} and the last row of {@link #beta}. The run-up's outputs are redone later.
   */
  private void findEdges(MaxLogSide side) {
    int steps = windows.steps;
    if (windows.count > 1) {
      System.arraycopy(side.alphaStart, 0, alpha, 0, ROW);
      kernel.forward(side, steps - RUN_UP_STEPS, steps, alpha, beta);
      System.arraycopy(side.betaStart, 0, beta, RUN_UP_STEPS * ROW, ROW);
      kernel.backward(side, 0, RUN_UP_STEPS, beta);
      // Moving a row by one cell hands each window's costs to its neighbour.
      System.arraycopy(alpha, 0, alpha, 1, ROW - 1);
      System.arraycopy(beta, 1, beta, steps * ROW, ROW - 1);
    }
    pinToStateZero(alpha, 0);
    pinToStateZero(beta, steps * ROW + windows.count - 1);
  }

  private static void pinToStateZero(short[] costs, int first) {
    for (int i = first; i < first + ROW; i += LANES) {
      costs[i] = UNREACHABLE;
    }
  }

  private void forward(MaxLogSide side, int from, int to) {
    for (int step = from; step < to; step += STEPS_PER_CALL) {
      kernel.forward(side, step, Math.min(to, step + STEPS_PER_CALL), alpha, beta);
    }
  }

  @Override
  public boolean settled(int s) {
    // A bit that was in doubt last time most likely still is, so the search starts there.
    return settled(s, doubtfulBit, windows.infoBits) && settled(s, 0, doubtfulBit);
  }

  private boolean settled(int s, int from, int to) {
    short[] own = sides[s].posterior;
    short[] other = sides[1 - s].posterior;
    char[] ownCells = windows.cellOfBit[s];
    char[] otherCells = windows.cellOfBit[1 - s];
    for (int k = from; k < to; k++) {
      int softBit = own[ownCells[k]];
      if (Math.abs(softBit) < SURE_NATS * UNITS_PER_NAT || (softBit ^ other[otherCells[k]]) < 0) {
        doubtfulBit = k;
        return false;
      }
    }
    return true;
  }

  @Override
  public void decide(int s, byte[] info) {
    short[] posterior = sides[s].posterior;
    char[] cells = windows.cellOfBit[s];
    for (int k = 0; k < cells.length; k++) {
      info[k] = (byte) (posterior[cells[k]] >>> 31);
    }
  }
}
