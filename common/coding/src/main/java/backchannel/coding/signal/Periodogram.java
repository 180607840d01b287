package backchannel.coding.signal;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/** Welch's estimate of a power spectrum, from Hann-windowed stretches that do not overlap. */
public final class Periodogram {
  private final int bins;
  private final double[] window;
  private final double[][] stretch;
  private final double[] sums;
  private int filled;
  private long stretches;

  /** {@code bins} is a power of two. */
  public Periodogram(int bins) {
    this.bins = bins;
    window = new double[bins];
    // The squares of a Hann window add up to 3/8 of its length.
    Arrays.setAll(
        window, i -> Math.pow(StrictMath.sin(Math.PI * i / bins), 2) / Math.sqrt(bins * 3.0 / 8));
    stretch = new double[2][bins];
    sums = new double[bins];
  }

  /** Takes the first {@code count} samples of the array, which follow those before. */
  public void add(float[] samples, int count) {
    for (int n = 0; n < count; n++) {
      stretch[0][filled] = window[filled] * samples[2 * n];
      stretch[1][filled] = window[filled] * samples[2 * n + 1];
      if (++filled == bins) {
        transform();
      }
    }
  }

  private void transform() {
    FastFourierTransformer.transformInPlace(
        stretch, DftNormalization.STANDARD, TransformType.FORWARD);
    for (int i = 0; i < bins; i++) {
      sums[(i + bins / 2) % bins] += stretch[0][i] * stretch[0][i] + stretch[1][i] * stretch[1][i];
    }
    filled = 0;
    stretches++;
  }

  /** The samples that the estimate rests on. */
  public long samples() {
    return stretches * bins;
  }

  /**
   * The density at each bin, from minus half the sample rate up. Its mean is the samples' power. It
   * is NaN before a whole stretch has come.
   */
  public double[] density() {
    return Arrays.stream(sums).map(sum -> sum / stretches).toArray();
  }

  public void clear() {
    Arrays.fill(sums, 0);
    filled = 0;
    stretches = 0;
  }
}
