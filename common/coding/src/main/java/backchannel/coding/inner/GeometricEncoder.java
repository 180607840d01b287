package backchannel.coding.inner;

import backchannel.coding.InnerCode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Encodes with an F whose columns are geometric, so that F·w is one running sum for a symbol. */
final class GeometricEncoder implements InnerCode.Encoder {
  private final double[][] f;
  private final double[] gains;
  private final float decay;
  private final float[] symbols;

  /** The entry of F·w for round {@link #next}. */
  private final float[] cancelling;

  private final @Nullable TapLimiter limiter;

  // For the limiter: the next round without its newest term, and the noise in that term.
  private final float[] rest;
  private final float[] noise;

  private int next;

  GeometricEncoder(
      double[][] f, double[] gains, double decay, int size, @Nullable TapLimiter limiter) {
    this.limiter = limiter;
    rest = new float[limiter == null ? 0 : size];
    noise = new float[rest.length];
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
    if (limiter != null) {
      float nextGain = (float) gains[round + 1];
      for (int i = 0; i < symbols.length; i++) {
        rest[i] = nextGain * symbols[i] + decay * cancelling[i];
        noise[i] = heard[i] - (gain * symbols[i] + cancelling[i]);
      }
      tap *= limiter.share(round + 1, rest, tap, noise);
    }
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
