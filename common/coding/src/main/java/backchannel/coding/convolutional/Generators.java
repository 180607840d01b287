package backchannel.coding.convolutional;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.coding.text.Numbers;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The polynomials of a code. They line up at their lowest bit, which taps the oldest input. */
final class Generators {
  private static final int MAX_COUNT = 8;
  private static final Pattern OCTAL = Pattern.compile("-?(?:0[oO])?(?=[0-7])0*+([0-7]*+)");

  /** Three octal digits are a constraint length of 9. */
  private static final int MAX_DIGITS = 3;

  private final int[] taps;

  /** Bit i is set if the output of polynomial i is inverted. */
  private final int inversions;

  private Generators(int[] taps, int inversions) {
    this.taps = taps;
    this.inversions = inversions;
  }

  static Generators parse(List<String> typed) {
    List<String> texts = typed.stream().map(text -> Numbers.plainMinus(text).strip()).toList();
    if (texts.size() < 2 || texts.size() > MAX_COUNT) {
      throw new BadInputException(
          "The key 'polynomials' needs a list of 2 to "
              + MAX_COUNT
              + " octal numbers, such as [171, 133], but it has "
              + texts.size()
              + ".");
    }
    int[] taps = texts.stream().mapToInt(Generators::parseOne).toArray();
    int common = IntStream.of(taps).reduce(0, Generators::commonFactor);
    // Massey and Sain: a code is catastrophic unless the common factor is a pure delay.
    if (Integer.bitCount(common) > 1) {
      throw new BadInputException(
          "The polynomials "
              + IntStream.of(taps)
                  .mapToObj(Integer::toOctalString)
                  .collect(Collectors.joining(", "))
              + " share the factor "
              + Integer.toOctalString(common >> Integer.numberOfTrailingZeros(common))
              + " (octal), so the code is catastrophic: a few channel errors can spoil a whole"
              + " frame.");
    }
    int inversions =
        IntStream.range(0, taps.length).map(i -> texts.get(i).startsWith("-") ? 1 << i : 0).sum();
    return new Generators(taps, inversions);
  }

  private static int parseOne(String text) {
    Matcher octal = OCTAL.matcher(text);
    if (!octal.matches()) {
      throw badPolynomial(
          text,
          "is not octal: write it with the digits 0 to 7 (GNU Radio's are decimal and bit-reversed,"
              + " so its [79, 109] is [171, 133] here)");
    }
    String digits = octal.group(1);
    if (digits.isEmpty()) {
      throw badPolynomial(text, "has no taps, so its code bits would carry nothing");
    }
    if (digits.length() > MAX_DIGITS) {
      throw badPolynomial(text, "is above 777 (octal), the limit for a constraint length of 9");
    }
    return Integer.parseInt(digits, 8);
  }

  private static BadInputException badPolynomial(String text, String fault) {
    return new BadInputException("The polynomial " + Names.quote(text) + " " + fault + ".");
  }

  /** Euclid's algorithm over GF(2). */
  private static int commonFactor(int a, int b) {
    if (a == 0) {
      return b;
    }
    int shift = Integer.numberOfLeadingZeros(a) - Integer.numberOfLeadingZeros(b);
    return shift < 0 ? commonFactor(b, a) : commonFactor(b ^ (a << shift), a);
  }

  /** The code bits for each information bit. */
  int count() {
    return taps.length;
  }

  /** The constraint length less one. */
  int memory() {
    return 31 - Integer.numberOfLeadingZeros(IntStream.of(taps).reduce(0, (a, b) -> a | b));
  }

  /** The code bits for each value of the register, with the first polynomial's in bit 0. */
  int[] labels() {
    return IntStream.of(parities()).map(parity -> parity ^ inversions).toArray();
  }

  /** The same, before any is inverted. */
  int[] parities() {
    int[] parities = new int[2 << memory()];
    for (int register = 0; register < parities.length; register++) {
      for (int i = 0; i < taps.length; i++) {
        parities[register] |= (Integer.bitCount(register & taps[i]) & 1) << i;
      }
    }
    return parities;
  }
}
