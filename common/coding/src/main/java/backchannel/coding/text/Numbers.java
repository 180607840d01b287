package backchannel.coding.text;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads numbers as people type them, in any locale. The message of a {@link NumberFormatException}
 * from here follows the name of a key: "must be a whole number, not '2.5'".
 */
public final class Numbers {
  private static final int LONGEST = 100;
  private static final Pattern QUANTITY =
      Pattern.compile(
          "([+-]?)((?:\\d+(?:[_ '’]\\d{3})*)?)(?:([.,])(\\d*))?([eE][+-]?\\d{1,3})?(.*)");

  private Numbers() {}

  /** The exact value, in the unit's base: seconds, hertz, dB. */
  public static BigDecimal parse(String typed, Unit unit) {
    if (typed.length() > LONGEST) {
      throw expected(unit, typed);
    }
    Matcher parts = QUANTITY.matcher(plainMinus(typed.strip()));
    if (!parts.matches()) {
      throw expected(unit, typed);
    }
    String whole = parts.group(2).replaceAll("\\D", "");
    String fraction = parts.group(4) == null ? "" : parts.group(4);
    String exponent = parts.group(5) == null ? "" : parts.group(5);
    boolean comma = ",".equals(parts.group(3));
    if ((whole + fraction).isEmpty() || (comma && fraction.isEmpty())) {
      throw expected(unit, typed);
    }
    String suffix = parts.group(6).replace(" ", "");
    boolean couldBeThousands =
        fraction.length() == 3 && exponent.isEmpty() && whole.matches("[1-9]\\d{0,2}");
    boolean large = unit == Unit.COUNT || unit == Unit.SAMPLE_RATE;
    if (couldBeThousands && (comma || (large && suffix.isEmpty()))) {
      throw new NumberFormatException(
          "is "
              + Names.quote(typed)
              + ", where the "
              + (comma ? "comma" : "point")
              + " could mark decimals or thousands; write "
              + (comma ? "a decimal point, and " : "")
              + "no thousands separator");
    }
    BigDecimal value = new BigDecimal(parts.group(1) + "0" + whole + "." + fraction + exponent);
    BigDecimal factor = unit.factor(suffix);
    if (factor != null) {
      return value.multiply(factor);
    }
    if (unit == Unit.SECONDS && suffix.isEmpty() && value.signum() == 0) {
      return BigDecimal.ZERO;
    }
    throw expected(unit, typed);
  }

  /**
   * A whole number: decimal even after a leading zero, hexadecimal after 0x, or like 1e6 or 10k.
   */
  public static BigInteger whole(String typed) {
    String text = typed.strip();
    if (text.matches("0[xX]\\p{XDigit}{1,32}")) {
      return new BigInteger(text.substring(2), 16);
    }
    try {
      return parse(typed, Unit.COUNT).toBigIntegerExact();
    } catch (ArithmeticException e) {
      throw expected(Unit.COUNT, typed);
    }
  }

  /** Replaces the minus sign and the dash that word processors put for a hyphen. */
  public static String plainMinus(String text) {
    return text.replace('−', '-').replace('–', '-');
  }

  /** A limit as a message shows it: 0.5, 64, 1e12. */
  public static String show(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
    return Math.abs(exact.scale()) < 6
        ? exact.toPlainString()
        : exact.toString().replace("E+", "e").replace('E', 'e');
  }

  private static NumberFormatException expected(Unit unit, String typed) {
    return new NumberFormatException("must be " + unit.expected() + ", not " + Names.quote(typed));
  }

  /** Six significant digits at most, with no exponent. */
  public static String rounded(double value) {
    return new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
