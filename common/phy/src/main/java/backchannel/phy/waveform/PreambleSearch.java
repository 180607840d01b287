package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a preamble that comes back once a segment. The stream is cut into rows one segment
 * long, and the correlations at each place are added over windows of rows: a short window locks
 * quickly, and a long one locks at a low SNR. A peak is only a candidate, for {@link LockCheck}.
 */
final class PreambleSearch {
  static final int LONGEST_WINDOW = 32;
  private static final int[] WINDOWS = {4, 8, 16, LONGEST_WINDOW};

  /** On noise a window's sum is about Gamma(rows, 1), which passes these once in 10^7. */
  private static final float[] THRESHOLDS = {24, 32.5f, 46.5f, 70};

  /** A clock offset moves the peak. These are the moves tried, in symbols over a whole window. */
  private static final int[] SKEWS = {0, -1, 1, -2, 2};

  private final MatchedFilter filter;
  private final LockCheck check;
  private final float[] preamble;
  private final int samplesPerSymbol;
  private final int placesPerSymbol;
  private final int rowSamples;
  private final int places;
  private final float[] outputs;
  private final float[][] rows;
  private final float[] sums;

  private double start;
  private long rowCount;

  PreambleSearch(PilotLayout layout, int samplesPerSymbol, MatchedFilter filter) {
    this.filter = filter;
    this.samplesPerSymbol = samplesPerSymbol;
    check = new LockCheck(layout, samplesPerSymbol, filter);
    preamble = layout.pilots;
    placesPerSymbol = Math.min(2, samplesPerSymbol);
    rowSamples = layout.segmentSymbols * samplesPerSymbol;
    places = layout.segmentSymbols * placesPerSymbol;
    outputs = new float[2 * (places + PREAMBLE * placesPerSymbol)];
    rows = new float[LONGEST_WINDOW][places];
    sums = new float[places];
  }

  /** Forgets what it has seen, and goes on from this time. */
  void restart(double time) {
    start = Math.floor(time);
    rowCount = 0;
  }

  /** Searches the samples that have come, up to the first lock. */
  @Nullable Lock advance() {
    // A segment that starts in a row ends in the next, and the check needs all of it.
    while (filter.reaches(rowTime(rowCount + 2) + 4.0 * samplesPerSymbol)) {
      correlate(rowTime(rowCount), rows[(int) (rowCount % LONGEST_WINDOW)]);
      rowCount++;
      for (int i = 0; i < WINDOWS.length; i++) {
        Lock lock = rowCount % WINDOWS[i] == 0 ? tryWindow(WINDOWS[i], THRESHOLDS[i]) : null;
        if (lock != null) {
          return lock;
        }
      }
    }
    return null;
  }

  private double rowTime(long row) {
    return start + (double) (row * rowSamples);
  }

  private void correlate(double time, float[] row) {
    filter.read(time, (double) samplesPerSymbol / placesPerSymbol, outputs.length / 2, outputs, 0);
    for (int place = 0; place < places; place++) {
      row[place] = match(2 * place);
    }
  }

  /** The correlation's power over that of the symbols less their mean: about 1 on any noise. */
  private float match(int from) {
    int stride = 2 * placesPerSymbol;
    float re = 0;
    float im = 0;
    float sumRe = 0;
    float sumIm = 0;
    float energy = 0;
    for (int k = 0, at = from; k < PREAMBLE; k += 2, at += 2 * stride) {
      float onI = preamble[2 * k];
      float onQ = preamble[2 * k + 3];
      float evenRe = outputs[at];
      float evenIm = outputs[at + 1];
      float oddRe = outputs[at + stride];
      float oddIm = outputs[at + stride + 1];
      re += onI * evenRe + onQ * oddIm;
      im += onI * evenIm - onQ * oddRe;
      sumRe += evenRe + oddRe;
      sumIm += evenIm + oddIm;
      energy += (evenRe * evenRe + evenIm * evenIm) + (oddRe * oddRe + oddIm * oddIm);
    }
    float varying = energy - (sumRe * sumRe + sumIm * sumIm) / PREAMBLE;
    return varying > 1e-6f * energy ? (re * re + im * im) / varying : 0;
  }

  private @Nullable Lock tryWindow(int window, float threshold) {
    float best = threshold;
    int bestPlace = -1;
    double bestDrift = 0;
    for (int i = 0; i < (placesPerSymbol == 1 ? 1 : SKEWS.length); i++) {
      double drift = (double) SKEWS[i] / window;
      addRows(window, drift);
      for (int place = 0; place < places; place++) {
        if (sums[place] > best) {
          best = sums[place];
          bestPlace = place;
          bestDrift = drift;
        }
      }
    }
    if (bestPlace < 0) {
      return null;
    }
    double middle =
        rowTime(rowCount - window / 2) + (double) bestPlace * samplesPerSymbol / placesPerSymbol;
    return check.confirm(middle, bestDrift, window);
  }

  /** Adds the window's rows, each moved to where its peak would be in the middle row. */
  private void addRows(int window, double driftSymbols) {
    Arrays.fill(sums, 0);
    for (int k = -window / 2; k < window / 2; k++) {
      float[] row = rows[(int) ((rowCount - window / 2 + k) % LONGEST_WINDOW)];
      int shift = Math.floorMod(Math.round(k * driftSymbols * placesPerSymbol), places);
      for (int place = 0; place < places - shift; place++) {
        sums[place] += row[place + shift];
      }
      for (int place = 0; place < shift; place++) {
        sums[places - shift + place] += row[place];
      }
    }
  }
}
