package backchannel.phy.frame;

import backchannel.coding.signal.SampleKernels;
import java.util.Arrays;

/**
 * How a group's rounds fill slots. The feedback code sees real values of power 1; the wire has
 * complex samples of power 1.
 *
 * @param frames those in a group
 * @param frameBlocks the feedback code's blocks in a frame
 * @param values those in a slot, which is one part of a round
 * @param dimensions the real values in a symbol: 1 leaves Q empty
 */
public record SlotLayout(int frames, int frameBlocks, int values, int dimensions) {
  private static final float ROOT_TWO = (float) Math.sqrt(2);
  private static final float ROOT_HALF = (float) Math.sqrt(0.5);

  /** Those in a group. */
  public int blocks() {
    return frames * frameBlocks;
  }

  public int symbols() {
    return (values + dimensions - 1) / dimensions;
  }

  /** The same, where a last symbol that has one value of two counts as half. */
  public double filledSymbols() {
    return (double) values / dimensions;
  }

  public int frameValues() {
    return values / frames;
  }

  /** The noise variance of one value, given that of a complex symbol. */
  public double valueVariance(double symbolVariance) {
    return symbolVariance * dimensions / 2;
  }

  /** Silences whatever room a slot has beyond its values. */
  public void clearRest(float[] symbols) {
    Arrays.fill(symbols, 2 * values / dimensions, symbols.length, 0);
  }

  /** The mean power of a slot whose rest is silent. */
  public double power(float[] symbols) {
    return SampleKernels.INSTANCE.energy(symbols) / filledSymbols();
  }

  /**
   * The same for a slot made of a round, free of the symbols' rounding if it is the whole round.
   */
  public double power(float[] round, float[] symbols) {
    return round.length == values ? SampleKernels.INSTANCE.energy(round) / values : power(symbols);
  }

  public void toSymbols(float[] round, int part, float[] symbols) {
    clearRest(symbols);
    if (dimensions == 2) {
      scale(round, part * values, ROOT_HALF, symbols, 0);
      return;
    }
    for (int i = 0; i < values; i++) {
      symbols[2 * i] = round[part * values + i];
      symbols[2 * i + 1] = 0;
    }
  }

  public void toValues(float[] symbols, float[] round, int part) {
    if (dimensions == 2) {
      scale(symbols, 0, ROOT_TWO, round, part * values);
      return;
    }
    for (int i = 0; i < values; i++) {
      round[part * values + i] = symbols[2 * i];
    }
  }

  private void scale(float[] in, int from, float factor, float[] out, int to) {
    // Java 17 makes vector code of this loop only if both arrays have the same index.
    if (from == 0 && to == 0) {
      for (int i = 0; i < values; i++) {
        out[i] = in[i] * factor;
      }
      return;
    }
    for (int i = 0; i < values; i++) {
      out[to + i] = in[from + i] * factor;
    }
  }
}
