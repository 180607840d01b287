package backchannel.coding.signal;

/**
 * Filters and mixers. A complex signal has its real and imaginary parts apart, as elements 0 and 1.
 * Any thread may use {@link #INSTANCE}.
 */
public interface FilterKernels {
  FilterKernels INSTANCE = Vectors.available() ? new VectorFilters() : new ScalarFilters();

  /** Fewer outputs than this may take longer than this many, which fill the widest vector. */
  int MIN_FAST_COUNT = 16;

  /**
   * Runs a real filter whose taps lie anywhere. For i below {@code count}, {@code out[at + i]}
   * becomes the sum of {@code weights[k]} times {@code in[from + offsets[k] + i]}, in the order of
   * k. The two signals must be different arrays.
   */
  void weigh(float[] weights, int[] offsets, float[] in, int from, float[] out, int at, int count);

  /**
   * Writes each value of {@code in} times a factor, which is that at {@code first} for the value at
   * {@code at}. The output has the input's places, and may be the same signal.
   */
  void multiply(float[][] in, float[][] factors, int first, float[][] out, int at, int count);

  /**
   * Takes an offset from each value, and multiplies it by a real matrix. The output may be the very
   * values of the input, or else must lie clear of them.
   *
   * @param map the offset's real and imaginary parts, then the matrix by rows
   */
  void transform(float[] map, float[][] signal, int from, int to, int count);

  /**
   * Writes the reciprocals of gains that lie on a line, each as its conjugate over its power.
   * Element 2 of {@code out} takes the reciprocal of that power, which is held to {@code floor} or
   * more.
   *
   * @param line the first gain's real and imaginary parts, then those of the step to the next
   */
  void invertLine(float[] line, float floor, float[][] out, int at, int count);
}
