package backchannel.coding.text;

import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What may follow a number, by the kind of quantity. */
public enum Unit {
  NONE("", "a plain number"),
  COUNT("", "a whole number"),
  PROBABILITY("", "a probability, such as 0.01 or 1%"),
  DECIBELS(" dB", "a number of dB"),
  DEGREES("°", "a number of degrees"),
  PPM(" ppm", "a number of ppm"),
  HERTZ(" Hz", "a frequency, such as 200 or 1.5 kHz"),
  SAMPLE_RATE(" S/s", "a sample rate, such as 1e6, 1M or 500 kS/s"),
  SECONDS(" s", "a duration with its unit, such as 250us, 20ms or 2s");

  private final String symbol;
  private final String expected;

  Unit(String symbol, String expected) {
    this.symbol = symbol;
    this.expected = expected;
  }

  /** What follows a value in a message. */
  public String symbol() {
    return symbol;
  }

  String expected() {
    return expected;
  }

  /** What a number with this suffix is multiplied by, or null if the suffix does not belong. */
  @Nullable BigDecimal factor(String typed) {
    String suffix = typed.toLowerCase(Locale.ROOT);
    if (suffix.isEmpty()) {
      return this == SECONDS ? null : BigDecimal.ONE;
    }
    return switch (this) {
      case NONE -> null;
      case COUNT -> prefix(suffix);
      case PROBABILITY -> suffix.equals("%") ? power(-2) : null;
      case DECIBELS -> suffix.equals("db") || suffix.equals("dbc") ? BigDecimal.ONE : null;
      case DEGREES -> suffix.matches("°|º|deg|degrees?") ? BigDecimal.ONE : null;
      case PPM -> suffix.equals("ppm") ? BigDecimal.ONE : null;
      // The one place where letter case matters: a Doppler shift can be in millihertz.
      case HERTZ -> typed.equals("mHz") ? power(-3) : prefix(suffix.replaceFirst("hz$", ""));
      case SAMPLE_RATE -> prefix(suffix.replaceFirst("(hz|sa?/s|sps|samples/s)$", ""));
      case SECONDS -> seconds(suffix);
    };
  }

  private static @Nullable BigDecimal prefix(String prefix) {
    return switch (prefix) {
      case "" -> BigDecimal.ONE;
      case "k" -> power(3);
      case "m" -> power(6);
      case "g" -> power(9);
      default -> null;
    };
  }

  private static @Nullable BigDecimal seconds(String suffix) {
    return switch (suffix) {
      case "ns", "nsec", "nanosecond", "nanoseconds" -> power(-9);
      // The micro sign, and the Greek letter that looks the same.
      case "us", "µs", "μs", "usec", "microsecond", "microseconds" -> power(-6);
      case "ms", "msec", "millisecond", "milliseconds" -> power(-3);
      case "s", "sec", "second", "seconds" -> BigDecimal.ONE;
      case "min", "minute", "minutes" -> BigDecimal.valueOf(60);
      case "h", "hour", "hours" -> BigDecimal.valueOf(3600);
      default -> null;
    };
  }

  private static BigDecimal power(int exponent) {
    return BigDecimal.ONE.scaleByPowerOfTen(exponent);
  }
}
