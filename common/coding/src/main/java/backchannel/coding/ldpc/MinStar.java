package backchannel.coding.ldpc;

/**
 * A check rule after the approximate min* of Jones, Vallés, Smith and Villasenor.
 *
 * <p>Sum-product sends each bit the combination of all the other sizes in its check. This rule does
 * so for the least bit, which needs it most. The others get the combination of every size, which
 * their own hardly lowers, or a little more if they are close to the least. Every bit has its say,
 * so the rule need not be fitted to a matrix or a channel.
 *
 * @param limit the size at which soft bits and messages are clipped
 */
record MinStar(short limit) implements CheckRule {
  /** With more ones in a column, messages would be clipped below 30 to make their sum fit. */
  static final int MAX_COLUMN_WEIGHT = 32;

  /** A size that exceeds another by this much takes nothing from it. */
  static final short REACH = 84;

  /** Below this size, what is taken from it is in proportion to it. */
  static final short KNEE = 27;

  static final int SHIFT = 7;

  /** The size of the sum of two bits, 2 atanh(tanh(a/2) tanh(b/2)), to within 1/6. */
  static int combine(int a, int b) {
    int lesser = Math.min(a, b);
    int near = Math.max(0, lesser + REACH - Math.max(a, b));
    return lesser - ((Math.min(lesser, KNEE) * near) >> SHIFT);
  }
}
