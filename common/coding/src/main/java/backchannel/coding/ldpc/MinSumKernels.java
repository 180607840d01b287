package backchannel.coding.ldpc;

/** The hot loops of the min-sum decoder. Every implementation gives the same bits. */
interface MinSumKernels {
  /** The steps in one unit of ln(P(0)/P(1)). */
  int UNIT = 32;

  /** The most lanes in use. */
  int MAX_LANES = 32;

  /** The length of an array of beliefs or decisions: whole vectors, with one to spare. */
  static int padded(int columns) {
    return ((columns + MAX_LANES - 1) / MAX_LANES + 1) * MAX_LANES;
  }

  /**
   * Rounds the first {@code count} soft bits to steps, half to even, and clips them at {@code
   * limit} steps.
   *
   * @return the sum of their sizes
   */
  long quantize(float[] softBits, int count, int limit, short[] steps);

  /**
   * Sets each bit to 1 where its belief is negative, and otherwise to 0.
   *
   * @return whether any belief is 0
   */
  boolean decide(short[] beliefs, byte[] bits);

  /** Makes the state of one decoder, for this rule or any other of its kind. */
  Layers newLayers(CodeGraph graph, CheckRule rule);

  /** The beliefs and messages of a frame, in whatever order suits the kernel. */
  interface Layers {
    /** Starts a frame, with no messages. It may keep the {@link #padded} array, and work in it. */
    void load(short[] beliefs);

    /** Updates each check once, with the effect of taking the rows one by one in order. */
    void iterate(CheckRule rule);

    /** Whether each check has an even number of negative beliefs. */
    boolean satisfied();

    /** Brings the array that was loaded up to date, unless it works in that array. */
    default void store(short[] beliefs) {}
  }
}
