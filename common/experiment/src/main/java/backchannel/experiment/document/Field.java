package backchannel.experiment.document;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.coding.text.Numbers;
import backchannel.coding.text.Unit;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The value of a key, to be read as one type or another.
 *
 * @param key its dotted name, for messages
 */
public record Field(String key, Node node) {
  /** The error for this key. The problem follows its name: "must be even". */
  public BadInputException refuse(String problem) {
    return node.origin().refuse(key + " " + problem);
  }

  /** The value as it was typed, without spaces or a word processor's quotes around it. */
  public String text() {
    if (node.kind() == Node.Kind.LIST || node.kind() == Node.Kind.MAP) {
      throw refuse("must be one value, not a " + (node.kind() == Node.Kind.LIST ? "list" : "map"));
    }
    String text = node.text().strip();
    int last = text.length() - 1;
    if (last > 0 && "“„‘".indexOf(text.charAt(0)) >= 0 && "”“’".indexOf(text.charAt(last)) >= 0) {
      text = text.substring(1, last);
    }
    if (text.isEmpty()) {
      throw refuse("has no value");
    }
    return text;
  }

  /** A finite number in the unit's base, from {@code min} to {@code max}. */
  public double number(Unit unit, double min, double max) {
    double value = decimal(unit).doubleValue();
    if (!(value >= min && value <= max) || Double.isInfinite(value)) {
      throw outside(Numbers.show(min), Numbers.show(max) + unit.symbol());
    }
    return value;
  }

  /** A whole number from {@code min} to {@code max}. */
  public long integer(long min, long max) {
    BigInteger value;
    try {
      value = Numbers.whole(text());
    } catch (NumberFormatException e) {
      throw refuse(String.valueOf(e.getMessage()));
    }
    if (value.bitLength() > 63 || value.longValue() < min || value.longValue() > max) {
      throw outside(Long.toString(min), Long.toString(max));
    }
    return value.longValue();
  }

  /** A duration, in nanoseconds with that many decimals. The limit is a whole number of hours. */
  public BigDecimal nanos(Duration max, int decimals) {
    BigDecimal nanos = decimal(Unit.SECONDS).scaleByPowerOfTen(9);
    if (nanos.signum() < 0 || nanos.compareTo(BigDecimal.valueOf(max.toNanos())) > 0) {
      throw outside("0", max.toHours() + " h");
    }
    return nanos.setScale(decimals, RoundingMode.HALF_UP);
  }

  public boolean flag() {
    return switch (text().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw refuse("must be true or false, not " + Names.quote(text()));
    };
  }

  /** One of the choices, in its own spelling. */
  public String choice(List<String> choices) {
    return Names.match(text(), choices)
        .orElseThrow(
            () -> refuse("must be " + Names.either(choices) + ", not " + Names.quote(text())));
  }

  /** The items of a list. {@code example} shows the user one. */
  public List<Field> items(String example) {
    if (node.kind() != Node.Kind.LIST) {
      throw refuse("must be a list, such as " + example);
    }
    return node.children().stream().map(item -> new Field(key, item)).toList();
  }

  /** The keys under this one, if that is what it holds. */
  public Optional<Section> asSection() {
    return node.kind() == Node.Kind.MAP ? Optional.of(new Section(key, node)) : Optional.empty();
  }

  private BigDecimal decimal(Unit unit) {
    try {
      return Numbers.parse(text(), unit);
    } catch (NumberFormatException e) {
      throw refuse(String.valueOf(e.getMessage()));
    }
  }

  private BadInputException outside(String min, String max) {
    return refuse("must be from " + min + " to " + max + ", not " + Names.quote(text()));
  }
}
