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

  /** Adding this leaves the nearest integer in the low bits of a double. */
  private static final double ROUNDER = 0x1.8p52;

  private final Windows windows;
  private final MaxLogKernel kernel;
  private final MaxLogSide[] sides;
  private final SoftBitRange range = new SoftBitRange();
  private final short[] alpha = new short[ROW];

  /** Row r holds the backward costs r steps before the end of each window. */
  private final short[] beta;

  private int doubtfulBit;

  MaxLogPair(Windows windows, MaxLogKernel kernel, boolean scaled) {
    this.windows = windows;
    this.kernel = kernel;
    int cells = windows.count * windows.steps;
    sides = new MaxLogSide[] {new MaxLogSide(cells, scaled), new MaxLogSide(cells, scaled)};
    beta = new short[(windows.steps + 1) * ROW];
    for (MaxLogSide side : sides) {
      for (int step = -windows.padding; step < 0; step++) {
        side.systematic[windows.cell(step)] = MAX_CHANNEL + MAX_EXTRINSIC;
        side.parity[windows.cell(step)] = MAX_CHANNEL;
      }
    }
  }

  @Override
  public void load(float[] softBits) {
    int infoBits = windows.infoBits;
    double gain = UNITS_PER_NAT * range.gain(softBits, 3 * infoBits, 0, 0);
    loadBody(softBits, gain);
    for (int s = 0; s < 2; s++) {
      MaxLogSide side = sides[s];
      for (int step = 0; step < UmtsTurbo.TAIL_STEPS; step++) {
        int position = UmtsTurbo.tailPosition(infoBits, s, step);
        int cell = windows.cell(infoBits + step);
        side.systematic[cell] = quantize(softBits[position] * gain);
        side.parity[cell] = quantize(softBits[position + 1] * gain);
      }
      Arrays.fill(side.alphaSeed, (short) 0);
      Arrays.fill(side.betaSeed, (short) 0);
    }
    System.arraycopy(sides[1].systematic, 0, sides[1].output, 0, sides[1].systematic.length);
  }

  private void loadBody(float[] softBits, double gain) {
    MaxLogSide first = sides[0];
    MaxLogSide second = sides[1];
    char[] cells = windows.cellOfBit[0];
    char[] interleavedCells = windows.cellOfBit[1];
    for (int k = 0; k < cells.length; k++) {
      int cell = cells[k];
      short x = quantize(softBits[3 * k] * gain);
      first.systematic[cell] = x;
      second.systematic[interleavedCells[k]] = x;
      first.parity[cell] = quantize(softBits[3 * k + 1] * gain);
      second.parity[cell] = quantize(softBits[3 * k + 2] * gain);
    }
  }

  private static short quantize(double units) {
    if (Math.abs(units) > MAX_CHANNEL) {
      return (short) Math.copySign(MAX_CHANNEL, units);
    }
    return (short) Double.doubleToRawLongBits(units + ROUNDER);
  }

  @Override
  public void update(int s) {
    MaxLogSide side = sides[s];
    gather(sides[1 - s].output, windows.otherCell[s], side.input);
    for (int cell : windows.unsharedCells) {
      side.input[cell] = side.systematic[cell];
    }
    int count = windows.count;
    int steps = windows.steps;
    int lastRunUp = steps - RUN_UP_STEPS;

    runUp(side.alphaSeed, side.input, side.parity, lastRunUp * count, count);
    System.arraycopy(beta, RUN_UP_STEPS * ROW, alpha, 1, ROW - 1);
    pinToStateZero(alpha, 0);

    runUp(side.betaSeed, side.parity, side.input, (RUN_UP_STEPS - 1) * count, -count);
    System.arraycopy(beta, RUN_UP_STEPS * ROW + 1, beta, 0, ROW - 1);
    pinToStateZero(beta, count - 1);

    for (int done = 0; done < steps; done += STEPS_PER_CALL) {
      int cell = (steps - 1 - done) * count;
      int now = Math.min(STEPS_PER_CALL, steps - done);
      kernel.recurse(side.parity, side.input, cell, -count, now, beta, done * ROW);
    }
    System.arraycopy(beta, lastRunUp * ROW, side.betaSeed, 0, ROW);

    emit(side, 0, lastRunUp);
    System.arraycopy(alpha, 0, side.alphaSeed, 0, ROW);
    emit(side, lastRunUp, steps);
  }

  private static void gather(short[] from, char[] cells, short[] to) {
    for (int i = 0; i < cells.length; i++) {
      to[i] = from[cells[i] & (from.length - 1)];
    }
  }

  /** Borrows the first rows of {@link #beta}. */
  private void runUp(short[] seed, short[] x, short[] z, int cell, int stride) {
    System.arraycopy(seed, 0, beta, 0, ROW);
    kernel.recurse(x, z, cell, stride, RUN_UP_STEPS, beta, 0);
  }

  private static void pinToStateZero(short[] row, int window) {
    for (int i = window; i < ROW; i += LANES) {
      row[i] = UNREACHABLE;
    }
  }

  private void emit(MaxLogSide side, int from, int to) {
    for (int step = from; step < to; step += STEPS_PER_CALL) {
      int row = (windows.steps - 1 - step) * ROW;
      int now = Math.min(STEPS_PER_CALL, to - step);
      kernel.emit(side, step * windows.count, windows.count, now, alpha, beta, row);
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
