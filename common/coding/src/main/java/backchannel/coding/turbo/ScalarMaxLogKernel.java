package backchannel.coding.turbo;

import static java.lang.Math.max;
import static java.lang.Math.min;

/** The twin of {@link VectorMaxLogKernel}. It works in 32 bits, so an overflow there would show. */
final class ScalarMaxLogKernel implements MaxLogKernel {
  @Override
  public void quantize(float[] softBits, int from, int to, float coarse, float fine, int[] units) {
    for (int i = from; i < to; i++) {
      int bits = Float.floatToRawIntBits(softBits[i] * coarse * fine + ROUNDER);
      units[i] = max(LEAST_ROUNDED, min(MOST_ROUNDED, bits));
    }
  }

  @Override
  public void backward(MaxLogSide side, int from, int to, short[] beta) {
    for (int step = to - 1; step >= from; step--) {
      for (int lane = 0; lane < side.windows; lane++) {
        int i = step * LANES + lane;
        advance(beta, (step + 1) * ROW + lane, step * ROW + lane, side.parity[i], side.input[i]);
      }
    }
  }

  @Override
  public void forward(MaxLogSide side, int from, int to, short[] alpha, short[] beta) {
    for (int step = from; step < to; step++) {
      for (int lane = 0; lane < side.windows; lane++) {
        int i = step * LANES + lane;
        int extrinsic = extrinsic(alpha, lane, beta, (step + 1) * ROW + lane, side.parity[i]);
        side.posterior[i] = (short) (extrinsic + side.input[i]);
        extrinsic -= (extrinsic + 2) >> 2 & side.quarterMask;
        side.output[i] =
            (short) (side.systematic[i] + max(-MAX_EXTRINSIC, min(MAX_EXTRINSIC, extrinsic)));
        advance(alpha, lane, lane, side.input[i], side.parity[i]);
      }
    }
  }

  private static void advance(short[] costs, int from, int to, int x, int z) {
    int m1 = costs[from];
    int m2 = costs[from + LANES];
    int m3 = costs[from + 2 * LANES];
    int m4 = costs[from + 3 * LANES];
    int m5 = costs[from + 4 * LANES];
    int m6 = costs[from + 5 * LANES];
    int m7 = costs[from + 6 * LANES];
    int base = min(0, m1 + x + z);
    costs[to] = (short) (min(m2 + x, m3 + z) - base);
    costs[to + LANES] = (short) (min(m4 + z, m5 + x) - base);
    costs[to + 2 * LANES] = (short) (min(m6 + x + z, m7) - base);
    costs[to + 3 * LANES] = (short) (min(x + z, m1) - base);
    costs[to + 4 * LANES] = (short) (min(m2 + z, m3 + x) - base);
    costs[to + 5 * LANES] = (short) (min(m4 + x, m5 + z) - base);
    costs[to + 6 * LANES] = (short) (min(m6, m7 + x + z) - base);
  }

  private static int extrinsic(short[] alpha, int i, short[] beta, int j, int z) {
    int a1 = alpha[i];
    int a2 = alpha[i + LANES];
    int a3 = alpha[i + 2 * LANES];
    int a4 = alpha[i + 3 * LANES];
    int a5 = alpha[i + 4 * LANES];
    int a6 = alpha[i + 5 * LANES];
    int a7 = alpha[i + 6 * LANES];
    int b4 = beta[j];
    int b2 = beta[j + LANES];
    int b6 = beta[j + 2 * LANES];
    int b1 = beta[j + 3 * LANES];
    int b5 = beta[j + 4 * LANES];
    int b3 = beta[j + 5 * LANES];
    int b7 = beta[j + 6 * LANES];
    int zeroZero = min(min(0, a1 + b4), min(a7 + b3, a6 + b7));
    int zeroOne = min(min(a3 + b1, a2 + b5), min(a4 + b2, a5 + b6));
    int oneZero = min(min(a2 + b1, a3 + b5), min(a5 + b2, a4 + b6));
    int oneOne = min(min(a1, b4), min(a6 + b3, a7 + b7));
    return min(oneZero, oneOne + z) - min(zeroZero, zeroOne + z);
  }
}
