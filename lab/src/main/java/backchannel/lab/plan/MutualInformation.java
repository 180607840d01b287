package backchannel.lab.plan;

import backchannel.coding.modulation.Modem;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.theory.Decibels;
import backchannel.lab.theory.Bisection;
import org.apache.commons.math3.util.FastMath;

/**
 * What a code bit's soft bit tells of it, on average over a constellation's bits. A binary code
 * needs about the same amount whatever the modulation, so one measurement predicts the others.
 */
final class MutualInformation {
  /** The noise is summed over a grid of this step, in standard deviations, out to seven. */
  private static final double STEP = 0.25;

  private static final int NODES = 57;

  private final Modulation modulation;
  private final Modem modem;
  private final byte[] bits;
  private final float[] points;
  private final float[] offsets;
  private final double[] weights;

  /** For a modulation of two dimensions. */
  MutualInformation(Modulation modulation) {
    this.modulation = modulation;
    modem = modulation.newModem();
    int size = modulation.bitsPerSymbol();
    // The axes of a square constellation are independent and alike, so its diagonal is enough.
    boolean square = size % 2 == 0;
    int labels = 1 << (square ? size / 2 : size);
    int nodes = square ? NODES : NODES * NODES;
    weights = new double[labels * nodes];
    bits = new byte[weights.length * size];
    offsets = new float[2 * weights.length];
    for (int symbol = 0; symbol < weights.length; symbol++) {
      int label = symbol / nodes;
      for (int k = 0; k < size; k++) {
        bits[symbol * size + k] = (byte) ((label >> (square ? k / 2 : k)) & 1);
      }
      double i = node(symbol % NODES);
      double q = square ? i : node(symbol % nodes / NODES);
      offsets[2 * symbol] = (float) i;
      offsets[2 * symbol + 1] = (float) q;
      weights[symbol] = weight(i) * (square ? 1 : weight(q)) / labels;
    }
    points = new float[offsets.length];
    modem.map(bits, points);
  }

  private static double node(int index) {
    return STEP * (index - (NODES - 1) / 2.0);
  }

  private static double weight(double node) {
    return STEP * FastMath.exp(-node * node / 2) / Math.sqrt(2 * Math.PI);
  }

  /** From 0 to 1 bit, at this SNR of a symbol. */
  double perBit(double snrDb) {
    double variance = Decibels.fromDb(-snrDb);
    float[] values = new float[points.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (points[i] + Math.sqrt(variance) * offsets[i]);
    }
    float[] softBits = new float[bits.length];
    modem.demap(values, variance, softBits);
    int size = modulation.bitsPerSymbol();
    double lostNats = 0;
    for (int i = 0; i < bits.length; i++) {
      double right = bits[i] == 0 ? softBits[i] : -softBits[i];
      lostNats +=
          weights[i / size]
              * (Math.max(0, -right) + FastMath.log1p(FastMath.exp(-Math.abs(right))));
    }
    return 1 - lostNats / FastMath.log(2) / size;
  }

  /** The SNR at which {@link #perBit} is this much. */
  double snrDb(double perBit) {
    return Bisection.solve(snrDb -> perBit(snrDb) >= perBit, -30, 60, 0.01);
  }
}
