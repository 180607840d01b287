package backchannel.coding.signal;

/** The scalar twin of {@link VectorFilters}. */
final class ScalarFilters implements FilterKernels {
  @Override
  public void weigh(
      float[] weights, int[] offsets, float[] in, int from, float[] out, int at, int count) {
    int i = 0;
    // Four at a time, since each sum must wait for its last addition.
    for (; i + 4 <= count; i += 4) {
      float a = 0;
      float b = 0;
      float c = 0;
      float d = 0;
      for (int k = 0; k < weights.length; k++) {
        int place = from + i + offsets[k];
        a += in[place] * weights[k];
        b += in[place + 1] * weights[k];
        c += in[place + 2] * weights[k];
        d += in[place + 3] * weights[k];
      }
      out[at + i] = a;
      out[at + i + 1] = b;
      out[at + i + 2] = c;
      out[at + i + 3] = d;
    }
    for (; i < count; i++) {
      float sum = 0;
      for (int k = 0; k < weights.length; k++) {
        sum += in[from + i + offsets[k]] * weights[k];
      }
      out[at + i] = sum;
    }
  }

  @Override
  public void multiply(
      float[][] in, float[][] factors, int first, float[][] out, int at, int count) {
    for (int i = 0; i < count; i++) {
      float re = in[0][at + i];
      float im = in[1][at + i];
      float byRe = factors[0][first + i];
      float byIm = factors[1][first + i];
      out[0][at + i] = re * byRe - im * byIm;
      out[1][at + i] = re * byIm + im * byRe;
    }
  }

  @Override
  public void transform(float[] map, float[][] signal, int from, int to, int count) {
    for (int i = 0; i < count; i++) {
      float re = signal[0][from + i] - map[0];
      float im = signal[1][from + i] - map[1];
      signal[0][to + i] = re * map[2] + im * map[3];
      signal[1][to + i] = re * map[4] + im * map[5];
    }
  }

  @Override
  public void invertLine(float[] line, float floor, float[][] out, int at, int count) {
    for (int i = 0; i < count; i++) {
      float re = i * line[2] + line[0];
      float im = i * line[3] + line[1];
      float scale = 1 / Math.max(re * re + im * im, floor);
      out[0][at + i] = re * scale;
      out[1][at + i] = -im * scale;
      out[2][at + i] = scale;
    }
  }
}
