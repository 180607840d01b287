package backchannel.experiment;

import backchannel.coding.CodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.text.Unit;
import backchannel.experiment.document.Field;
import backchannel.experiment.document.Node;
import backchannel.experiment.document.Origin;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a component of one of an experiment's records declares, by its type and name, {@link Means}
 * and {@link Takes}.
 *
 * @param type the component's, or that of its items if it is a list
 */
public record Declaration(
    String name, Kind kind, Class<?> type, Takes takes, RecordComponent component) {
  private static final Map<Class<?>, List<Declaration>> PARTS = new ConcurrentHashMap<>();
  private static final Takes PLAIN =
      Plain.class.getRecordComponents()[0].getAnnotation(Takes.class);

  /** Every key and section of an experiment by its dotted name, with none inside a list. */
  public static final Map<String, Declaration> ALL = under("", Experiment.class);

  /** What a component holds. The keys of an inline record stand in the section around it. */
  public enum Kind {
    VALUE,
    SECTION,
    INLINE,
    CODE,
    CODE_KEYS,
    NO_KEY
  }

  /** Java makes an annotation with every default only where one is written. */
  private record Plain(@Takes int anything) {}

  /** One for each of the record's components. */
  public static List<Declaration> partsOf(Class<?> record) {
    return PARTS.computeIfAbsent(
        record, type -> Stream.of(type.getRecordComponents()).map(Declaration::of).toList());
  }

  /** The keys and sections in a record's section, apart from those that a code adds. */
  public static List<Declaration> keysOf(Class<?> record) {
    return partsOf(record).stream()
        .flatMap(part -> part.kind == Kind.INLINE ? keysOf(part.type).stream() : Stream.of(part))
        .filter(part -> part.kind != Kind.CODE_KEYS && part.kind != Kind.NO_KEY)
        .toList();
  }

  public static List<String> namesOf(Class<?> record) {
    return keysOf(record).stream().map(Declaration::name).toList();
  }

  public static Declaration at(String dottedKey) {
    return Objects.requireNonNull(ALL.get(dottedKey), dottedKey);
  }

  private static Map<String, Declaration> under(String prefix, Class<?> record) {
    Map<String, Declaration> keys = new LinkedHashMap<>();
    for (Declaration key : keysOf(record)) {
      keys.put(prefix + key.name, key);
      if (key.kind == Kind.SECTION && !key.isList()) {
        keys.putAll(under(prefix + key.name + ".", key.type));
      }
    }
    return Collections.unmodifiableMap(keys);
  }

  private static Declaration of(RecordComponent component) {
    Takes takes = Objects.requireNonNullElse(component.getAnnotation(Takes.class), PLAIN);
    Class<?> type =
        component.getGenericType() instanceof ParameterizedType list
            ? (Class<?>) list.getActualTypeArguments()[0]
            : component.getType();
    Kind kind;
    if (component.isAnnotationPresent(Means.class)) {
      boolean code = CodeProvider.class.isAssignableFrom(type);
      kind = code ? Kind.CODE : type.isRecord() ? Kind.SECTION : Kind.VALUE;
    } else {
      kind = type.isRecord() ? Kind.INLINE : type == Settings.class ? Kind.CODE_KEYS : Kind.NO_KEY;
    }
    String words = component.getName().replace("Nanos", "").replaceAll("[A-Z]", "_$0");
    String name = takes.name().isEmpty() ? words.toLowerCase(Locale.ROOT) : takes.name();
    return new Declaration(name, kind, type, takes, component);
  }

  /** The unit in which a key's name ends. */
  public static Unit unitOf(String name) {
    return switch (name.substring(name.lastIndexOf('_') + 1)) {
      case "db" -> Unit.DECIBELS;
      case "deg" -> Unit.DEGREES;
      case "hz" -> Unit.HERTZ;
      case "ppm" -> Unit.PPM;
      default -> Unit.NONE;
    };
  }

  public Unit unit() {
    boolean duration = component.getName().endsWith("Nanos");
    return duration ? Unit.SECONDS : takes.unit() == Unit.NONE ? unitOf(name) : takes.unit();
  }

  public boolean isList() {
    return component.getType() == List.class;
  }

  /** Whether a section that is there at all must give it. */
  public boolean required() {
    return takes.byDefault().length == 0
        && (type.isPrimitive() || (type == String.class && !takes.optional()));
  }

  /** The words that it takes, if it takes nothing else. */
  public List<String> choices() {
    return type.isEnum()
        ? Arrays.stream(type.getEnumConstants()).map(Values::word).toList()
        : List.of(takes.choices());
  }

  /** The keys beside it that set the same thing. */
  public List<String> rivals() {
    if (takes.sets().isEmpty()) {
      return List.of();
    }
    return partsOf(component.getDeclaringRecord()).stream()
        .filter(key -> key.takes.sets().equals(takes.sets()))
        .map(Declaration::name)
        .filter(other -> !other.equals(name))
        .toList();
  }

  /** Whether it is in force, given the text of the keys beside it. */
  public boolean inForce(UnaryOperator<String> textOf) {
    String[] sides = takes.when().split("!?=", -1);
    return sides.length == 1
        || textOf.apply(sides[0]).matches(sides[1]) != takes.when().contains("!=");
  }

  /** The value of a key that is not given, before any {@link DependentDefault}. */
  public @Nullable Object byDefault() {
    List<Object> items =
        Stream.of(takes.byDefault())
            .map(text -> new Field(name, Node.text(new Origin("The default", 0), text)))
            .map(field -> Values.read(this, field, 1))
            .toList();
    return isList() ? items : items.isEmpty() ? null : items.get(0);
  }

  /** Its value where a rival is given. */
  public @Nullable Object absent() {
    return isList() ? List.of() : null;
  }

  public @Nullable Object valueIn(Object record) {
    try {
      return component.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }
}
