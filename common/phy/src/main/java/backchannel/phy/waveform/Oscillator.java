package backchannel.phy.waveform;

import backchannel.coding.signal.FilterKernels;

/** Shifts a span of samples in frequency. The span is laid out as a {@link MatchedFilter}'s. */
final class Oscillator {
  private final int rows;
  private final int stride;

  /** The conjugate of the carrier at each sample. */
  private final float[][] turns;

  private final float[] rotation = new float[6];

  private double radiansPerSample;

  Oscillator(int rows, int stride) {
    this.rows = rows;
    this.stride = stride;
    turns = new float[2][rows * stride];
  }

  /** Divides so many columns by a carrier that has that phase at the first sample. */
  void shift(float[][] span, int columns, double radians, double radiansPerSample) {
    this.radiansPerSample = radiansPerSample;
    turns[0][0] = (float) StrictMath.cos(radians);
    turns[1][0] = (float) -StrictMath.sin(radians);
    // Each step doubles the row, so a value has been rounded only a few times.
    double cos = StrictMath.cos(rows * radiansPerSample);
    double sin = StrictMath.sin(rows * radiansPerSample);
    for (int done = 1; done < columns; done *= 2) {
      turnBack(cos, sin, done, Math.min(done, columns - done));
      double doubledCos = cos * cos - sin * sin;
      sin = 2 * cos * sin;
      cos = doubledCos;
    }
    for (int row = 1; row < rows; row++) {
      double angle = row * radiansPerSample;
      turnBack(StrictMath.cos(angle), StrictMath.sin(angle), row * stride, columns);
    }
    for (int at = 0; at < rows * stride; at += stride) {
      FilterKernels.INSTANCE.multiply(span, turns, at, span, at, columns);
    }
  }

  /** Writes the first so many turns at another place, less an angle. */
  private void turnBack(double cos, double sin, int to, int count) {
    rotation[2] = (float) cos;
    rotation[3] = (float) sin;
    rotation[4] = (float) -sin;
    rotation[5] = (float) cos;
    FilterKernels.INSTANCE.transform(rotation, turns, 0, to, count);
  }

  /** Writes the carrier so many samples into the last span, to within a few percent. */
  void carrier(double offset, float[] out) {
    int sample = (int) (offset + 0.5);
    int at = sample % rows * stride + sample / rows;
    double sin = radiansPerSample * (offset - sample);
    double cos = 1 - sin * sin / 2;
    out[0] = (float) (turns[0][at] * cos + turns[1][at] * sin);
    out[1] = (float) (turns[0][at] * sin - turns[1][at] * cos);
  }
}
