package backchannel.coding;

import java.util.List;
import java.util.Map;

/**
 * A binary block code. It is immutable and shared between threads; each encoder and decoder belongs
 * to one thread. Bits are bytes that hold 0 or 1.
 */
public interface OuterCode {
  /** The most bits that a frame may have. */
  int MAX_LENGTH = 1 << 20;

  /** The information bits in a frame. */
  int infoBits();

  /** The bits sent for a frame: tail bits count, and punctured bits do not. */
  int length();

  /** Makes an encoder. */
  Encoder newEncoder();

  /** Makes a decoder. */
  Decoder newDecoder();

  /** More facts for {@code backchannel code info}: numbers, text or lists of them, by name. */
  default Map<String, Object> details() {
    return Map.of();
  }

  /** What a user should know before trusting this code's error rates, in whole sentences. */
  default List<String> warnings() {
    return List.of();
  }

  /**
   * The same code, with its bits in the order that suits symbols of that many bits. It keeps {@link
   * #infoBits} and {@link #length}, and replaces any order that was asked for before.
   *
   * @throws BadInputException if it cannot go with such symbols
   */
  default OuterCode orderedFor(int bitsPerSymbol) {
    return this;
  }

  /** Whether a decoded frame met the code's own checks: its parity checks, or its CRC. */
  enum Checks {
    MET,
    FAILED,
    /** The code has none, or its decoder does not say. */
    UNKNOWN
  }

  /** Turns information bits into code bits. */
  interface Encoder {
    /** Fills all of {@code codeword} from {@code info}, which it leaves unchanged. */
    void encode(byte[] info, byte[] codeword);
  }

  /** Turns soft bits into information bits. What it gives depends on this frame alone. */
  interface Decoder {
    /**
     * Fills all of {@code info} with its best guess.
     *
     * @param softBits ln(P(0)/P(1)) for each bit sent: finite, but of any size, and 0 where nothing
     *     is known. The decoder leaves them unchanged.
     */
    void decode(float[] softBits, byte[] info);

    /** The iterations that the last frame took, if this decoder iterates, and otherwise -1. */
    default int lastIterations() {
      return -1;
    }

    /** Whether the last frame met the checks. A wrong frame can meet them too. */
    default Checks lastChecks() {
      return Checks.UNKNOWN;
    }
  }
}
