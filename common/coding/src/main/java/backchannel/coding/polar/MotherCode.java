package backchannel.coding.polar;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;

/**
 * A polar code of length N, a power of two: TS 38.212 §5.3.1.2. Its codewords are packed, with bit
 * i at place i % 64 of word i / 64.
 */
final class MotherCode {
  private static final int[] LEAST_RELIABLE_FIRST = readSequence();

  /** The places in a word whose bit 0, 1, … 5 is clear. */
  private static final long[] LOWER_HALVES = {
    0x5555555555555555L,
    0x3333333333333333L,
    0x0F0F0F0F0F0F0F0FL,
    0x00FF00FF00FF00FFL,
    0x0000FFFF0000FFFFL,
    0x00000000FFFFFFFFL
  };

  private final int length;

  /** The inputs that carry the message, in its order. The others are frozen at 0. */
  private final int[] inputs;

  /** Puts the message on the most reliable inputs that are not barred. */
  MotherCode(int messageBits, boolean[] barred) {
    length = barred.length;
    int[] allowed =
        Arrays.stream(LEAST_RELIABLE_FIRST).filter(i -> i < length && !barred[i]).toArray();
    inputs = Arrays.copyOfRange(allowed, allowed.length - messageBits, allowed.length);
    Arrays.sort(inputs);
  }

  /** The words that hold this many bits. */
  static int words(int bits) {
    return (bits + Long.SIZE - 1) / Long.SIZE;
  }

  static byte bit(long[] words, int place) {
    return (byte) ((words[place >> 6] >>> place) & 1);
  }

  int length() {
    return length;
  }

  int messageBits() {
    return inputs.length;
  }

  boolean isFrozen(int input) {
    return Arrays.binarySearch(inputs, input) < 0;
  }

  void encode(byte[] message, long[] codeword) {
    Arrays.fill(codeword, 0);
    for (int k = 0; k < inputs.length; k++) {
      codeword[inputs[k] >> 6] |= (long) message[k] << inputs[k];
    }
    transform(codeword);
  }

  /** Finds the message of a codeword, which it overwrites. */
  void unencode(long[] codeword, byte[] message) {
    transform(codeword);
    for (int k = 0; k < inputs.length; k++) {
      message[k] = bit(codeword, inputs[k]);
    }
  }

  /** Multiplies by G_N, which is its own inverse. */
  private static void transform(long[] words) {
    for (int w = 0; w < words.length; w++) {
      for (int stage = 0; stage < LOWER_HALVES.length; stage++) {
        words[w] ^= (words[w] >>> (1 << stage)) & LOWER_HALVES[stage];
      }
    }
    for (int half = 1; half < words.length; half *= 2) {
      for (int w = 0; w < words.length; w++) {
        if ((w & half) == 0) {
          words[w] ^= words[w + half];
        }
      }
    }
  }

  private static int[] readSequence() {
    try (InputStream in = MotherCode.class.getResourceAsStream("reliability-sequence.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), US_ASCII)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .flatMap(line -> Arrays.stream(line.strip().split(" +", -1)))
          .mapToInt(Integer::parseInt)
          .toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
