package backchannel.coding;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A key that a code adds to the experiment file. The user's value is checked against it before the
 * code sees it, and comes from {@link Settings#get}.
 *
 * <p>A name is a letter and then up to 63 letters, digits, underscores and hyphens. It matches in
 * any letter case. A number whose name ends in {@code _db}, {@code _deg} or {@code _hz} may be
 * typed with that unit. The factory methods throw {@link IllegalArgumentException} for a bad name,
 * or a default that is not allowed.
 *
 * @param <T> the type of its value
 */
public final class Key<T> {
  /** The forms that a value can take. More may be added. */
  public enum Kind {
    INTEGER,
    NUMBER,
    FLAG,
    CHOICE,
    NUMBER_OR_CHOICE,
    TEXTS,
    VECTOR,
    MATRIX,
    FILE,
    TEXT
  }

  private final String name;
  private final Kind kind;
  private final @Nullable T defaultValue;
  private final double min;
  private final double max;
  private final List<String> choices;
  private final String description;
  private final boolean allowsBinary;

  private Key(
      String name,
      Kind kind,
      @Nullable T defaultValue,
      double min,
      double max,
      List<String> choices,
      String description) {
    this(name, kind, defaultValue, min, max, choices, description, false);
  }

  private Key(
      String name,
      Kind kind,
      @Nullable T defaultValue,
      double min,
      double max,
      List<String> choices,
      String description,
      boolean allowsBinary) {
    if (!name.matches("[A-Za-z][A-Za-z0-9_-]{0,63}")) {
      throw new IllegalArgumentException(
          "'"
              + name
              + "' is not a letter and then up to 63 letters, digits, underscores and hyphens");
    }
    if (defaultValue != null && !allows(kind, defaultValue, min, max, choices)) {
      throw new IllegalArgumentException("the key " + name + " does not allow its own default");
    }
    this.name = name;
    this.kind = kind;
    this.defaultValue = defaultValue;
    this.min = min;
    this.max = max;
    this.choices = List.copyOf(choices);
    this.description = description;
    this.allowsBinary = allowsBinary;
  }

  private static boolean allows(
      Kind kind, Object value, double min, double max, List<String> choices) {
    return switch (kind) {
      case CHOICE -> choices.contains(value);
      case INTEGER, NUMBER, NUMBER_OR_CHOICE -> {
        if (choices.contains(value)) {
          yield true;
        }
        double number = Double.parseDouble(value.toString());
        yield number >= min && number <= max && Double.isFinite(number);
      }
      default -> true;
    };
  }

  private static <T> Key<T> unbounded(
      String name, Kind kind, @Nullable T defaultValue, List<String> choices, String description) {
    return new Key<>(
        name, kind, defaultValue, -Double.MAX_VALUE, Double.MAX_VALUE, choices, description);
  }

  /** A whole number from {@code min} to {@code max}. */
  public static Key<Integer> integer(
      String name, int defaultValue, int min, int max, String description) {
    return new Key<>(name, Kind.INTEGER, defaultValue, min, max, List.of(), description);
  }

  /** A whole number from {@code min} to {@code max}, with no default. */
  public static Key<Integer> integer(String name, int min, int max, String description) {
    return new Key<>(name, Kind.INTEGER, null, min, max, List.of(), description);
  }

  /** A number from {@code min} to {@code max}. */
  public static Key<Double> number(
      String name, double defaultValue, double min, double max, String description) {
    return new Key<>(name, Kind.NUMBER, defaultValue, min, max, List.of(), description);
  }

  /** True or false. */
  public static Key<Boolean> flag(String name, boolean defaultValue, String description) {
    return unbounded(name, Kind.FLAG, defaultValue, List.of(), description);
  }

  /** One of the choices. The user may type it in any letter case; the code gets its spelling. */
  public static Key<String> choice(
      String name, String defaultValue, List<String> choices, String description) {
    return unbounded(name, Kind.CHOICE, defaultValue, choices, description);
  }

  /** One of the choices, or else a number in range, which {@link Double#parseDouble} reads. */
  public static Key<String> numberOrChoice(
      String name,
      String defaultValue,
      double min,
      double max,
      List<String> choices,
      String description) {
    return new Key<>(name, Kind.NUMBER_OR_CHOICE, defaultValue, min, max, choices, description);
  }

  /** One value as it was typed, with no default. */
  public static Key<String> text(String name, String description) {
    return unbounded(name, Kind.TEXT, null, List.of(), description);
  }

  /** One value as it was typed. */
  public static Key<String> text(String name, String defaultValue, String description) {
    return unbounded(name, Kind.TEXT, defaultValue, List.of(), description);
  }

  /** A list of words, each exactly as typed. */
  public static Key<List<String>> texts(
      String name, List<String> defaultValue, String description) {
    return unbounded(name, Kind.TEXTS, List.copyOf(defaultValue), List.of(), description);
  }

  /** A list of numbers, with no default. */
  public static Key<List<Double>> vector(String name, String description) {
    return unbounded(name, Kind.VECTOR, null, List.of(), description);
  }

  /** A list of rows of numbers, with no default. */
  public static Key<List<List<Double>>> matrix(String name, String description) {
    return unbounded(name, Kind.MATRIX, null, List.of(), description);
  }

  /** A text file, with no default. */
  public static Key<TextFile> file(String name, String description) {
    return unbounded(name, Kind.FILE, null, List.of(), description);
  }

  /**
   * A {@link TextFile} if the file begins as text, and otherwise a {@link BinaryFile}. No default.
   */
  public static Key<InputFile> textOrBinaryFile(String name, String description) {
    return new Key<>(
        name, Kind.FILE, null, -Double.MAX_VALUE, Double.MAX_VALUE, List.of(), description, true);
  }

  /** The key as it is written in the file. */
  public String name() {
    return name;
  }

  /** The form of its value. */
  public Kind kind() {
    return kind;
  }

  /** The value when none is given. */
  public Optional<T> defaultValue() {
    return Optional.ofNullable(defaultValue);
  }

  /** The least number allowed. */
  public double min() {
    return min;
  }

  /** The greatest number allowed. */
  public double max() {
    return max;
  }

  /** The words allowed. */
  public List<String> choices() {
    return choices;
  }

  /** Whether its value may be a {@link BinaryFile}. */
  public boolean allowsBinary() {
    return allowsBinary;
  }

  /** One line for {@code backchannel code list}. */
  public String description() {
    return description;
  }

  @SuppressWarnings("unchecked") // The experiment's reader makes each value in its key's form.
  T cast(Object value) {
    return (T) value;
  }
}
