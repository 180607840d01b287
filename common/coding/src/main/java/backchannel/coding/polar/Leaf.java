package backchannel.coding.polar;

import java.util.Optional;
import java.util.stream.IntStream;

/** A part of the code's tree that is simple enough to decode whole (Hashemi et al., 2017). */
enum Leaf {
  /** Every input is frozen. */
  ZEROS,
  /** No input is frozen. */
  UNCODED,
  /** All but the last are frozen. */
  REPETITION,
  /** Only the first is frozen. */
  EVEN_PARITY;

  /** A leaf's bits fit one word. */
  static final int MOST_BITS = Long.SIZE;

  /** The leaf that these inputs make, if any. */
  static Optional<Leaf> of(MotherCode code, int first, int size) {
    if (size > MOST_BITS) {
      return Optional.empty();
    }
    long frozen = IntStream.range(first, first + size).filter(code::isFrozen).count();
    if (frozen == size) {
      return Optional.of(ZEROS);
    }
    if (frozen == 0) {
      return Optional.of(UNCODED);
    }
    if (frozen == size - 1 && !code.isFrozen(first + size - 1)) {
      return Optional.of(REPETITION);
    }
    return frozen == 1 && code.isFrozen(first) ? Optional.of(EVEN_PARITY) : Optional.empty();
  }
}
