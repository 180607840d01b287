package backchannel.emulator.channel.impairment;

/** Band-limited interpolation with a windowed sinc, exact to -70 dB up to 0.35 cycles a sample. */
final class Resampler {
  /** A value depends on the samples from REACH - 1 before its time to REACH after. */
  static final int REACH = 12;

  private static final int STEPS = 4096;
  private static final float[] TAPS = taps();

  private Resampler() {}

  private static float[] taps() {
    float[] taps = new float[(STEPS + 1) * 2 * REACH];
    for (int i = 0; i < taps.length; i++) {
      int step = i / (2 * REACH);
      double x = Math.PI * (i % (2 * REACH) - (REACH - 1) - (double) step / STEPS);
      double blackman =
          0.42 + 0.5 * StrictMath.cos(x / REACH) + 0.08 * StrictMath.cos(2 * x / REACH);
      taps[i] = (float) (x == 0 ? 1 : blackman * StrictMath.sin(x) / x);
    }
    return taps;
  }

  /** The weight of the sample that is {@code offset} after the one that the fraction follows. */
  static float weight(double fraction, int offset) {
    return TAPS[row(fraction) + offset + REACH - 1];
  }

  private static int row(double fraction) {
    return 2 * REACH * (int) (fraction * STEPS + 0.5);
  }

  /** Writes at {@code out[at]} the value that lies {@code fraction} after {@code sample}. */
  static void interpolate(float[] values, int sample, double fraction, float[] out, int at) {
    int taps = row(fraction);
    int from = 2 * (sample - (REACH - 1));
    float re = 0;
    float im = 0;
    for (int k = 0; k < 2 * REACH; k++) {
      re += TAPS[taps + k] * values[from + 2 * k];
      im += TAPS[taps + k] * values[from + 2 * k + 1];
    }
    out[at] = re;
    out[at + 1] = im;
  }
}
