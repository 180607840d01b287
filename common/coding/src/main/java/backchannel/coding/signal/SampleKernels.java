package backchannel.coding.signal;

/** Work on whole arrays of samples. Any thread may use {@link #INSTANCE}. */
public interface SampleKernels {
  SampleKernels INSTANCE = Vectors.available() ? new VectorSamples() : new ScalarSamples();

  /** Writes {@code count} floats as big-endian float32. */
  void pack(float[] values, int from, int count, byte[] bytes, int at);

  /** Reads {@code count} floats of big-endian float32. */
  void unpack(byte[] bytes, int at, float[] values, int from, int count);

  /** The sum of squares, within 1e-5 of itself and the same on every processor. */
  double energy(float[] values);

  /** The same of the first {@code count} values. */
  double energy(float[] values, int count);

  /** The same of a few values, from {@code from} up to {@code to}. */
  static double energy(float[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += (double) values[i] * values[i];
    }
    return sum;
  }

  /** The sum of squared differences over the length of {@code a}, as exact as {@link #energy}. */
  double distance(float[] a, float[] b);

  /**
   * Runs a complex filter over a signal whose real and imaginary parts lie apart: element 0 of each
   * argument, and element 1. For i below {@code count}, it adds {@code weights[k]} times {@code
   * in[from + i + k]} to {@code sums[i]}, in the order of k.
   */
  void filter(float[][] weights, float[][] in, int from, float[][] sums, int count);

  /** Turns each bit into a value: 1 for 0, and −1 for 1. */
  void signs(byte[] bits, float[] values);

  /** The number of places, over the length of {@code a}, where the arrays differ. */
  int differences(byte[] a, byte[] b);
}
