package backchannel.phy.waveform;

/**
 * Gives the matched filter's output at any time in a span of the stream. The span is corrected and
 * shifted in frequency first, since a signal that is off centre would not fit the filter.
 */
final class MatchedFilter {
  /** Rounding a time to this many steps a symbol leaves an error below -60 dB. */
  private static final int STEPS_PER_SYMBOL = 512;

  private final SampleRing ring;
  private final int reachSamples;

  /** The samples that are kept each side of a span: the pulse's reach, and a symbol to spare. */
  private final int marginSamples;

  private final float[][] taps;
  private final float[] span;
  private final float[] oscillator;

  private long first;
  private int samples;
  private double radiansPerSample;

  /** A span is at most {@code spanSymbols} long. */
  MatchedFilter(SampleRing ring, int samplesPerSymbol, int spanSymbols) {
    this.ring = ring;
    reachSamples = Pulse.reach(samplesPerSymbol) * samplesPerSymbol;
    marginSamples = reachSamples + samplesPerSymbol;
    taps = new float[reachSamples == 0 ? 1 : STEPS_PER_SYMBOL / samplesPerSymbol][];
    for (int step = 0; step < taps.length; step++) {
      taps[step] = new float[2 * reachSamples + 1];
      for (int k = 0; k <= 2 * reachSamples; k++) {
        double t = (k - reachSamples - (double) step / taps.length) / samplesPerSymbol;
        taps[step][k] = reachSamples == 0 ? 1 : (float) (Pulse.at(t) / samplesPerSymbol);
      }
    }
    span = new float[2 * (spanSymbols * samplesPerSymbol + 2 * marginSamples + 2)];
    oscillator = new float[span.length];
  }

  /** Takes the span between two times, as it came. */
  void load(double from, double to) {
    first = (long) Math.floor(from) - marginSamples;
    samples = (int) ((long) Math.ceil(to) + marginSamples - first);
    ring.copy(first, samples, span);
  }

  /**
   * Takes the span between two times, corrects it, and divides it by a carrier of that phase at the
   * first.
   */
  void load(double from, double to, FrontEnd frontEnd, double radians, double radiansPerSample) {
    this.radiansPerSample = radiansPerSample;
    load(from, to);
    frontEnd.correct(span, samples);
    double start = radians + radiansPerSample * ((double) first - from);
    double stepRe = StrictMath.cos(radiansPerSample);
    double stepIm = StrictMath.sin(radiansPerSample);
    double turnRe = StrictMath.cos(start);
    double turnIm = StrictMath.sin(start);
    for (int i = 0; i < 2 * samples; i += 2) {
      float re = span[i];
      float im = span[i + 1];
      float cos = (float) turnRe;
      float sin = (float) turnIm;
      span[i] = re * cos + im * sin;
      span[i + 1] = im * cos - re * sin;
      oscillator[i] = cos;
      oscillator[i + 1] = sin;
      double nextRe = turnRe * stepRe - turnIm * stepIm;
      turnIm = turnRe * stepIm + turnIm * stepRe;
      turnRe = nextRe;
    }
  }

  /** Writes {@code count} outputs, {@code spacing} samples apart, from value {@code at} on. */
  void read(double time, double spacing, int count, float[] out, int at) {
    double offset = time - (double) (first + reachSamples);
    if (reachSamples == 0 && spacing == 1) {
      // With no pulse, the outputs are the samples.
      System.arraycopy(span, 2 * (int) (offset + 0.5), out, 2 * at, 2 * count);
      return;
    }
    int steps = taps.length;
    for (int i = 0; i < count; i++) {
      int step = (int) ((offset + i * spacing) * steps + 0.5);
      int sample = step / steps;
      Pulse.filter(taps[step - sample * steps], span, 2 * sample, out, 2 * (at + i));
    }
  }

  /** Writes the carrier that was taken out at this time, to within a few percent. */
  void carrier(double time, float[] out) {
    double offset = time - (double) first;
    int sample = (int) (offset + 0.5);
    double sin = radiansPerSample * (offset - sample);
    double cos = 1 - sin * sin / 2;
    out[0] = (float) (oscillator[2 * sample] * cos - oscillator[2 * sample + 1] * sin);
    out[1] = (float) (oscillator[2 * sample] * sin + oscillator[2 * sample + 1] * cos);
  }
}
