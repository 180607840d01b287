package backchannel.experiment.keys;

import backchannel.coding.catalog.Catalog;
import backchannel.experiment.Declaration;
import backchannel.experiment.Experiment;
import backchannel.experiment.document.Documents;
import backchannel.experiment.document.Json;
import backchannel.experiment.document.Node;
import backchannel.experiment.document.Section;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator.Feature;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.UncheckedIOException;

/** Experiments in their canonical form, which holds all that is needed to repeat a run. */
public final class Experiments {
  private Experiments() {}

  /** The defaults with these overrides, each {@code key=value}, and only the built-in codes. */
  public static Experiment of(String... settings) {
    Draft draft = Draft.empty();
    for (String setting : settings) {
      draft = draft.set(setting);
    }
    return draft.resolve(Catalog.builtIn());
  }

  /** Every key in one spelling, with the defaults filled in and a code's files embedded. */
  public static JsonNode toJson(Experiment experiment) {
    return ExperimentWriter.write(experiment, Json.MAPPER.createObjectNode());
  }

  /**
   * A dotted key's value in that form, which leaves out empty lists. A file is its name, and a key
   * that is unset or not in force is null.
   */
  public static JsonNode valueIn(JsonNode experiment, String key) {
    JsonNode value = experiment.at("/" + key.replace('.', '/'));
    if (!value.isMissingNode()) {
      return value.has("name") ? value.get("name") : value;
    }
    Declaration declared = Declaration.ALL.get(key);
    return declared != null && declared.kind() == Declaration.Kind.SECTION && declared.isList()
        ? Json.MAPPER.createArrayNode()
        : NullNode.getInstance();
  }

  /** Such a value as people are shown it. */
  public static String show(JsonNode value) {
    return value.isNull() ? "none" : value.isValueNode() ? value.asText() : value.toString();
  }

  /** The text of an experiment file with these keys. */
  public static String toYaml(JsonNode keys) {
    return Yaml.write(keys);
  }

  /**
   * Reads what {@link #toJson} wrote, from a source that is not trusted. It opens no file, and
   * finds codes only by their names in the catalog. An empty stop stays empty, and a plug-in must
   * be the same build as the source has.
   */
  public static Experiment fromPeer(JsonNode json, Catalog catalog) {
    Node document = Documents.of(json, "The experiment received");
    Experiment experiment =
        new ExperimentReader(document, catalog, NamedFiles.none(), Experiment.Stop.NEVER).read();
    Section root = Section.root(document);
    CodeKeys.requireSameBuild(root.section("outer"), experiment.outer().provider());
    CodeKeys.requireSameBuild(root.section("inner"), experiment.inner().provider());
    return experiment;
  }

  /** Apart, so that a process that writes no YAML loads none of its classes. */
  private static final class Yaml {
    static String write(JsonNode json) {
      try {
        return YAMLMapper.builder()
            .disable(Feature.WRITE_DOC_START_MARKER, Feature.SPLIT_LINES)
            .enable(Feature.MINIMIZE_QUOTES, Feature.ALWAYS_QUOTE_NUMBERS_AS_STRINGS)
            .build()
            .writeValueAsString(json);
      } catch (JsonProcessingException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
