package backchannel.coding.ldpc;

/**
 * Decides the bits of which a decoder knows nothing. Always guessing 0 would make a lost frame come
 * out right whenever the word of zeros was sent, as it is in many simulations.
 */
final class TieBreaker {
  private TieBreaker() {}

  /** A fixed bit for the column, with no pattern that data would have. */
  static byte guess(int column) {
    long mixed = (column + 1) * 0x9E3779B97F4A7C15L;
    return (byte) (((mixed ^ (mixed >>> 32)) * 0xBF58476D1CE4E5B9L) >>> 63);
  }
}
