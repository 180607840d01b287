package backchannel.experiment.keys;

import backchannel.coding.BadInputException;
import backchannel.coding.CodeProvider;
import backchannel.coding.InputFile;
import backchannel.coding.Key;
import backchannel.coding.Settings;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.catalog.PluginFile;
import backchannel.coding.text.Names;
import backchannel.coding.text.Numbers;
import backchannel.experiment.Declaration;
import backchannel.experiment.document.Documents;
import backchannel.experiment.document.Field;
import backchannel.experiment.document.Json;
import backchannel.experiment.document.Node;
import backchannel.experiment.document.Section;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Which code a section names, and the keys that this code adds. */
final class CodeKeys {
  private CodeKeys() {}

  static boolean has(CodeProvider code, String typedKey) {
    return Names.match(typedKey, keyNames(code)).isPresent();
  }

  private static List<String> keyNames(CodeProvider code) {
    List<String> own = code.keys().stream().map(Key::name).toList();
    return Catalog.source(code).isEmpty() ? own : joined(own, List.of(PluginFile.CHECKSUM_KEY));
  }

  /** The code that the section's first key selects. Refuses keys that this code lacks. */
  static <P extends CodeProvider> P select(Section section, List<P> codes) {
    List<String> common = Declaration.namesOf(Declaration.at(section.path()).type());
    String defaultName = defaultName(section.path() + "." + common.get(0));
    List<String> names = codes.stream().map(CodeProvider::name).toList();
    Field field =
        section
            .find(common.get(0))
            .orElse(new Field(section.path(), Node.text(section.node().origin(), defaultName)));
    String name = Names.match(field.text(), names).orElseThrow(() -> unknown(field, names));
    P code = codes.get(names.indexOf(name));
    section.allow(
        joined(common, keyNames(code)),
        typed -> {
          List<String> owners =
              codes.stream().filter(other -> has(other, typed)).map(CodeProvider::name).toList();
          return owners.isEmpty()
              ? KeyAdvice.elsewhere(typed)
              : Optional.of("it belongs to " + Names.either(owners) + ", not to " + name);
        });
    return code;
  }

  static String defaultName(String selector) {
    return Declaration.at(selector).takes().byDefault()[0];
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static RuntimeException unknown(Field field, List<String> names) {
    return field.refuse(
        Names.quote(field.text())
            + " is not "
            + Names.either(names)
            + ", and a plug-in needs --plugins DIR"
            + Names.nearest(field.text(), names)
                .map(n -> "; did you mean '" + n + "'?")
                .orElse(""));
  }

  /** Refuses a plug-in here that is not the one that the section was written with. */
  static void requireSameBuild(Section section, CodeProvider code) {
    Optional<Field> theirs = section.find(PluginFile.CHECKSUM_KEY);
    Optional<PluginFile> ours = Catalog.source(code);
    if (theirs.isPresent()
        && ours.isPresent()
        && !theirs.get().text().equals(ours.get().checksum())) {
      throw new BadInputException(
          "The plug-in '"
              + code.name()
              + "' in "
              + ours.get().name()
              + " is another build than the one that the experiment was started with; give every process the same plug-ins.");
    }
  }

  /** The values of the code's keys. One that is not given has its choice here, or its default. */
  static Settings read(
      Section section, CodeProvider code, NamedFiles files, Map<String, ?> choices) {
    Map<String, Object> values = new HashMap<>(choices);
    for (Key<?> key : code.keys()) {
      key.defaultValue().ifPresent(value -> values.putIfAbsent(key.name(), value));
      section.find(key.name()).ifPresent(field -> values.put(key.name(), value(key, field, files)));
    }
    return Settings.of(values);
  }

  static void write(CodeProvider code, Settings settings, ObjectNode json) {
    Catalog.source(code).ifPresent(jar -> json.put(PluginFile.CHECKSUM_KEY, jar.checksum()));
    for (Key<?> key : code.keys().stream().filter(settings::has).toList()) {
      Object value = settings.get(key);
      if (value instanceof InputFile file) {
        EmbeddedFile.write(file, json.putObject(key.name()));
      } else if (key.kind() == Key.Kind.NUMBER_OR_CHOICE && !key.choices().contains(value)) {
        json.put(key.name(), Double.valueOf(value.toString()));
      } else {
        json.set(key.name(), Json.MAPPER.valueToTree(value));
      }
    }
  }

  private static Object value(Key<?> key, Field field, NamedFiles files) {
    return switch (key.kind()) {
      case INTEGER -> Integer.valueOf((int) field.integer((long) key.min(), (long) key.max()));
      case NUMBER -> Double.valueOf(number(key, field));
      case FLAG -> Boolean.valueOf(field.flag());
      case CHOICE -> field.choice(key.choices());
      case NUMBER_OR_CHOICE -> numberOrChoice(key, field);
      case TEXT -> field.text();
      case TEXTS -> texts(field);
      case VECTOR -> numbers(key, field, "[0.8, 0.6]");
      case MATRIX -> {
        String example = "[[0, 0], [0.5, 0]]";
        yield field.items(example).stream().map(row -> numbers(key, row, example)).toList();
      }
      case FILE -> files.read(field, key.allowsBinary());
    };
  }

  private static double number(Key<?> key, Field field) {
    return field.number(Declaration.unitOf(key.name()), key.min(), key.max());
  }

  private static String numberOrChoice(Key<?> key, Field field) {
    Optional<String> choice = Names.match(field.text(), key.choices());
    if (choice.isEmpty() && Character.isLetter(field.text().charAt(0))) {
      String number = "a number from " + Numbers.show(key.min()) + " to " + Numbers.show(key.max());
      return field.choice(joined(key.choices(), List.of(number)));
    }
    return choice.orElseGet(() -> Double.toString(number(key, field)));
  }

  private static List<String> texts(Field field) {
    if (field.node().kind() == Node.Kind.TEXT) {
      String[] words = field.text().split("[,\\s]+", Documents.MAX_VALUES + 1);
      if (words.length > Documents.MAX_VALUES) {
        throw field.refuse("holds more than the limit of " + Documents.MAX_VALUES + " values");
      }
      return Arrays.stream(words).filter(word -> !word.isEmpty()).toList();
    }
    return field.items("[a, b]").stream().map(Field::text).toList();
  }

  private static List<Double> numbers(Key<?> key, Field field, String example) {
    return field.items(example).stream().map(item -> number(key, item)).toList();
  }
}
