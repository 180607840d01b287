package backchannel.phy.waveform;

import static backchannel.coding.signal.FilterKernels.MIN_FAST_COUNT;

import backchannel.coding.signal.FilterKernels;
import java.util.function.DoubleUnaryOperator;

/**
 * Gives the matched filter's output at any time in a span of the stream. The span is corrected and
 * shifted in frequency first, since a signal that is off centre would not fit the filter.
 *
 * <p>It is a polyphase filter. The span has a column for each symbol period and a row for each
 * sample of it, so outputs that are a symbol apart take their samples from neighbouring places.
 */
final class MatchedFilter {
  /** Rounding a time to this many steps a symbol leaves an error below -60 dB. */
  private static final int STEPS_PER_SYMBOL = 512;

  /** A slope is that between the outputs so many symbols before and after. */
  private static final double SLOPE_STEP_SYMBOLS = 0.125;

  private final SampleRing ring;
  private final int samplesPerSymbol;
  private final int reachSamples;

  /** The samples that are kept each side of a span: the pulse's reach, and a symbol to spare. */
  private final int marginSamples;

  /** By step, the weights for the output and for its slope. */
  private final float[][] taps;

  private final float[][] slopeTaps;

  /** By the row of the first tap, how far each tap's sample lies from that column's start. */
  private final int[][] offsets;

  /** From one row to the next. */
  private final int stride;

  /** Real and imaginary. */
  private final float[][] span;

  private final float[][] outputs;
  private final Oscillator oscillator;

  private long first;
  private int columns;

  /** A span is at most {@code spanSymbols} long. */
  MatchedFilter(SampleRing ring, int samplesPerSymbol, int spanSymbols) {
    this.ring = ring;
    this.samplesPerSymbol = samplesPerSymbol;
    reachSamples = Pulse.reach(samplesPerSymbol) * samplesPerSymbol;
    marginSamples = reachSamples + samplesPerSymbol;
    taps = tabulate(t -> reachSamples == 0 ? 1 : Pulse.at(t));
    slopeTaps =
        tabulate(
            t ->
                (Pulse.at(t - SLOPE_STEP_SYMBOLS) - Pulse.at(t + SLOPE_STEP_SYMBOLS))
                    / (2 * SLOPE_STEP_SYMBOLS));
    stride = spanSymbols + 2 * marginSamples / samplesPerSymbol + 2;
    offsets = new int[samplesPerSymbol][2 * reachSamples + 1];
    for (int row = 0; row < samplesPerSymbol; row++) {
      for (int k = 0; k <= 2 * reachSamples; k++) {
        offsets[row][k] = (row + k) % samplesPerSymbol * stride + (row + k) / samplesPerSymbol;
      }
    }
    span = new float[2][samplesPerSymbol * stride];
    outputs = new float[2][stride];
    oscillator = new Oscillator(samplesPerSymbol, stride);
  }

  private float[][] tabulate(DoubleUnaryOperator pulse) {
    int steps = reachSamples == 0 ? 1 : STEPS_PER_SYMBOL / samplesPerSymbol;
    float[][] table = new float[steps][2 * reachSamples + 1];
    for (int step = 0; step < steps; step++) {
      for (int k = 0; k <= 2 * reachSamples; k++) {
        double t = (k - reachSamples - (double) step / steps) / samplesPerSymbol;
        table[step][k] = (float) (pulse.applyAsDouble(t) / samplesPerSymbol);
      }
    }
    return table;
  }

  /** Takes the span between two times, as it came. */
  void load(double from, double to) {
    first = (long) Math.floor(from) - marginSamples;
    int samples = (int) ((long) Math.ceil(to) + marginSamples - first);
    columns = (samples + samplesPerSymbol - 1) / samplesPerSymbol;
    for (int row = 0; row < samplesPerSymbol; row++) {
      ring.decimate(first + row, samplesPerSymbol, columns, span, row * stride);
    }
  }

  /**
   * Takes the span between two times, corrects it, and divides it by a carrier of that phase at the
   * first.
   */
  void load(double from, double to, FrontEnd frontEnd, double radians, double radiansPerSample) {
    load(from, to);
    for (int row = 0; row < samplesPerSymbol; row++) {
      frontEnd.correct(span, row * stride, columns);
    }
    double start = radians + radiansPerSample * ((double) first - from);
    oscillator.shift(span, columns, start, radiansPerSample);
  }

  /** Writes {@code count} outputs that are about a symbol apart, as real and imaginary. */
  void read(double time, double spacing, int count, float[][] out) {
    run(taps, time, spacing, count, out);
  }

  /** The same for their slopes, per symbol. */
  void readSlopes(double time, double spacing, int count, float[][] out) {
    run(slopeTaps, time, spacing, count, out);
  }

  /** Fills {@code out} with so many outputs a symbol, with I and Q interleaved. */
  void readInterleaved(double time, int perSymbol, float[] out) {
    for (int phase = 0; phase < perSymbol; phase++) {
      int count = (out.length / 2 - phase + perSymbol - 1) / perSymbol;
      read(time + (double) phase * samplesPerSymbol / perSymbol, samplesPerSymbol, count, outputs);
      for (int i = 0; i < count; i++) {
        out[2 * (i * perSymbol + phase)] = outputs[0][i];
        out[2 * (i * perSymbol + phase) + 1] = outputs[1][i];
      }
    }
  }

  /** Writes one output as value {@code at}, with I and Q interleaved. */
  void readOne(double time, float[] out, int at) {
    runOnce(taps, time, out, at);
  }

  /** The same for its slope. */
  void readOneSlope(double time, float[] out, int at) {
    runOnce(slopeTaps, time, out, at);
  }

  /** The time of an output's first tap, in steps and half a step on, so that it rounds down. */
  private double position(double time) {
    return (time - (double) (first + reachSamples)) * taps.length + 0.5;
  }

  /** Outputs share their weights until the clock's drift has moved them on by a step. */
  private void run(float[][] table, double time, double spacing, int count, float[][] out) {
    double start = position(time);
    double drift = (spacing - samplesPerSymbol) * table.length;
    for (int i = 0; i < count; ) {
      double position = start + i * spacing * table.length;
      int step = (int) position;
      double room = drift < 0 ? position - step : step + 1 - position;
      int shared = (int) Math.min(count - i, 1 + room / Math.abs(drift));
      // What is written beyond those is overwritten next.
      int written = Math.min(count - i, Math.max(shared, MIN_FAST_COUNT));
      int sample = step / table.length;
      for (int part = 0; part < 2; part++) {
        FilterKernels.INSTANCE.weigh(
            table[step % table.length],
            offsets[sample % samplesPerSymbol],
            span[part],
            sample / samplesPerSymbol,
            out[part],
            i,
            written);
      }
      i += shared;
    }
  }

  private void runOnce(float[][] table, double time, float[] out, int at) {
    int step = (int) position(time);
    int sample = step / table.length;
    int column = sample / samplesPerSymbol;
    float[] weights = table[step % table.length];
    int[] places = offsets[sample % samplesPerSymbol];
    float re = 0;
    float im = 0;
    for (int k = 0; k < weights.length; k++) {
      re += weights[k] * span[0][column + places[k]];
      im += weights[k] * span[1][column + places[k]];
    }
    out[2 * at] = re;
    out[2 * at + 1] = im;
  }

  /** Writes the carrier that was taken out at this time, to within a few percent. */
  void carrier(double time, float[] out) {
    oscillator.carrier(time - (double) first, out);
  }
}
