package backchannel.lab.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Numbers and users' words, as pages and plots show them. */
public final class Text {
  /** Stands for what was not measured. */
  public static final String ABSENT = "–";

  private Text() {}

  /** Four significant digits at most. */
  public static String number(@Nullable Double value) {
    if (value == null || !Double.isFinite(value)) {
      return ABSENT;
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(4)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < 6
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** The same, of so many units. */
  public static String number(@Nullable Double value, double unit) {
    return number(value == null ? null : value / unit);
  }

  /** Two decimals, as suits dB. */
  public static String hundredths(@Nullable Double value) {
    return value == null || !Double.isFinite(value)
        ? ABSENT
        : new BigDecimal(value).setScale(2, RoundingMode.HALF_UP).toPlainString();
  }

  /** An exact count. */
  public static String count(@Nullable Long value) {
    return value == null ? ABSENT : String.format(Locale.ROOT, "%,d", value);
  }

  /** The words, safe in HTML and XML. XML has no way to write most control characters. */
  static String escape(String words) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < words.length(); i++) {
      char c = words.charAt(i);
      switch (c) {
        case '&' -> safe.append("&amp;");
        case '<' -> safe.append("&lt;");
        case '>' -> safe.append("&gt;");
        case '"' -> safe.append("&quot;");
        default -> safe.append((c < ' ' && c != '\n') || c >= 0xFFFE ? ' ' : c);
      }
    }
    return safe.toString();
  }
}
