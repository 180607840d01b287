package backchannel.coding.inner;

import backchannel.coding.InnerCode;
import java.util.Arrays;

/** Encodes with an F whose columns are geometric, so that F·w is one running sum for a symbol. */
final class GeometricEncoder implements InnerCode.Encoder {
  private final double[][] f;
  private final double[] gains;
  private final float decay;
  private final float[] symbols;

  /** The entry of F·w for round {@link #next}. */
  private final float[] cancelling;

  private int next;

  GeometricEncoder(double[][] f, double[] gains, double decay, int size) {
    this.f = f;
    this.gains = gains;
    this.decay = (float) decay;
    symbols = new float[size];
    cancelling = new float[size];
  }

  @Override
  public void start(float[] block) {
    System.arraycopy(block, 0, symbols, 0, symbols.length);
    Arrays.fill(cancelling, 0);
    next = 0;
  }

  @Override
  public void send(int round, float[] out) {
    for (; next < round; next++) {
      goOnWithoutFeedback();
    }
    float gain = (float) gains[round];
    for (int i = 0; i < symbols.length; i++) {
      out[i] = gain * symbols[i] + cancelling[i];
    }
  }

  @Override
  public void feedback(int round, float[] heard) {
    float tap = LinearCode.factor(f[round + 1][round]);
    if (tap == 0) {
      return;
    }
    float gain = (float) gains[round];
    for (int i = 0; i < symbols.length; i++) {
      float sent = gain * symbols[i] + cancelling[i];
      cancelling[i] = decay * cancelling[i] + tap * (heard[i] - sent);
    }
    next = round + 1;
  }

  private void goOnWithoutFeedback() {
    for (int i = 0; i < cancelling.length; i++) {
      cancelling[i] *= decay;
    }
  }
}
