package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

import java.util.Arrays;

/**
 * Correlates the matched filter's outputs with the preamble at every place, and at one frequency or
 * at all. A match is the correlation's power over that of the symbols: about 1 on any noise, and at
 * most {@link PilotLayout#PREAMBLE}.
 *
 * <p>All frequencies are a Fourier transform of the symbols over the preamble's. Each of its steps
 * is done for many places at once, in loops that the compiler turns into vector code.
 */
final class PreambleBank {
  /** Bin b is b / BINS cycles a symbol. Half way between two, a match is 0.9 dB down. */
  static final int BINS = 2 * PREAMBLE;

  /** So many places at a time stay in the cache. */
  private static final int BATCH = 512;

  private final float[] preamble;
  private final int stride;
  private final float[] cosines = new float[BINS];
  private final float[] sines = new float[BINS];

  private final float[] outputsRe;
  private final float[] outputsIm;
  private final double[] energies;

  // For a batch of places.
  private final float[][] re = new float[PREAMBLE][BATCH];
  private final float[][] im = new float[PREAMBLE][BATCH];
  private final float[] scales = new float[BATCH];
  private final float[] sums = new float[BATCH];

  /** It takes up to {@code places} places at a time, and {@code stride} of them are a symbol. */
  PreambleBank(PilotLayout layout, int stride, int places) {
    preamble = layout.pilots;
    this.stride = stride;
    outputsRe = new float[places + PREAMBLE * stride];
    outputsIm = new float[outputsRe.length];
    energies = new double[outputsRe.length + stride];
    for (int i = 0; i < BINS; i++) {
      cosines[i] = (float) StrictMath.cos(2 * Math.PI * i / BINS);
      sines[i] = (float) -StrictMath.sin(2 * Math.PI * i / BINS);
    }
  }

  /**
   * Adds the matches at so many places to {@code matches}, by bin and place. The outputs go on for
   * a preamble after the last place.
   *
   * @param bins 1 or {@link #BINS}
   */
  void add(float[] outputs, int places, int bins, float[][] matches) {
    int count = places + PREAMBLE * stride;
    for (int i = 0; i < count; i++) {
      outputsRe[i] = outputs[2 * i];
      outputsIm[i] = outputs[2 * i + 1];
      energies[i + stride] =
          energies[i] + (double) outputsRe[i] * outputsRe[i] + (double) outputsIm[i] * outputsIm[i];
    }
    // Less than this is the rounding of the running sums.
    double floor = Math.max(1e-10 * energies[count], 1e-30);
    for (int from = 0; from < places; from += BATCH) {
      int batch = Math.min(BATCH, places - from);
      for (int i = 0; i < batch; i++) {
        double energy = energies[from + i + PREAMBLE * stride] - energies[from + i];
        scales[i] = energy > floor ? (float) (1 / energy) : 0;
      }
      if (bins == 1) {
        correlate(from, batch);
        addPower(0, matches[0], from, batch);
        continue;
      }
      for (int odd = 0; odd < 2; odd++) {
        transform(from, batch, odd);
        for (int k = 0; k < PREAMBLE; k++) {
          addPower(k, matches[2 * k + odd], from, batch);
        }
      }
    }
  }

  /** Leaves bin 0 in row 0. */
  private void correlate(int from, int batch) {
    Arrays.fill(re[0], 0);
    Arrays.fill(im[0], 0);
    for (int k = 0; k < PREAMBLE; k++) {
      // Each symbol of the preamble is on I or on Q alone.
      boolean onI = k % 2 == 0;
      float sign = preamble[2 * k + k % 2];
      System.arraycopy(onI ? outputsRe : outputsIm, from + k * stride, sums, 0, batch);
      addScaled(sums, sign, re[0], batch);
      System.arraycopy(onI ? outputsIm : outputsRe, from + k * stride, sums, 0, batch);
      addScaled(sums, onI ? sign : -sign, im[0], batch);
    }
  }

  /** Leaves bin 2k + odd in row k. */
  private void transform(int from, int batch, int odd) {
    for (int k = 0; k < PREAMBLE; k++) {
      int row = Integer.reverse(k) >>> (Integer.numberOfLeadingZeros(PREAMBLE) + 1);
      System.arraycopy(outputsRe, from + k * stride, re[row], 0, batch);
      System.arraycopy(outputsIm, from + k * stride, im[row], 0, batch);
      float cos = cosines[odd * k];
      float sin = sines[odd * k];
      float onI = preamble[2 * k];
      float onQ = preamble[2 * k + 1];
      turn(re[row], im[row], cos * onI + sin * onQ, sin * onI - cos * onQ, batch);
    }
    for (int half = 1; half < PREAMBLE; half *= 2) {
      for (int k = 0; k < PREAMBLE; k++) {
        if ((k & half) == 0) {
          int angle = k % half * (PREAMBLE / half);
          if (angle > 0) {
            turn(re[k + half], im[k + half], cosines[angle], sines[angle], batch);
          }
          butterfly(re[k], re[k + half], batch);
          butterfly(im[k], im[k + half], batch);
        }
      }
    }
  }

  private void addPower(int row, float[] matches, int from, int batch) {
    System.arraycopy(matches, from, sums, 0, batch);
    addPower(re[row], im[row], scales, sums, batch);
    System.arraycopy(sums, 0, matches, from, batch);
  }

  private static void addPower(float[] re, float[] im, float[] scales, float[] sums, int count) {
    for (int i = 0; i < count; i++) {
      sums[i] += (re[i] * re[i] + im[i] * im[i]) * scales[i];
    }
  }

  static void addScaled(float[] values, float factor, float[] sums, int count) {
    for (int i = 0; i < count; i++) {
      sums[i] += factor * values[i];
    }
  }

  private static void turn(float[] re, float[] im, float cos, float sin, int count) {
    for (int i = 0; i < count; i++) {
      float x = re[i];
      float y = im[i];
      re[i] = x * cos - y * sin;
      im[i] = x * sin + y * cos;
    }
  }

  private static void butterfly(float[] upper, float[] lower, int count) {
    for (int i = 0; i < count; i++) {
      float a = upper[i];
      float b = lower[i];
      upper[i] = a + b;
      lower[i] = a - b;
    }
  }
}
