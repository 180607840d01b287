package backchannel.emulator.coordinator.count;

import backchannel.experiment.document.Json;
import backchannel.experiment.result.Count;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A value for every {@link Count}: one number, or a series of them. Whole numbers are exact up to
 * 9·10¹⁵. It allocates nothing once its series have their lengths.
 */
@SuppressWarnings("EnumOrdinal") // An EnumMap would box every number.
final class Sums {
  private static final Count[] COUNTS = Count.values();
  private static final double[] NO_SERIES = {};

  private final double[] numbers = new double[COUNTS.length];
  private final double[][] series = new double[COUNTS.length][];

  Sums() {
    Arrays.fill(series, NO_SERIES);
  }

  /** A count that the JSON lacks counted nothing. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  static Sums of(JsonNode json) {
    Sums sums = new Sums();
    for (Count count : COUNTS) {
      JsonNode value = json.path(count.field());
      if (value.isArray()) {
        sums.series[count.ordinal()] = Json.MAPPER.convertValue(value, double[].class);
      } else if (!value.isMissingNode()) {
        sums.add(count, Json.MAPPER.convertValue(value, double.class));
      }
    }
    return sums;
  }

  @JsonValue
  JsonNode toJson() {
    ObjectNode json = Json.MAPPER.createObjectNode();
    for (Count count : COUNTS) {
      boolean isSeries = series(count).length > 0;
      json.set(count.field(), Json.MAPPER.valueToTree(isSeries ? series(count) : get(count)));
    }
    return json;
  }

  double get(Count count) {
    return numbers[count.ordinal()];
  }

  /** The array is lent. */
  double[] series(Count count) {
    return series[count.ordinal()];
  }

  void add(Count count, double amount) {
    numbers[count.ordinal()] += amount;
  }

  void addIf(Count count, boolean happened) {
    add(count, happened ? 1 : 0);
  }

  /** Adds a term to a mean, unless it was not measured. */
  void addTerm(Count sum, Count terms, double value) {
    if (Double.isFinite(value)) {
      add(sum, value);
      add(terms, 1);
    }
  }

  void addAt(Count count, int index, double amount) {
    if (index >= series(count).length) {
      series[count.ordinal()] = Arrays.copyOf(series(count), index + 1);
    }
    series(count)[index] += amount;
  }

  Sums addAll(Sums other) {
    for (int i = 0; i < COUNTS.length; i++) {
      numbers[i] += other.numbers[i];
      for (int index = other.series[i].length - 1; index >= 0; index--) {
        addAt(COUNTS[i], index, other.series[i][index]);
      }
    }
    return this;
  }

  void clear(Count count) {
    numbers[count.ordinal()] = 0;
    Arrays.fill(series(count), 0);
  }

  void clear() {
    Arrays.fill(numbers, 0);
    for (double[] values : series) {
      if (values.length > 0) {
        Arrays.fill(values, 0);
      }
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Sums sums && toJson().equals(sums.toJson());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(numbers);
  }

  @Override
  public String toString() {
    return toJson().toString();
  }
}
