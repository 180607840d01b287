package backchannel.coding.inner;

import backchannel.coding.InnerCode;
import java.util.Arrays;

/** Encodes with any F, by adding each round's noise to all the rounds still to come. */
final class MatrixEncoder implements InnerCode.Encoder {
  private final double[][] f;
  private final double[] gains;
  private final float[] symbols;
  private final float[] noise;

  /** F·w so far, by round. */
  private final float[][] cancelling;

  MatrixEncoder(double[][] f, double[] gains, int size) {
    this.f = f;
    this.gains = gains;
    symbols = new float[size];
    noise = new float[size];
    cancelling = new float[gains.length][size];
  }

  @Override
  public void start(float[] block) {
    System.arraycopy(block, 0, symbols, 0, symbols.length);
    for (float[] round : cancelling) {
      Arrays.fill(round, 0);
    }
  }

  @Override
  public void send(int round, float[] out) {
    float gain = (float) gains[round];
    float[] sum = cancelling[round];
    for (int i = 0; i < symbols.length; i++) {
      out[i] = gain * symbols[i] + sum[i];
    }
  }

  @Override
  public void feedback(int round, float[] heard) {
    send(round, noise);
    for (int i = 0; i < noise.length; i++) {
      noise[i] = heard[i] - noise[i];
    }
    for (int later = round + 1; later < gains.length; later++) {
      LinearDecoder.addScaled(LinearCode.factor(f[later][round]), noise, cancelling[later]);
    }
  }
}
