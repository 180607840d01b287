package backchannel.coding.turbo;

import java.util.Arrays;

/**
 * The MAP algorithm over the whole trellis. It multiplies odds, P(1)/P(0), in place of adding their
 * logarithms: that is log-MAP with the exact correction term, and needs no logarithm at all. States
 * are numbered, and the backward recursion mirrored, as in {@link MaxLogKernel}.
 */
final class LogMapPair implements ConstituentPair {
  // With these limits a step's branches differ by at most e^100, and whole paths by e^700, which
  // a double holds.
  private static final double MAX_CHANNEL_NATS = 30;
  private static final double MAX_EXTRINSIC = StrictMath.exp(40);
  private static final double MIN_EXTRINSIC = 1 / MAX_EXTRINSIC;

  /** Odds nearer to 1 than this power of two would lose their digits. */
  private static final int LEAST_EXPONENT = -20;

  private static final double SURE_ONE = StrictMath.exp(SURE_NATS);
  private static final double SURE_ZERO = 1 / SURE_ONE;
  private static final int STATES = 8;

  private final int infoBits;
  private final int[][] bitOfStep;
  private final SoftBitRange range = new SoftBitRange();

  // These three are in the order of the message.
  private final double[] systematic;
  private final double[] extrinsic;
  private final double[][] posterior;

  // These are in each side's own order, with the tail.
  private final double[][] input;
  private final double[][] parity;
  private final double[] alpha;
  private final double[] beta;

  LogMapPair(int[] interleaver) {
    infoBits = interleaver.length;
    bitOfStep = new int[][] {new int[infoBits], interleaver};
    Arrays.setAll(bitOfStep[0], k -> k);
    int steps = infoBits + UmtsTurbo.TAIL_STEPS;
    systematic = new double[infoBits];
    extrinsic = new double[infoBits];
    posterior = new double[2][infoBits];
    input = new double[2][steps];
    parity = new double[2][steps];
    alpha = new double[(steps + 1) * STATES];
    beta = new double[(steps + 1) * STATES];
    alpha[0] = 1;
    beta[steps * STATES] = 1;
  }

  @Override
  public void load(float[] softBits) {
    double gain = range.gain(softBits, UmtsTurbo.length(infoBits), LEAST_EXPONENT, 1);
    for (int k = 0; k < infoBits; k++) {
      systematic[k] = odds(softBits[3 * k] * gain);
      parity[0][k] = odds(softBits[3 * k + 1] * gain);
      parity[1][k] = odds(softBits[3 * k + 2] * gain);
    }
    for (int side = 0; side < 2; side++) {
      for (int step = 0; step < UmtsTurbo.TAIL_STEPS; step++) {
        int position = UmtsTurbo.tailPosition(infoBits, side, step);
        input[side][infoBits + step] = odds(softBits[position] * gain);
        parity[side][infoBits + step] = odds(softBits[position + 1] * gain);
      }
    }
    Arrays.fill(extrinsic, 1);
  }

  private static double odds(double softBit) {
    return StrictMath.exp(-Math.max(-MAX_CHANNEL_NATS, Math.min(MAX_CHANNEL_NATS, softBit)));
  }

  @Override
  public void update(int side) {
    int[] bits = bitOfStep[side];
    double[] x = input[side];
    double[] z = parity[side];
    for (int k = 0; k < infoBits; k++) {
      x[k] = systematic[bits[k]] * extrinsic[bits[k]];
    }
    // Each recursion waits on its own last step, so the processor overlaps the two.
    for (int k = 0, back = x.length - 1; back >= 0; k++, back--) {
      step(alpha, k * STATES, (k + 1) * STATES, x[k], z[k]);
      step(beta, (back + 1) * STATES, back * STATES, z[back], x[back]);
    }
    for (int k = 0; k < infoBits; k++) {
      double odds = extrinsicOdds(k * STATES, z[k]);
      posterior[side][bits[k]] = odds * x[k];
      extrinsic[bits[k]] = Math.max(MIN_EXTRINSIC, Math.min(MAX_EXTRINSIC, odds));
    }
  }

  /** Weights are relative to state 0, which can always be reached. */
  private static void step(double[] m, int from, int to, double x, double z) {
    double xz = x * z;
    double scale = 1 / (1 + m[from + 1] * xz);
    m[to + 1] = (m[from + 2] * x + m[from + 3] * z) * scale;
    m[to + 2] = (m[from + 4] * z + m[from + 5] * x) * scale;
    m[to + 3] = (m[from + 6] * xz + m[from + 7]) * scale;
    m[to + 4] = (xz + m[from + 1]) * scale;
    m[to + 5] = (m[from + 2] * z + m[from + 3] * x) * scale;
    m[to + 6] = (m[from + 4] * x + m[from + 5] * z) * scale;
    m[to + 7] = (m[from + 6] + m[from + 7] * xz) * scale;
  }

  private double extrinsicOdds(int i, double z) {
    double[] a = alpha;
    double[] b = beta;
    int j = i + STATES;
    double zeroZero = 1 + a[i + 1] * b[j + 1] + a[i + 7] * b[j + 6] + a[i + 6] * b[j + 7];
    double zeroOne =
        a[i + 3] * b[j + 4] + a[i + 2] * b[j + 5] + a[i + 4] * b[j + 2] + a[i + 5] * b[j + 3];
    double oneZero =
        a[i + 2] * b[j + 4] + a[i + 3] * b[j + 5] + a[i + 5] * b[j + 2] + a[i + 4] * b[j + 3];
    double oneOne = a[i + 1] + b[j + 1] + a[i + 6] * b[j + 6] + a[i + 7] * b[j + 7];
    return (oneZero + oneOne * z) / (zeroZero + zeroOne * z);
  }

  @Override
  public boolean settled(int side) {
    for (int k = 0; k < infoBits; k++) {
      double own = posterior[side][k];
      double other = posterior[1 - side][k];
      if (!((own > SURE_ONE && other > 1) || (own < SURE_ZERO && other < 1))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void decide(int side, byte[] info) {
    for (int k = 0; k < infoBits; k++) {
      info[k] = (byte) (posterior[side][k] > 1 ? 1 : 0);
    }
  }

  /** This side's soft bit for a bit of the message. */
  double softBit(int side, int bit) {
    return -StrictMath.log(posterior[side][bit]);
  }
}
