package backchannel.experiment.keys;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.CodeProvider;
import backchannel.coding.FeedbackCode;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.catalog.PluginFile;
import backchannel.experiment.Declaration;
import backchannel.experiment.document.Json;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the published schema and the parser to each other. */
class SchemaTest {
  private static final Path ROOT = Path.of("../..");
  private static final YAMLMapper YAML = new YAMLMapper();

  private static JsonNode published;
  private static Schema schema;

  /** A key of the schema, with the selection of a code that has it. */
  private record Entry(String path, JsonNode rule, Map<String, String> code) {}

  @BeforeAll
  static void load() throws IOException {
    published = Json.MAPPER.readTree(ROOT.resolve("docs/experiment.schema.json").toFile());
    schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(published);
  }

  @Test
  void bothHaveTheSameKeys() {
    List<String> parsed = new ArrayList<>(Declaration.ALL.keySet());
    Catalog.builtIn().outerCodes().forEach(code -> codeKeys("outer", code, parsed));
    Catalog.builtIn().innerCodes().forEach(code -> codeKeys("inner", code, parsed));
    assertThat(entries().stream().map(e -> e.path() + String.join("", e.code().values())))
        .containsExactlyInAnyOrderElementsOf(parsed);
  }

  @Test
  void bothHaveTheSameRangesAndChoices() {
    for (Entry entry : entries()) {
      for (Map.Entry<String, Integer> end : Map.of("minimum", -1, "maximum", 1).entrySet()) {
        if (entry.rule().has(end.getKey())) {
          BigDecimal limit = entry.rule().get(end.getKey()).decimalValue();
          BigDecimal past = limit.add(BigDecimal.valueOf(end.getValue()));
          assertBoth(true, document(entry, limit));
          assertBoth(false, document(entry, past));
        }
      }
      if (entry.rule().has("enum")) {
        entry.rule().get("enum").forEach(choice -> assertBoth(true, document(entry, choice)));
        assertBoth(false, document(entry, "other"));
      }
    }
  }

  @Test
  void bothHaveTheSameDefaults() {
    for (Entry entry : entries()) {
      if (entry.rule().has("default")) {
        Draft given = Draft.of(document(entry, entry.rule().get("default")));
        assertThat(given.resolve(Catalog.builtIn()))
            .as(entry.path())
            .isEqualTo(given.set(entry.path(), "null").resolve(Catalog.builtIn()));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | {forward: {delay: 250 µs, ebn0_db: 1.5 dB, loss: 1%, jitter: 0}}
          true  | {stream: {sample_rate: 500 kS/s}, stop: {frames: 10k}, feedback: null}
          true  | {outer: {code: convolutional, polynomials: [7, "5"]}, inner: {gamma: 0.5}}
          true  | {$schema: experiment.schema.json}
          true | {forward: {multipath: [{delay: 0}, {delay: 1.5us, gain_db: -6 dB, phase_deg: 90}]}}
          false | {forward: {multipath: [{gain_db: 1}]}}
          false | {forward: {multipath: [{delay: 0, gain: 1}]}}
          false | {forward: {multipath: [1, 0.5]}}
          true | {forward: {profile: tdl-c, delay_spread: 300ns, phase_noise_hz: 10 Hz}}
          false | {forward: {profile: eva, multipath: [{delay: 0}]}}
          false | {forward: {taps: {interval: 1ms}}}
          false | {forward: {delay: 5}}
          false | {forward: {ebn0_db: NaN}}
          false | {forward: {ebn0_db: 1, esn0_db: 1}}
          false | {forward: {medium: zmq}}
          false | {forward: {medium: radio, carrier_hz: 1 GHz, rx: {device: b, gain_db: 0}}}
          false | {forward: {medium: radio, carrier_hz: 1 GHz, tx: {device: a}, rx: {device: b, gain_db: 0}}}
          true | {forward: {medium: radio, carrier_hz: 1 GHz, tx: {device: a, gain_db: 0}, rx: {device: b, gain_db: 0}}}
          false | {forward: {quantizer: {headroom_db: 3}}}
          false | {stream: {clock: virtual, transport: udp}}
          false | {outer: {code: uncoded, length: 576}}
          false | {outer: {info_bits: 40}}
          false | {inner: {rounds: 2.5}}
          true | {inner: {rounds: 64}}
          false | {inner: {rounds: 65}}
          false | {inner: {scheme: quantized-sk}, modulation: qpsk}
          false | {sede: 1}
          false | {forward: {send: 'tcp://a:1'}}
          false | {forward: {level_db: -3}}
          false | {forward: {interference: {power_db: 3}}}
          false | {feedback: {noise_variance: 1, snr_db: 1}}
          true | {harq: {versions: next, crc_bits: 16}}
          false | {harq: {versions: []}}
          false | {harq: {versions: [4]}}
          true | {inner: {scheme: quantized-sk, rounds: 256}}
          """)
  void bothGiveTheSameVerdict(boolean valid, String yaml) throws IOException {
    assertBoth(valid, YAML.readTree(yaml));
  }

  @Test
  void theExamplesAndTheirCanonicalFormsAreValid() throws IOException {
    List<Path> examples;
    try (Stream<Path> files = Files.list(ROOT.resolve("examples"))) {
      examples = files.filter(file -> file.toString().matches(".*/(?!hosts)[^/]*\\.yaml")).toList();
    }
    assertThat(examples).isNotEmpty();
    for (Path example : examples) {
      assertThat(schema.validate(YAML.readTree(example.toFile()))).as("%s", example).isEmpty();
      assertBoth(true, Experiments.toJson(Draft.read(example).resolve(Catalog.builtIn())));
    }
  }

  @Test
  void theManualNamesEveryKey() throws IOException {
    String manual = Files.readString(ROOT.resolve("docs/experiment.md"));
    for (Entry entry : entries()) {
      if (!entry.rule().has("properties")) {
        assertThat(manual).contains(entry.path().replaceFirst(".*\\.", "") + "`");
      }
    }
  }

  private static void assertBoth(boolean valid, JsonNode document) {
    assertThat(schema.validate(document).isEmpty()).as("schema: %s", document).isEqualTo(valid);
    String refusal = null;
    try {
      Draft.of(document)
          .resolve(Catalog.builtIn().with(new Stopping(), new PluginFile("a.jar", "0")));
    } catch (BadInputException e) {
      refusal = e.getMessage();
    }
    assertThat(refusal == null).as("parser: %s: %s", document, refusal).isEqualTo(valid);
  }

  /** No built-in code has a variable length, which ideal stop signals need. */
  private record Stopping() implements FeedbackCodeProvider {
    @Override
    public String name() {
      return "stopping";
    }

    @Override
    public String description() {
      return "";
    }

    @Override
    public boolean variableLength() {
      return true;
    }

    @Override
    public FeedbackCode create(Settings settings, ChannelQuality design) {
      throw new AssertionError("Reading keys makes no code");
    }
  }

  /** The key with that value, and with whatever other keys it needs. */
  private static JsonNode document(Entry entry, Object value) {
    ObjectNode root = Json.MAPPER.createObjectNode();
    String path = entry.path();
    String section = path.substring(0, path.lastIndexOf('.') + 1);
    entry.code().forEach((key, name) -> put(root, key, name));
    if (value.toString().contains("ideal")) {
      put(root, "inner.scheme", new Stopping().name());
      put(root, "forward.esn0_db", 0);
    }
    if (path.equals("stop.block_errors")) {
      put(root, "inner.scheme", "quantized-sk");
    }
    if (path.endsWith("_hz")) {
      put(root, "stream.sample_rate", 1e10);
    }
    Map<String, Map<String, Object>> needs =
        Map.of(
            "headroom_db",
            Map.of("bits", 8),
            "power_db",
            Map.of("recording", "x"),
            "equalizer_taps",
            Map.of("sync", "pilots"),
            "level_db",
            Map.of("medium", "model"),
            "k_factor",
            Map.of("doppler_hz", 1),
            "doppler_hz",
            Map.of("k_factor", 1),
            "smoothness",
            Map.of("backoff_db", 1),
            "delay_spread",
            Map.of("profile", "tdl-a"),
            "start",
            Map.of("file", ROOT + "/examples/moving-echo.npy", "interval", "1ms"));
    needs
        .getOrDefault(path.substring(section.length()), Map.of())
        .forEach((key, needed) -> put(root, section + key, needed));
    if (value.toString().contains("zmq")) {
      put(root, section + "send", "tcp://a:1");
      put(root, section + "receive", "tcp://a:2");
    }
    if (path.matches(".*\\.(carrier_hz|lead|[tr]x\\..*)")
        || (path.endsWith("medium") && value.toString().contains("radio"))) {
      String direction = path.substring(0, path.indexOf('.') + 1);
      put(root, direction + "medium", "radio");
      put(root, direction + "carrier_hz", 1e9);
      put(root, direction + "tx", Map.of("device", "a", "gain_db", 0));
      put(root, direction + "rx", Map.of("device", "b", "gain_db", 0));
    } else if (value.toString().contains("radio")) {
      put(root, "waveform.sync", "pilots");
      put(root, "forward.medium", "zmq");
      put(root, "forward.send", "tcp://a:1");
      put(root, "forward.receive", "tcp://a:2");
    }
    if (section.endsWith("iq_imbalance.")) {
      put(root, section + "gain_db", 1);
      put(root, section + "phase_deg", 1);
    }
    put(root, path, value);
    return root;
  }

  private static void put(ObjectNode root, String path, Object value) {
    int dot = path.lastIndexOf('.');
    ObjectNode parent =
        dot < 0 ? root : root.withObject("/" + path.substring(0, dot).replace('.', '/'));
    parent.set(path.substring(dot + 1), Json.MAPPER.valueToTree(value));
  }

  private static List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    collect("", published, Map.of(), entries);
    return entries;
  }

  private static void collect(
      String prefix, JsonNode section, Map<String, String> code, List<Entry> entries) {
    for (Map.Entry<String, JsonNode> key : section.path("properties").properties()) {
      JsonNode rule = key.getValue();
      rule = rule.has("$ref") ? published.at(rule.get("$ref").asText().substring(1)) : rule;
      if (rule.has("description")) {
        entries.add(new Entry(prefix + key.getKey(), rule, code));
        if (code.isEmpty()) {
          collect(prefix + key.getKey() + ".", rule, code, entries);
        }
      }
    }
    for (JsonNode branch : section.path("allOf")) {
      for (Map.Entry<String, JsonNode> selector : branch.at("/if/properties").properties()) {
        // A medium's branch only requires keys, and has no name of its own.
        String name = selector.getValue().path("const").asText();
        collect(prefix, branch.get("then"), Map.of(prefix + selector.getKey(), name), entries);
      }
    }
  }

  private static void codeKeys(String section, CodeProvider code, List<String> keys) {
    code.keys().forEach(key -> keys.add(section + "." + key.name() + code.name()));
  }
}
