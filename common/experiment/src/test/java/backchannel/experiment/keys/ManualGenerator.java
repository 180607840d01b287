package backchannel.experiment.keys;

import static java.util.stream.Collectors.joining;

import backchannel.coding.CodeProvider;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.Key;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.text.Names;
import backchannel.coding.text.Numbers;
import backchannel.coding.text.Unit;
import backchannel.experiment.Declaration;
import backchannel.experiment.Declaration.Kind;
import backchannel.experiment.DependentDefault;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.Means;
import backchannel.experiment.Takes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Writes the tables of keys in docs/experiment.md, each after a comment that names it. */
final class ManualGenerator {
  private static final String HEADER =
      "| Key | Default | Values | Meaning |\n| --- | --- | --- | --- |\n";

  private ManualGenerator() {}

  static String rewritten(String manual) {
    String text = table(manual, "keys", HEADER + rows("", Experiment.class));
    text = table(text, "direction", HEADER + rows("", Direction.class));
    return table(table(text, "outer", codes("outer", "code")), "inner", codes("inner", "scheme"));
  }

  private static String table(String manual, String name, String table) {
    String marker = "<!-- generated: " + name + " -->\n\n";
    if (!manual.contains(marker)) {
      throw new IllegalStateException("The manual lacks " + marker);
    }
    int start = manual.indexOf(marker) + marker.length();
    return manual.substring(0, start) + table + manual.substring(manual.indexOf("\n\n", start) + 1);
  }

  private static String rows(String prefix, Class<?> record) {
    StringBuilder rows = new StringBuilder();
    for (Declaration key : Declaration.partsOf(record)) {
      String path = prefix + key.name();
      if (key.kind() == Kind.VALUE
          || key.kind() == Kind.CODE
          || key.takes().optional()
          || key.takes().maxItems() > 0) {
        String rivals = key.rivals().isEmpty() ? "" : ". Not with " + quoted(key.rivals(), " or ");
        List<String> cells =
            List.of("`" + path + "`", byDefault(path, key), values(key), meaning(key) + rivals);
        rows.append(("| " + String.join(" | ", cells) + " |\n").replace("|  |", "| |"));
      }
      if (key.kind() == Kind.SECTION) {
        rows.append(rows(path + (key.isList() ? "[]." : "."), key.type()));
      } else if (key.kind() == Kind.INLINE && key.type() != Direction.class) {
        rows.append(rows(prefix, key.type()));
      }
    }
    return rows.toString();
  }

  static String meaning(Declaration key) {
    return key.component().getAnnotation(Means.class).value();
  }

  static Optional<String> dependentDefault(String path) {
    return Stream.of(DependentDefault.values())
        .filter(rule -> rule.key.equals(path) || rule.key.equals("forward." + path))
        .map(rule -> rule.rule)
        .findFirst()
        .or(
            () ->
                Optional.ofNullable(Declaration.ALL.get(path))
                    .map(key -> key.takes().byDesign())
                    .filter(rule -> !rule.isEmpty()));
  }

  private static String byDefault(String path, Declaration key) {
    List<String> typed = List.of(key.takes().byDefault());
    String text;
    if (typed.isEmpty()) {
      text = key.required() ? "required" : "none";
    } else if (key.isList()) {
      text = "`" + typed + "`";
    } else {
      boolean word = key.type().isEnum() || key.kind() == Kind.CODE;
      text = word ? quoted(typed, "") : typed.get(0);
    }
    return dependentDefault(path).orElse(text);
  }

  private static String values(Declaration key) {
    Takes takes = key.takes();
    if (!key.isList()) {
      return key.kind() == Kind.VALUE ? value(key) : "";
    } else if (key.kind() == Kind.SECTION) {
      return "a list of up to " + takes.maxItems();
    }
    String word = takes.emptyWord().isEmpty() ? "" : ", or `" + takes.emptyWord() + "`";
    return "a list of up to " + takes.maxItems() + " from " + value(key) + word;
  }

  private static String value(Declaration key) {
    Takes takes = key.takes();
    if (!key.choices().isEmpty()) {
      return quoted(key.choices(), ", ");
    } else if (key.type() == boolean.class) {
      return "true, false";
    } else if (key.type() == String.class) {
      return takes.path() ? "a path" : takes.endpoint() ? "`tcp://HOST:PORT`" : "text";
    } else if (takes.max() >= 0x1p63) {
      return "signed 64-bit integer";
    } else if (takes.bySampleRate()) {
      return range(takes.min(), takes.max())
          + (key.unit() == Unit.SECONDS ? " samples" : " × the sample rate");
    } else if (key.unit() == Unit.SECONDS) {
      return (takes.min() > 0 ? "up to " : "0 to ")
          + (takes.max() < 3600
              ? Numbers.show(takes.max()) + " s"
              : Numbers.show(takes.max() / 3600) + " h");
    }
    return range(takes.min(), takes.max());
  }

  private static String range(double min, double max) {
    return min == -max
        ? "±" + Numbers.show(max)
        : (Numbers.show(min) + " to " + Numbers.show(max)).replace('-', '−');
  }

  private static String quoted(List<String> words, String between) {
    return words.stream().map(word -> "`" + word + "`").collect(joining(between));
  }

  private static String codes(String section, String selector) {
    StringBuilder table = new StringBuilder();
    table.append(
        "| `%s.%s` | Keys under `%1$s`, and defaults |\n| --- | --- |\n"
            .formatted(section, selector));
    for (CodeProvider code : SchemaGenerator.codesOf(section)) {
      String keys = code.keys().stream().map(key -> key(code, key)).collect(joining(", "));
      table.append("| `%s` | %s |\n".formatted(code.name(), keys.isEmpty() ? "None" : keys));
    }
    return table.toString();
  }

  private static String key(CodeProvider code, Key<?> key) {
    List<String> notes = new ArrayList<>();
    if (key.kind() == Key.Kind.FILE) {
      notes.add("a file");
    } else if (key.kind() == Key.Kind.NUMBER_OR_CHOICE) {
      notes.add(
          Names.either(Stream.concat(key.choices().stream(), Stream.of("a number")).toList()));
    }
    fadingChoice(code, key).ifPresent(rule -> notes.add("by default " + rule));
    if (code instanceof OuterCodeProvider outer && outer.crcKey().equals(Optional.of(key))) {
      notes.add("by default `harq.crc_bits` with HARQ");
    }
    if (code instanceof InnerCodeProvider scheme && scheme.roundsKey().equals(Optional.of(key))) {
      notes.add("`rounds` defaults to its length");
    }
    return "`"
        + key.name()
        + "`"
        + key.defaultValue()
            .map(value -> " " + (value.equals(List.of()) ? "none" : value))
            .orElse("")
        + (notes.isEmpty() ? "" : " (" + String.join("; ", notes) + ")");
  }

  static Optional<String> fadingChoice(CodeProvider code, Key<?> key) {
    return Optional.ofNullable(
            code instanceof InnerCodeProvider scheme
                ? scheme.fadingChoices().get(key.name())
                : null)
        .map(choice -> choice + " with fading, pilots and several rounds");
  }
}
