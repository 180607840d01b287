package backchannel.experiment;

import backchannel.coding.modulation.Modulation;
import backchannel.coding.text.Names;
import backchannel.coding.text.Numbers;
import backchannel.coding.text.Unit;
import backchannel.experiment.document.Field;
import backchannel.experiment.document.Json;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A declared key's value, from what was typed and into the canonical form. */
public final class Values {
  /** A duration that is a double keeps femtoseconds, since a sample may last a few nanoseconds. */
  private static final int NANO_DECIMALS = 6;

  /** Few sample periods are short decimals, so a duration this near a whole sample is one. */
  private static final double WHOLE_SAMPLE_TOLERANCE = 1e-3;

  private static final int MAX_TEXT = 1000;

  private Values() {}

  /** One value, or one item of a list, checked against the key's range. */
  public static Object read(Declaration key, Field field, double sampleRate) {
    Class<?> type = key.type();
    Takes takes = key.takes();
    if (type.isEnum()) {
      for (Object constant : type.getEnumConstants()) {
        // A constant's name may be another common spelling, as QAM-16 is.
        if (Names.match(field.text(), List.of(constant.toString())).isPresent()) {
          return constant;
        }
      }
      return type.getEnumConstants()[key.choices().indexOf(field.choice(key.choices()))];
    } else if (type == boolean.class) {
      return field.flag();
    } else if (type == String.class) {
      return takes.endpoint() ? endpoint(field) : line(field);
    } else if (key.unit() == Unit.SECONDS) {
      return type == double.class || type == Double.class
          ? (Object) nanos(takes, field, NANO_DECIMALS, sampleRate).doubleValue()
          : (Object) nanos(takes, field, 0, sampleRate).longValueExact();
    } else if (type == double.class || type == Double.class) {
      double scale = takes.bySampleRate() ? sampleRate : 1;
      return field.number(key.unit(), takes.min() * scale, takes.max() * scale);
    } else if (!key.choices().isEmpty()) {
      return Integer.valueOf(field.choice(key.choices()));
    }
    long whole = field.integer((long) takes.min(), (long) takes.max());
    return type == int.class || type == Integer.class ? (Object) (int) whole : (Object) whole;
  }

  private static BigDecimal nanos(Takes takes, Field field, int decimals, double sampleRate) {
    Duration max = Duration.ofSeconds(takes.bySampleRate() ? 3600 : (long) takes.max());
    BigDecimal nanos = field.nanos(max, decimals);
    double samples = samples(nanos.doubleValue(), sampleRate);
    if (takes.bySampleRate() && samples > takes.max()) {
      throw field.refuse(
          "may be up to %s samples, and %s is %s"
              .formatted(
                  Numbers.show(takes.max()), Names.quote(field.text()), Numbers.rounded(samples)));
    }
    if (nanos.signum() == 0 && takes.min() > 0) {
      throw field.refuse("must be more than 0");
    }
    return nanos;
  }

  static double samples(double nanos, double sampleRate) {
    double samples = nanos / 1e9 * sampleRate;
    double whole = Math.rint(samples);
    return Math.abs(samples - whole) < WHOLE_SAMPLE_TOLERANCE ? whole : samples;
  }

  private static String line(Field field) {
    String text = field.text().strip();
    if (!text.matches("\\P{Cc}{1," + MAX_TEXT + "}")) {
      throw field.refuse("must be one line of 1 to " + MAX_TEXT + " characters");
    }
    return text;
  }

  private static String endpoint(Field field) {
    String problem = "must be tcp://HOST:PORT, such as tcp://127.0.0.1:5555, not ";
    return endpoint(field.text())
        .orElseThrow(() -> field.refuse(problem + Names.quote(field.text())));
  }

  /** A ZeroMQ endpoint in the canonical form, if the text is one. */
  public static Optional<String> endpoint(String text) {
    Matcher parts = Pattern.compile("(?i)tcp://([^\\s/]{1,255}):(\\d{1,5})").matcher(text);
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    return port < 1 || port > 65_535
        ? Optional.empty()
        : Optional.of("tcp://" + parts.group(1) + ":" + port);
  }

  /** The value in the canonical form. */
  public static JsonNode write(Declaration key, Object value) {
    if (value instanceof Long nanos && key.unit() == Unit.SECONDS) {
      return TextNode.valueOf(duration(BigDecimal.valueOf(nanos)));
    } else if (value instanceof Double nanos && key.unit() == Unit.SECONDS) {
      return TextNode.valueOf(duration(BigDecimal.valueOf(nanos)));
    } else if (value instanceof Long whole && whole == whole.intValue()) {
      // The type that a parser would choose, so that a saved tree equals a fresh one.
      return IntNode.valueOf(whole.intValue());
    } else if (value.equals(List.of())) {
      return TextNode.valueOf(key.takes().emptyWord());
    }
    return Json.MAPPER.valueToTree(value instanceof Enum ? word(value) : value);
  }

  /** In the largest unit that leaves a whole number, or else in nanoseconds. */
  private static String duration(BigDecimal nanos) {
    List<String> units = List.of("ns", "us", "ms", "s");
    BigDecimal count = nanos.setScale(NANO_DECIMALS, RoundingMode.HALF_UP).stripTrailingZeros();
    int unit = 0;
    while (unit < units.size() - 1 && (count.signum() == 0 || count.scale() <= -3)) {
      count = count.scaleByPowerOfTen(-3).stripTrailingZeros();
      unit++;
    }
    return count.toPlainString() + units.get(unit);
  }

  static String word(Object value) {
    return value instanceof Modulation known
        ? known.label()
        : value.toString().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
