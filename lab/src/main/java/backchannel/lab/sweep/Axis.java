package backchannel.lab.sweep;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.coding.text.Numbers;
import backchannel.coding.text.Unit;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** A key of the experiment, and the values that it takes, each as {@code --set} would give it. */
public record Axis(String key, List<String> values) {
  /** Reads {@code KEY=VALUES}, a list in which each item is a value or {@code first:step:last}. */
  public static Axis parse(String typed) {
    int equals = typed.indexOf('=');
    if (equals < 0 || typed.substring(0, equals).isBlank()) {
      throw new BadInputException(
          "--vary takes KEY=VALUES, as in forward.ebn0_db=1:0.25:2 or inner.rounds=1,2,3, not "
              + Names.quote(typed)
              + ".");
    }
    List<String> values = new ArrayList<>();
    for (String item : items(typed.substring(equals + 1))) {
      String[] parts = item.split("\\s*:\\s*", -1);
      if (item.isEmpty()) {
        throw refuse(typed, "has an empty value");
      } else if (parts.length == 1 || !Numbers.plainMinus(item).matches("[-+.\\d].*")) {
        values.add(item);
      } else {
        values.addAll(range(typed, parts));
      }
      if (values.size() > Sweep.MOST_POINTS) {
        throw tooMany(typed);
      }
    }
    return new Axis(typed.substring(0, equals).strip(), List.copyOf(values));
  }

  /** Splits at the commas outside brackets and quotes, so that a value can be a list or a map. */
  private static List<String> items(String text) {
    List<String> items = new ArrayList<>();
    int start = 0;
    int depth = 0;
    char quote = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (quote != 0) {
        quote = c == quote ? 0 : quote;
      } else if ((c == '"' || c == '\'') && (depth > 0 || text.substring(start, i).isBlank())) {
        quote = c;
      } else if (c == '[' || c == '{') {
        depth++;
      } else if (c == ']' || c == '}') {
        depth--;
      } else if (c == ',' && depth == 0) {
        items.add(text.substring(start, i).strip());
        start = i + 1;
      }
    }
    items.add(text.substring(start).strip());
    return items;
  }

  /** Decimal arithmetic, so that 0:0.1:0.3 ends on 0.3 exactly. */
  private static List<String> range(String typed, String[] parts) {
    Unit unit = unitOf(typed, parts);
    BigDecimal first = Numbers.parse(parts[0], unit);
    BigDecimal step = Numbers.parse(parts[1], unit);
    BigDecimal span = Numbers.parse(parts[2], unit).subtract(first);
    if (step.signum() == 0 || step.signum() == -span.signum()) {
      throw refuse(typed, "never gets to its last value; a range is first:step:last");
    }
    BigDecimal steps = span.divide(step, 0, RoundingMode.FLOOR);
    if (steps.compareTo(BigDecimal.valueOf(Sweep.MOST_POINTS)) >= 0) {
      throw tooMany(typed);
    }
    if (steps.signum() == 0 && span.signum() != 0) {
      throw refuse(typed, "has a step longer than its range; a range is first:step:last");
    }
    List<String> values = new ArrayList<>();
    for (int i = 0; i <= steps.intValue(); i++) {
      BigDecimal value = first.add(step.multiply(BigDecimal.valueOf(i)));
      values.add(value.stripTrailingZeros().toPlainString() + unit.symbol().strip());
    }
    return values;
  }

  private static Unit unitOf(String typed, String[] parts) {
    for (Unit unit : Unit.values()) {
      if (parts.length == 3 && List.of(parts).stream().allMatch(part -> isIn(unit, part))) {
        return unit;
      }
    }
    throw refuse(
        typed,
        "has a range that is not three numbers, first:step:last, with decimal points and one kind of unit");
  }

  private static boolean isIn(Unit unit, String text) {
    try {
      Numbers.parse(text, unit);
      return true;
    } catch (NumberFormatException anotherUnit) {
      return false;
    }
  }

  private static BadInputException tooMany(String typed) {
    return refuse(
        typed, "has more than the " + Sweep.MOST_POINTS + " points that a sweep may have");
  }

  private static BadInputException refuse(String typed, String reason) {
    return new BadInputException("--vary " + Names.quote(typed) + " " + reason + ".");
  }
}
