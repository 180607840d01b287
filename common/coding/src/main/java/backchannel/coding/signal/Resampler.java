package backchannel.coding.signal;

/** Band-limited interpolation with a windowed sinc, exact to -70 dB up to 0.35 cycles a sample. */
public final class Resampler {
  /** A value depends on the samples from REACH - 1 before its time to REACH after. */
  public static final int REACH = 12;

  private static final int STEPS = 4096;
  private static final float[] TAPS = taps(REACH, STEPS, 1);

  private Resampler() {}

  /**
   * A row of 2·reach weights for each of steps + 1 fractions of a sample.
   *
   * @param bandwidth twice the cut-off, in cycles a sample
   */
  public static float[] taps(int reach, int steps, double bandwidth) {
    float[] taps = new float[(steps + 1) * 2 * reach];
    for (int i = 0; i < taps.length; i++) {
      int step = i / (2 * reach);
      double x = Math.PI * (i % (2 * reach) - (reach - 1) - (double) step / steps);
      double blackman =
          0.42 + 0.5 * StrictMath.cos(x / reach) + 0.08 * StrictMath.cos(2 * x / reach);
      taps[i] = (float) (x == 0 ? bandwidth : blackman * StrictMath.sin(bandwidth * x) / x);
    }
    return taps;
  }

  /** The weight of the sample that is {@code offset} after the one that the fraction follows. */
  public static float weight(double fraction, int offset) {
    return TAPS[row(fraction) + offset + REACH - 1];
  }

  private static int row(double fraction) {
    return 2 * REACH * (int) (fraction * STEPS + 0.5);
  }

  /** Writes at {@code out[at]} the value that lies {@code fraction} after {@code sample}. */
  public static void interpolate(float[] values, int sample, double fraction, float[] out, int at) {
    weigh(TAPS, row(fraction), 2 * REACH, values, 2 * (sample - (REACH - 1)), out, at);
  }

  /** Writes at {@code out[at]} the complex values from {@code from} on, weighted by a row. */
  public static void weigh(
      float[] taps, int row, int width, float[] values, int from, float[] out, int at) {
    float re = 0;
    float im = 0;
    for (int k = 0; k < width; k++) {
      re += taps[row + k] * values[from + 2 * k];
      im += taps[row + k] * values[from + 2 * k + 1];
    }
    out[at] = re;
    out[at + 1] = im;
  }
}
