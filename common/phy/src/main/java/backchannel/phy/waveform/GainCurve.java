package backchannel.phy.waveform;

import static backchannel.coding.signal.FilterKernels.MIN_FAST_COUNT;
import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

import backchannel.coding.signal.FilterKernels;

/** The gain through a segment, as one straight line or as pieces from each pilot to the next. */
final class GainCurve {
  /** No symbol is amplified as if its gain were below this share of the segment's mean power. */
  static final double DEEPEST_FADE = 0.1;

  /** Between two opposite gains the way round is unknown. */
  private static final double MAX_BULGE = 2;

  private static final double CLEAR_SNR = 4;

  private final PilotLayout layout;

  /**
   * At each place, the gain's reciprocal as real and imaginary, and how much that grows the noise.
   */
  private final float[][] inverse;

  private final float[] piece = new float[4];
  private final int places;
  private boolean line;
  private float floor;
  private double leverage;

  GainCurve(PilotLayout layout) {
    this.layout = layout;
    places = layout.segmentSymbols + layout.equalizerTaps / 2;
    inverse = new float[3][places + MIN_FAST_COUNT];
  }

  void set(GainLine gain) {
    line = true;
    leverage = (gain.leverage(0.2) + gain.leverage(0.8)) / 2;
    double meanPower = gain.power() + (gain.bRe * gain.bRe + gain.bIm * gain.bIm) / 12;
    floor = (float) (DEEPEST_FADE * meanPower);
    int length = layout.segmentSymbols;
    draw(0, places, gain.aRe, gain.aIm, gain.bRe / length, gain.bIm / length);
  }

  /**
   * Goes through each pilot's gain from the preamble's last on, and is level beyond them.
   *
   * @param roundness 0 to go straight from one to the next, or 1 to go round the origin
   * @param radius of that way round at its middle, over that at the pilots
   */
  void set(double[] re, double[] im, double roundness, double radius, double noise) {
    line = false;
    double energy = 0;
    for (int pilot = PREAMBLE; pilot < re.length; pilot++) {
      energy += re[pilot] * re[pilot] + im[pilot] * im[pilot];
    }
    // Well above the noise, a gain that is held up would be the larger error.
    floor = (float) Math.min(CLEAR_SNR * noise, DEEPEST_FADE * energy / (re.length - PREAMBLE));
    draw(0, PREAMBLE - 1, re[PREAMBLE - 1], im[PREAMBLE - 1], 0, 0);
    for (int pilot = PREAMBLE; pilot < re.length; pilot++) {
      int from = layout.pilotPlaces[pilot - 1];
      int to = layout.pilotPlaces[pilot];
      int middle = (from + to) / 2;
      double share = (double) (middle - from) / (to - from);
      double midRe = re[pilot - 1] + share * (re[pilot] - re[pilot - 1]);
      double midIm = im[pilot - 1] + share * (im[pilot] - im[pilot - 1]);
      double sizes = size(re[pilot - 1], im[pilot - 1]) + size(re[pilot], im[pilot]);
      double bulge =
          Math.min(MAX_BULGE, radius * sizes / (2 * size(midRe, midIm) + Double.MIN_NORMAL));
      midRe *= 1 + roundness * (bulge - 1);
      midIm *= 1 + roundness * (bulge - 1);
      join(from, re[pilot - 1], im[pilot - 1], middle, midRe, midIm);
      join(middle, midRe, midIm, to, re[pilot], im[pilot]);
    }
    int last = re.length - 1;
    draw(layout.pilotPlaces[last], places, re[last], im[last], 0, 0);
  }

  private static double size(double re, double im) {
    return Math.sqrt(re * re + im * im);
  }

  private void join(int from, double fromRe, double fromIm, int to, double re, double im) {
    draw(from, to, fromRe, fromIm, (re - fromRe) / (to - from), (im - fromIm) / (to - from));
  }

  /** Draws a straight piece. They go in order, since one may run on into the next one's places. */
  private void draw(int from, int to, double re, double im, double stepRe, double stepIm) {
    piece[0] = (float) re;
    piece[1] = (float) im;
    piece[2] = (float) stepRe;
    piece[3] = (float) stepIm;
    FilterKernels.INSTANCE.invertLine(
        piece, floor, inverse, from, Math.max(to - from, MIN_FAST_COUNT));
  }

  /** The mean share that a lone pilot had in the last line. */
  double leverage() {
    return leverage;
  }

  boolean isLine() {
    return line;
  }

  /**
   * Divides symbols by their gains.
   *
   * @param symbols real and imaginary, from the place {@code first} on
   * @param into laid out alike, and perhaps the same
   */
  void divide(float[][] symbols, int first, float[][] into) {
    FilterKernels.INSTANCE.multiply(symbols, inverse, first, into, 0, symbols[0].length);
  }

  /** The mean factor by which that grows the noise, at so many places from {@code first} on. */
  double amplification(int first, int count) {
    return sum(inverse[2], first, first + count) / count;
  }

  /**
   * Divides a whole segment in place, and writes so many of its data from symbol {@code at} on.
   * Returns the amplification of their noise.
   */
  double divideData(float[][] symbols, int count, float[] data, int at) {
    FilterKernels.INSTANCE.multiply(symbols, inverse, 0, symbols, 0, layout.segmentSymbols);
    layout.pickData(symbols, 0, count, data, at);
    int end = layout.dataPlaces[count - 1] + 1;
    double sum = sum(inverse[2], PREAMBLE, end);
    for (int pilot = PREAMBLE; layout.pilotPlaces[pilot] < end; pilot++) {
      sum -= inverse[2][layout.pilotPlaces[pilot]];
    }
    return sum / count;
  }

  /** Two at a time, since the sum must wait for its last addition. */
  private static double sum(float[] values, int from, int to) {
    int half = (to - from) / 2;
    double sum = (to - from) % 2 == 0 ? 0 : values[to - 1];
    for (int i = from; i < from + half; i++) {
      sum += values[i] + values[i + half];
    }
    return sum;
  }
}
