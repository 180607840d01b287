package backchannel.lab.sweep;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Build;
import backchannel.lab.text.StoredText;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * What a folder's sweep is, written once when it begins.
 *
 * @param id marks the sweep's shards and jobs, so that no other sweep takes them for its own
 */
public record Definition(String id, String startTime, List<JsonNode> experiments) {
  static Definition of(Sweep sweep) {
    return new Definition(
        UUID.randomUUID().toString(), Build.startingNow().startTime(), sweep.experiments());
  }

  /** Where a folder of shards keeps it. */
  static Path file(Path shards) {
    return shards.resolve("definition.json");
  }

  /** The definition in a folder of shards. */
  public static Definition read(Path shards) {
    Optional<Definition> stored = SweepFiles.read(file(shards), Definition.class);
    if (stored.isEmpty()) {
      StoredText.requireValid(file(shards));
      throw new BadInputException(
          file(shards)
              + " is damaged, so that sweep cannot resume; choose another folder with --out.");
    }
    return stored.get();
  }

  /** The first way in which this sweep is not the other, if there is one. */
  Optional<String> difference(List<JsonNode> other) {
    if (other.size() != experiments.size()) {
      return Optional.of("it has " + experiments.size() + " points, not " + other.size());
    }
    Optional<String> found = Optional.empty();
    for (int i = 0; i < other.size() && found.isEmpty(); i++) {
      found = difference("", experiments.get(i), asMeasuredAs(experiments.get(i), other.get(i)));
    }
    return found;
  }

  /**
   * A point whose measurement failed is stored without it, and may have it when it is tried again.
   */
  private static JsonNode asMeasuredAs(JsonNode saved, JsonNode given) {
    JsonNode design = saved.at("/inner/design");
    JsonNode copy = given.deepCopy();
    if (design.path("measure").asBoolean() && copy.at("/inner/design") instanceof ObjectNode now) {
      Stream.of("esn0_db", "noise_variance").filter(key -> !design.has(key)).forEach(now::remove);
    }
    return copy;
  }

  /** The same sweep, with what has been measured since it began. */
  Definition with(List<JsonNode> measured) {
    return new Definition(id, startTime, measured);
  }

  private static Optional<String> difference(String key, JsonNode saved, JsonNode given) {
    if (!saved.isObject() || !given.isObject()) {
      return saved.equals(given)
          ? Optional.empty()
          : Optional.of("its " + key + " is " + show(saved) + ", not " + show(given));
    }
    Set<String> names = new LinkedHashSet<>();
    saved.fieldNames().forEachRemaining(names::add);
    given.fieldNames().forEachRemaining(names::add);
    return names.stream()
        .flatMap(
            name ->
                difference(
                    key.isEmpty() ? name : key + "." + name, saved.path(name), given.path(name))
                    .stream())
        .findFirst();
  }

  private static String show(JsonNode value) {
    return value.isMissingNode() ? "unset" : Names.quote(Experiments.show(value));
  }
}
