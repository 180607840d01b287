package backchannel.experiment.result;

import backchannel.experiment.document.Json;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The values of some published counts. In JSON each is a field of the object that holds this. */
public final class Counts {
  private final Map<Count, Long> values = new EnumMap<>(Count.class);

  private Counts() {}

  /** Those of these sections. */
  public static Counts of(ToLongFunction<Count> source, Count.Section... sections) {
    Counts counts = new Counts();
    List<Count.Section> wanted = List.of(sections);
    for (Count count : Count.published()) {
      if (wanted.contains(count.section())) {
        counts.values.put(count, source.applyAsLong(count));
      }
    }
    return counts;
  }

  /** A count that is not here counted nothing. */
  public long get(Count count) {
    return values.getOrDefault(count, 0L);
  }

  @JsonAnyGetter
  Map<String, Long> fields() {
    Map<String, Long> fields = new LinkedHashMap<>();
    values.forEach((count, value) -> fields.put(count.field(), value));
    return fields;
  }

  @JsonAnySetter
  void read(String field, JsonNode value) {
    Count.ofField(field)
        .ifPresent(count -> values.put(count, Json.MAPPER.convertValue(value, long.class)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Counts counts && values.equals(counts.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return fields().toString();
  }
}
