package backchannel.coding.signal;

/**
 * The steps that make one block of noise. Each array holds the first members of all the pairs, then
 * the second members. Only operations that IEEE 754 rounds exactly are used, in a fixed order.
 *
 * <p>Of a pair's 64 random bits, 40 set the radius, 23 the angle within a half turn, and one the
 * sign. So the radius reaches sqrt(82 ln 2) = 7.5.
 */
interface NoiseKernels {
  NoiseKernels INSTANCE = Vectors.available() ? new VectorNoise() : new ScalarNoise();

  /** The pairs in a block: a power of two, and a multiple of every vector's length. */
  int PAIRS = 256;

  /** The bits of the float nearest to sqrt(1/2), where the logarithm's mantissa starts. */
  int ROOT_HALF_BITS = 0x3f3504f3;

  /** The bits of the second word that refine the radius. */
  int FINE_MASK = 0x1ff;

  float MINUS_TWO_LN_2 = -1.3862944f;

  // Chebyshev interpolant of -2 ln(1 + f) / f for 1 + f in [sqrt(1/2), sqrt(2)], within 5e-7.
  float LOG0 = -1.9999999f;
  float LOG1 = 1.0000075f;
  float LOG2 = -0.66669214f;
  float LOG3 = 0.49937814f;
  float LOG4 = -0.39826697f;
  float LOG5 = 0.34556413f;
  float LOG6 = -0.32252496f;
  float LOG7 = 0.19790702f;

  // The same for sin(x pi / 2) / x and cos(x pi / 2), in powers of x squared, for |x| <= 1.
  float SIN0 = 1.5707964f;
  float SIN1 = -0.6459638f;
  float SIN2 = 0.07968992f;
  float SIN3 = -0.0046741436f;
  float SIN4 = 0.0001516717f;
  float COS0 = 0.99999994f;
  float COS1 = -1.2336982f;
  float COS2 = 0.25365067f;
  float COS3 = -0.020810515f;
  float COS4 = 0.0008581345f;

  /**
   * Adds a key to each pair, runs four rounds of Threefry, adds a second key and runs four more.
   */
  void eightRounds(int[] in, int first0, int first1, int second0, int second1, int[] out);

  /** Adds the last key to each pair, and puts its signed radius in the first half of the output. */
  void radii(int[] words, int key0, int key1, float[] normals);

  /** Turns each radius into a point at a random angle. */
  void rotate(int[] words, int key1, float[] normals);

  /** Adds {@code sigma} times the normals to the values. */
  void addScaled(float[] normals, int from, float sigma, float[] values, int at, int count);
}
