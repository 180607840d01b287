package backchannel.coding.ldpc;

/** How a check of the 16-bit decoder works out the sizes of its messages, in steps of 1/32. */
sealed interface CheckRule permits Correction, MinStar {
  /** The size at which soft bits and messages are clipped. */
  short limit();

  /** The greatest limit that a matrix allows. */
  static short limitFor(ParityMatrix checks) {
    // A belief is a soft bit plus a message for each one in its column.
    return (short) (Short.MAX_VALUE / (checks.maxColumnWeight() + 1));
  }
}
