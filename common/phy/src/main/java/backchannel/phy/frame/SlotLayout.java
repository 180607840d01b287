package backchannel.phy.frame;

import java.util.Arrays;

/**
 * How frames fill a slot. The inner code sees real values of power 1; the wire has complex samples
 * of power 1.
 *
 * @param dimensions the real values in a symbol: 1 leaves Q empty
 */
public record SlotLayout(int frameSymbols, int frames, int dimensions) {
  /** 120 dB, about the most that 32-bit samples can show. */
  public static final double GREATEST_SNR = 1e12;

  private static final float ROOT_TWO = (float) Math.sqrt(2);
  private static final float ROOT_HALF = (float) Math.sqrt(0.5);

  public int symbols() {
    return frameSymbols * frames;
  }

  public int values() {
    return symbols() * dimensions;
  }

  public int frameValues() {
    return frameSymbols * dimensions;
  }

  /** The noise variance of one value, given that of a complex symbol. */
  public double valueVariance(double symbolVariance) {
    return symbolVariance * dimensions / 2;
  }

  /** Silences whatever room a slot has beyond its frames' symbols. */
  public void clearRest(float[] symbols) {
    Arrays.fill(symbols, 2 * symbols(), symbols.length, 0);
  }

  public void toSymbols(float[] values, float[] symbols) {
    clearRest(symbols);
    if (dimensions == 2) {
      scale(values, ROOT_HALF, symbols);
      return;
    }
    for (int i = 0; i < values.length; i++) {
      symbols[2 * i] = values[i];
      symbols[2 * i + 1] = 0;
    }
  }

  public void toValues(float[] symbols, float[] values) {
    if (dimensions == 2) {
      scale(symbols, ROOT_TWO, values);
      return;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = symbols[2 * i];
    }
  }

  private void scale(float[] in, float factor, float[] out) {
    for (int i = 0, count = values(); i < count; i++) {
      out[i] = in[i] * factor;
    }
  }
}
