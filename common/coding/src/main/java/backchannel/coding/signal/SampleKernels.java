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

  /** The sum of squared differences over the length of {@code a}, as exact as {@link #energy}. */
  double distance(float[] a, float[] b);

  /** The number of places, over the length of {@code a}, where the arrays differ. */
  int differences(byte[] a, byte[] b);
}
