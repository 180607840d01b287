package backchannel.experiment.keys;

import static java.util.stream.Collectors.joining;

import backchannel.coding.CodeProvider;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.Key;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.text.Unit;
import backchannel.experiment.Declaration;
import backchannel.experiment.Declaration.Kind;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.Takes;
import backchannel.experiment.Values;
import backchannel.experiment.document.Json;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Writes docs/experiment.schema.json from the declarations and the built-in codes' keys. */
final class SchemaGenerator {
  private static final String DIGITS = "([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?";

  /** Checks that a code or the reader makes beyond a key's declaration, by where they apply. */
  private static final Map<String, String> STRICTER =
      Map.of(
          "stream",
          """
          {"not": {"type": "object", "required": ["clock", "transport"],
           "properties": {"clock": {"const": "virtual"}, "transport": {"const": "udp"}}}}""",
          "chance-love.gamma",
          """
          {"not": {"const": 1}}""",
          "convolutional.polynomials",
          """
          {"type": "array", "items": {"type": ["string", "integer"], "pattern": "^-?[0-7]+$"}}""",
          "convolutional.puncture",
          """
          {"items": {"type": ["string", "integer"], "pattern": "^[01]+$"}}""");

  private final ObjectNode definitions = object();

  static String text() {
    return print(new SchemaGenerator().root(), "") + "\n";
  }

  private ObjectNode root() {
    ObjectNode root =
        object()
            .put("$schema", "http://json-schema.org/draft-07/schema#")
            .put("title", "A backchannel experiment")
            .put(
                "description",
                "The canonical spellings. The program also reads other letter cases, and checks the range of a value with a unit.");
    root.setAll(section("", Experiment.class));
    ObjectNode scheme = root.withObject("/dependencies/modulation/properties/inner/properties");
    ArrayNode onBlocks = scheme.withArray("/scheme/not/enum");
    Catalog.builtIn().innerCodes().stream()
        .filter(FeedbackCodeProvider.class::isInstance)
        .forEach(code -> onBlocks.add(code.name()));
    root.withObject("/patternProperties").putObject("^\\$schema$").put("type", "string");
    return root.set("definitions", definitions);
  }

  private ObjectNode section(String path, Class<?> record) {
    ObjectNode rule = object().set("type", array("object", "null"));
    ObjectNode properties = rule.putObject("properties");
    List<Declaration> keys = Declaration.keysOf(record);
    for (Declaration key : keys) {
      ObjectNode own = key(path.isEmpty() ? key.name() : path + "." + key.name(), key);
      // The keys of an inline record are the same in every section that has it.
      boolean shared = key.component().getDeclaringRecord() != record;
      properties.set(key.name(), shared ? define(key.name(), own) : own);
      for (String rival : key.rivals()) {
        if (properties.has(rival)) {
          ObjectNode both = rule.withArray("/allOf").addObject().putObject("not");
          both.put("type", "object").set("required", array(rival, key.name()));
        }
      }
    }
    if (keys.get(0).kind() == Kind.CODE) {
      codesOf(path).forEach(code -> rule.withArray("/allOf").add(code(code, keys, properties)));
    } else {
      rule.put("additionalProperties", false);
    }
    needs(record, rule);
    return stricter(path, rule);
  }

  /** A key needs the required ones of its record, and the key that puts that record in force. */
  private static void needs(Class<?> record, ObjectNode rule) {
    for (Declaration part : Declaration.partsOf(record)) {
      if (part.kind() == Kind.INLINE && !part.takes().when().isEmpty()) {
        String[] when = part.takes().when().split("=", -1);
        ObjectNode branch = rule.withArray("/allOf").addObject();
        branch.withArray("/if/required").add(when[0]);
        branch
            .withObject("/if/properties/" + when[0])
            .set("enum", array((Object[]) when[1].split("\\|")));
        branch.putObject("then").set("required", required(part.type()));
        Declaration.namesOf(part.type())
            .forEach(name -> rule.withArray("/dependencies/" + name).add(when[0]));
      } else if (part.kind() == Kind.INLINE) {
        needs(part.type(), rule);
      } else if (required(record).size() > (part.required() ? 1 : 0)) {
        rule.withObject("/dependencies").set(part.name(), required(record));
      }
    }
  }

  private static ArrayNode required(Class<?> record) {
    return array(
        Declaration.partsOf(record).stream()
            .filter(key -> key.required() || key.type() == Direction.Device.class)
            .map(Declaration::name)
            .toArray());
  }

  static List<? extends CodeProvider> codesOf(String section) {
    Catalog codes = Catalog.builtIn();
    return section.equals("outer") ? codes.outerCodes() : codes.innerCodes();
  }

  private ObjectNode key(String path, Declaration key) {
    Optional<String> dependent = ManualGenerator.dependentDefault(path);
    String meaning =
        ManualGenerator.meaning(key) + dependent.map(rule -> ". By default " + rule).orElse("");
    ObjectNode rule =
        object()
            .put("description", meaning.replaceAll("\\[(.*?)]\\(.*?\\)", "$1").replace("`", ""));
    Takes takes = key.takes();
    if (key.kind() == Kind.CODE) {
      Object[] names = codesOf(path.split("\\.", -1)[0]).stream().map(CodeProvider::name).toArray();
      rule.set("anyOf", array(Map.of("enum", names), Map.of("type", "string")));
      return rule.put("default", takes.byDefault()[0]);
    }
    ObjectNode item = key.kind() == Kind.SECTION ? section(path, key.type()) : value(key);
    if (key.isList()) {
      if (key.kind() == Kind.SECTION) {
        item.put("type", "object").set("required", required(key.type()));
        item.remove("dependencies");
      }
      ObjectNode list = object().set("type", array("array", "null"));
      list.put("maxItems", takes.maxItems()).set("items", item);
      item =
          takes.emptyWord().isEmpty()
              ? list
              : object()
                  .set("anyOf", array(Map.of("const", takes.emptyWord()), list.put("minItems", 1)));
    }
    rule.setAll(item);
    Object value = takes.byDefault().length == 0 || dependent.isPresent() ? null : key.byDefault();
    return value == null ? rule : rule.set("default", plain(Values.write(key, value)));
  }

  private ObjectNode value(Declaration key) {
    Takes takes = key.takes();
    if (key.type().isEnum()) {
      return object().set("enum", array(key.choices().toArray()));
    } else if (!key.choices().isEmpty()) {
      return object().set("enum", array(key.choices().stream().map(Integer::valueOf).toArray()));
    } else if (key.type() == boolean.class) {
      return object().put("type", "boolean");
    } else if (key.type() == String.class) {
      ObjectNode text = object().put("type", "string");
      return takes.endpoint()
          ? text.put("pattern", "^tcp://[^ /]+:[0-9]+$")
          : text.put("minLength", 1);
    } else if (key.unit() == Unit.SECONDS) {
      ObjectNode duration = object();
      duration.withArray("/anyOf").addObject().put("const", 0);
      ObjectNode text = duration.withArray("/anyOf").addObject().put("type", "string");
      text.put("pattern", "^" + DIGITS + " ?(ns|us|µs|ms|s|min|h)$");
      return object().set("allOf", array(define("duration", duration)));
    }
    boolean whole = key.type() != double.class && key.type() != Double.class;
    double scale = takes.bySampleRate() ? Declaration.at("stream.sample_rate").takes().max() : 1;
    return number(whole ? Unit.COUNT : key.unit(), takes.min() * scale, takes.max() * scale);
  }

  /** A number, or a text that is one with its unit. */
  private ObjectNode number(Unit unit, double min, double max) {
    String suffix =
        switch (unit) {
          case NONE, SECONDS -> "";
          case COUNT -> " ?[kMG]?";
          case PROBABILITY -> " ?%?";
          case DECIBELS -> " ?(dB)?";
          case DEGREES -> " ?(°|deg)?";
          case PPM -> " ?(ppm)?";
          case HERTZ -> " ?(mHz|[kMG]?(Hz)?)";
          case SAMPLE_RATE -> " ?[kMG]?(Hz|S/s)?";
        };
    ObjectNode rule = range(min, max);
    rule.set("type", array(unit == Unit.COUNT ? "integer" : "number", "string"));
    ObjectNode pattern = object().put("pattern", "^[-+]?" + DIGITS + suffix + "$");
    return rule.set("allOf", array(define(unit.name().toLowerCase(Locale.ROOT), pattern)));
  }

  private static ObjectNode range(double min, double max) {
    ObjectNode rule = object().put("type", "number");
    rule.set("minimum", plain(DoubleNode.valueOf(min)));
    return rule.set("maximum", plain(DoubleNode.valueOf(max)));
  }

  /** The keys that a section has while it names this code. */
  private ObjectNode code(CodeProvider code, List<Declaration> common, ObjectNode commonRules) {
    Declaration selector = common.get(0);
    ObjectNode branch = object();
    branch.withObject("/if/properties/" + selector.name()).put("const", code.name());
    if (!code.name().equals(selector.takes().byDefault()[0])) {
      branch.withArray("/if/required").add(selector.name());
    }
    ObjectNode properties = branch.withObject("/then/properties");
    for (Declaration key : common) {
      if (key.takes().notOnBlocks().isEmpty()) {
        properties.put(key.name(), true);
      } else if (code instanceof InnerCodeProvider) {
        // A scheme on blocks may have a key of this name, with a greater limit.
        commonRules.withObjectProperty(key.name()).remove("maximum");
        properties
            .putObject(key.name())
            .set("maximum", plain(DoubleNode.valueOf(key.takes().max())));
      }
    }
    for (Key<?> key : code.keys()) {
      String fading =
          ManualGenerator.fadingChoice(code, key).map(rule -> ". By default " + rule).orElse("");
      ObjectNode rule = object().put("description", key.description() + fading);
      rule.setAll(value(key));
      key.defaultValue().ifPresent(v -> rule.set("default", plain(Json.MAPPER.valueToTree(v))));
      properties.set(key.name(), stricter(code.name() + "." + key.name(), rule));
    }
    branch.withObject("/then").put("additionalProperties", false);
    return branch;
  }

  private ObjectNode value(Key<?> key) {
    ArrayNode choices = array(key.choices().toArray());
    key.choices().stream().filter(c -> c.matches("\\d+")).map(Long::valueOf).forEach(choices::add);
    return switch (key.kind()) {
      case INTEGER -> number(Unit.COUNT, key.min(), key.max());
      case NUMBER -> number(Declaration.unitOf(key.name()), key.min(), key.max());
      case FLAG -> object().put("type", "boolean");
      case CHOICE -> object().set("enum", choices);
      case NUMBER_OR_CHOICE ->
          object().set("anyOf", array(Map.of("enum", choices), range(key.min(), key.max())));
      case TEXT -> object().put("type", "string");
      case TEXTS ->
          parse(
              """
              {"type": ["string", "integer", "array"], "items": {"type": ["string", "integer"]}}""");
      case VECTOR -> listOf(object().put("type", "number"));
      case MATRIX -> listOf(listOf(object().put("type", "number")));
      case FILE ->
          parse(
              """
              {"type": ["string", "object"], "additionalProperties": false, "properties":
               {"name": {"type": "string"}, "text": {"type": "string"}, "gzip": {"type": "string"}}}
              """);
    };
  }

  private static ObjectNode listOf(ObjectNode items) {
    return object().put("type", "array").set("items", items);
  }

  private static ObjectNode stricter(String where, ObjectNode rule) {
    return rule.setAll(parse(STRICTER.getOrDefault(where, "{}")));
  }

  private ObjectNode define(String name, ObjectNode rule) {
    JsonNode before = definitions.replace(name, rule);
    if (before != null && !before.equals(rule)) {
      throw new IllegalStateException("Two different rules are both called " + name);
    }
    return object().put("$ref", "#/definitions/" + name);
  }

  /** A whole number with no point or exponent. */
  private static JsonNode plain(JsonNode value) {
    return value.isDouble() && value.canConvertToExactIntegral()
        ? BigIntegerNode.valueOf(BigInteger.valueOf(value.longValue()))
        : value;
  }

  private static ObjectNode object() {
    return Json.MAPPER.createObjectNode();
  }

  private static ArrayNode array(Object... items) {
    return Json.MAPPER.valueToTree(items);
  }

  private static ObjectNode parse(String json) {
    try {
      return (ObjectNode) Json.MAPPER.readTree(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What is short stands on one line. */
  private static String print(JsonNode node, String indent) {
    if (!node.isContainerNode()) {
      return node.toString();
    }
    String inside = indent + "  ";
    List<String> parts =
        node.isArray()
            ? node.valueStream().map(item -> print(item, inside)).toList()
            : node.propertyStream()
                .map(entry -> Json.compact(entry.getKey()) + ": " + print(entry.getValue(), inside))
                .toList();
    String line = String.join(", ", parts);
    String body =
        line.length() <= 80 && !line.contains("\n")
            ? line
            : parts.stream().collect(joining(",\n" + inside, "\n" + inside, "\n" + indent));
    return node.isArray() ? "[" + body + "]" : "{" + body + "}";
  }
}
