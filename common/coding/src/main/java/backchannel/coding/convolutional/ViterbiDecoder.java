package backchannel.coding.convolutional;

import backchannel.coding.OuterCode;
import java.util.Arrays;

/**
 * Maximum-likelihood decoding of a whole frame. A path pays the size of each soft bit that it
 * contradicts and nothing for the others, so a huge soft bit cannot drown the small ones beside it.
 *
 * <p>A branch is a value r of the register: it leaves the state in r's low bits for the state r/2.
 */
final class ViterbiDecoder implements OuterCode.Decoder {
  private static final double LARGE_COST = 0x1p20;

  private final int infoBits;
  private final int outputs;
  private final int memory;
  private final int[] labels;
  private final int states;
  private final int wordsPerStep;
  private final double[] labelCosts;
  private final double[][] pathCosts;

  /** For each step and state, the lowest bit of the branch that won. */
  private final long[] survivors;

  ViterbiDecoder(int infoBits, int outputs, int memory, int[] labels) {
    this.infoBits = infoBits;
    this.outputs = outputs;
    this.memory = memory;
    this.labels = labels;
    states = 1 << memory;
    wordsPerStep = (states + Long.SIZE - 1) / Long.SIZE;
    labelCosts = new double[1 << outputs];
    pathCosts = new double[2][states];
    survivors = new long[(infoBits + memory) * wordsPerStep];
  }

  @Override
  public void decode(float[] softBits, byte[] info) {
    Arrays.fill(pathCosts[0], Double.POSITIVE_INFINITY);
    pathCosts[0][0] = 0;
    int steps = infoBits + memory;
    for (int step = 0; step < steps; step++) {
      computeLabelCosts(softBits, step * outputs);
      removeCommonCost(pathCosts[step & 1]);
      for (int word = 0; word < wordsPerStep; word++) {
        survivors[step * wordsPerStep + word] =
            addCompareSelect(pathCosts[step & 1], pathCosts[~step & 1], word * Long.SIZE);
      }
    }
    int state = 0;
    for (int step = steps - 1; step >= 0; step--) {
      long word = survivors[step * wordsPerStep + state / Long.SIZE];
      int register = state << 1 | (int) (word >>> (state % Long.SIZE) & 1);
      if (step < infoBits) {
        info[step] = (byte) (register >> memory);
      }
      state = register & (states - 1);
    }
  }

  /** After huge soft bits that no codeword fits, small costs would otherwise be rounded away. */
  private static void removeCommonCost(double[] costs) {
    double least = Double.POSITIVE_INFINITY;
    for (double cost : costs) {
      if (cost < LARGE_COST) {
        return;
      }
      least = Math.min(least, cost);
    }
    for (int state = 0; state < costs.length; state++) {
      costs[state] -= least;
    }
  }

  private void computeLabelCosts(float[] softBits, int from) {
    labelCosts[0] = 0;
    for (int i = 0; i < outputs; i++) {
      float given = softBits[from + i];
      double softBit = Float.isInfinite(given) ? Math.copySign(Float.MAX_VALUE, given) : given;
      double ofOne = (Math.abs(softBit) + softBit) / 2;
      double ofZero = ofOne - softBit;
      for (int label = 0; label < 1 << i; label++) {
        labelCosts[label | 1 << i] = labelCosts[label] + ofOne;
        labelCosts[label] += ofZero;
      }
    }
  }

  /** Keeps the cheaper branch into each of up to 64 states, and tells which it was. */
  private long addCompareSelect(double[] before, double[] after, int firstState) {
    long word = 0;
    for (int state = Math.min(states, firstState + Long.SIZE) - 1; state >= firstState; state--) {
      // Costs are never negative, so their bits compare as they do, and need no branch.
      long even = Double.doubleToRawLongBits(costVia(before, 2 * state));
      long odd = Double.doubleToRawLongBits(costVia(before, 2 * state + 1));
      long oddWins = (odd - even) >> 63;
      after[state] = Double.longBitsToDouble(even + ((odd - even) & oddWins));
      word = 2 * word - oddWins;
    }
    return word;
  }

  private double costVia(double[] before, int register) {
    return before[register & (before.length - 1)]
        + labelCosts[labels[register] & (labelCosts.length - 1)];
  }
}
