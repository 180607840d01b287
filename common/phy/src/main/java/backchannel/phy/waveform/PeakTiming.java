package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

import java.util.Arrays;

/**
 * Times a peak of the search to half a symbol, and finds how it moves. It looks again at each row
 * of the window, now with the filter on the peak's own frequency.
 */
final class PeakTiming {
  /** The moves tried, in symbols over a whole window. */
  private static final int[] SKEWS = {0, -1, 1, -2, 2};

  // In half symbols each side: where the peak may be in the middle row, and in any row.
  private static final int DOUBT = 3;
  private static final int REACH = DOUBT + 2;

  private static final int PLACES = 2 * REACH + 1;

  private final MatchedFilter filter;
  private final PreambleBank bank;
  private final double halfSymbol;
  private final int rowSamples;
  private final float[] outputs = new float[2 * (PLACES + 2 * PREAMBLE)];
  private final float[][][] rows = new float[SearchWindows.LONGEST][1][PLACES];

  /** When the window's middle segment starts. */
  double middle;

  /** How much longer than nominal a segment lasts. */
  double driftSymbols;

  PeakTiming(PilotLayout layout, int samplesPerSymbol, MatchedFilter filter, PreambleBank bank) {
    this.filter = filter;
    this.bank = bank;
    halfSymbol = samplesPerSymbol / 2.0;
    rowSamples = layout.segmentSymbols * samplesPerSymbol;
  }

  void fit(
      double roughMiddle, SearchWindows.Window of, FrontEnd frontEnd, double radiansPerSample) {
    int window = of.rows();
    int count = outputs.length / 2;
    for (int k = -window / 2; k < window - window / 2; k++) {
      double from = roughMiddle + (double) k * rowSamples - REACH * halfSymbol;
      filter.load(from, from + count * halfSymbol, frontEnd, 0, radiansPerSample);
      filter.readInterleaved(from, 2, outputs);
      Arrays.fill(rows[k + window / 2][0], 0);
      bank.add(outputs, PLACES, 1, rows[k + window / 2]);
    }
    middle = roughMiddle;
    driftSymbols = 0;
    float best = 0;
    for (int i = 0; i < (of.skewed() ? SKEWS.length : 1); i++) {
      int skew = SKEWS[i];
      for (int place = -DOUBT; place <= DOUBT; place++) {
        float sum = 0;
        for (int k = -window / 2; k < window - window / 2; k++) {
          sum += rows[k + window / 2][0][REACH + place + Math.round(2f * k * skew / window)];
        }
        if (sum > best) {
          best = sum;
          middle = roughMiddle + place * halfSymbol;
          driftSymbols = (double) skew / window;
        }
      }
    }
  }
}
