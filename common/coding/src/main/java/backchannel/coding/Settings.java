package backchannel.coding;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values of a code's keys, checked against their types and ranges. */
public final class Settings {
  private final Map<String, Object> values;

  private Settings(Map<String, Object> values) {
    this.values = Map.copyOf(values);
  }

  /** Settings with these values by key name, and defaults for the rest. Useful in tests. */
  public static Settings of(Map<String, Object> values) {
    return new Settings(values);
  }

  /** Whether the key has a value, given or default. */
  public boolean has(Key<?> key) {
    return values.containsKey(key.name()) || key.defaultValue().isPresent();
  }

  /**
   * The key's value, or else its default.
   *
   * @throws BadInputException if it has neither
   */
  public <T> T get(Key<T> key) {
    Object value = values.get(key.name());
    if (value != null) {
      return key.cast(value);
    }
    return key.defaultValue()
        .orElseThrow(() -> new BadInputException("The key '" + key.name() + "' needs a value."));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Settings settings && values.equals(settings.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }
}
