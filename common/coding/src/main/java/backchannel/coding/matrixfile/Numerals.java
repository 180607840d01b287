package backchannel.coding.matrixfile;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Reads the number between two places in a text. A plain whole number allocates nothing. */
final class Numerals {
  /** The value of a word that is not a whole number. */
  static final long NOT_WHOLE = Long.MIN_VALUE;

  private static final int LONGEST = 64;
  private static final int MAX_DIGITS = 18;

  /** The exponent is short, since a long one would take for ever to expand. */
  private static final Pattern DECIMAL = Pattern.compile("[-+]?[0-9.,]+([eE][-+]?[0-9]{1,3})?");

  private static final Pattern NOT_FINITE = Pattern.compile("[-+]?(Inf|NaN|NA)");

  private Numerals() {}

  /** A whole number, however it is spelt: 1, 1., 1.0 or 1.000e+00. */
  static long whole(String text, int start, int end) {
    long plain = plain(text, start, end);
    if (plain != NOT_WHOLE) {
      return plain;
    }
    try {
      return isDecimal(text, start, end)
          ? new BigDecimal(text.substring(start, end).replace(',', '.')).longValueExact()
          : NOT_WHOLE;
    } catch (NumberFormatException | ArithmeticException e) {
      return NOT_WHOLE;
    }
  }

  /**
   * Any number that Octave writes, with NaN for all that are not finite.
   *
   * @throws NumberFormatException if it is none
   */
  static double real(String text, int start, int end) {
    long plain = plain(text, start, end);
    if (plain != NOT_WHOLE) {
      return (double) plain;
    }
    if (isDecimal(text, start, end)) {
      return Double.parseDouble(text.substring(start, end));
    }
    if (NOT_FINITE.matcher(text).region(start, end).matches()) {
      return Double.NaN;
    }
    throw new NumberFormatException();
  }

  private static boolean isDecimal(String text, int start, int end) {
    return end - start <= LONGEST && DECIMAL.matcher(text).region(start, end).matches();
  }

  private static long plain(String text, int start, int end) {
    char sign = start < end ? text.charAt(start) : ' ';
    boolean negative = sign == '-' || sign == '−' || sign == '–';
    int firstDigit = negative || sign == '+' ? start + 1 : start;
    int i = firstDigit;
    long value = 0;
    while (i < end && i - firstDigit < MAX_DIGITS && isDigit(text.charAt(i))) {
      value = 10 * value + (text.charAt(i++) - '0');
    }
    if (i > firstDigit && (i == end || addsNothing(text, i, end))) {
      return negative ? -value : value;
    }
    return NOT_WHOLE;
  }

  /** Whether the rest of a word is a fraction of zeros, an exponent of zeros, or both. */
  private static boolean addsNothing(String text, int from, int end) {
    int i = from;
    if (text.charAt(i) == '.' || text.charAt(i) == ',') {
      i = afterZeros(text, i + 1, end);
    }
    if (i + 2 < end && (text.charAt(i) | ' ') == 'e' && "+-".indexOf(text.charAt(i + 1)) >= 0) {
      i = afterZeros(text, i + 2, end);
    }
    return i == end;
  }

  private static int afterZeros(String text, int from, int end) {
    int i = from;
    while (i < end && text.charAt(i) == '0') {
      i++;
    }
    return i;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
