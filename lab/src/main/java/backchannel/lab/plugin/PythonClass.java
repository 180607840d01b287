package backchannel.lab.plugin;

import backchannel.coding.ChannelQuality;
import backchannel.coding.CodeProvider;
import backchannel.coding.Key;
import backchannel.coding.Settings;
import backchannel.coding.catalog.ForeignFault;
import backchannel.experiment.document.Json;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A plug-in's class in Python, as the base of its provider. */
class PythonClass implements CodeProvider {
  private final Workers workers;
  private final Listed listed;

  /** A sweep makes a code again for each shard, and making one may load its weights. */
  private final Map<JsonNode, Instance> instances = new ConcurrentHashMap<>();

  /** A code as a worker lists it. Each key has its default. */
  record Listed(
      String name,
      boolean outer,
      boolean variableLength,
      String description,
      String file,
      ObjectNode keys) {}

  /** The class with its arguments, and what the object that they make says of itself. */
  static final class Instance {
    private final Workers workers;
    private final ObjectNode arguments;
    private final JsonNode facts;
    private @Nullable List<String> warnings;

    private Instance(Workers workers, ObjectNode arguments) {
      this.workers = workers;
      this.arguments = arguments;
      facts = workers.any().ask(Worker.Request.DESCRIBE, 0, arguments);
    }

    JsonNode facts() {
      return facts;
    }

    /** Those of a probe for dependence on the batch. A fault in it ends no run. */
    synchronized List<String> warnings() {
      if (warnings == null) {
        try {
          JsonNode said = workers.prober().ask(Worker.Request.PROBE, 0, arguments);
          warnings = said.valueStream().map(JsonNode::asText).toList();
        } catch (ForeignFault e) {
          warnings =
              List.of(
                  "The %s code could not be tested for dependence on its batch: it %s."
                      .formatted(arguments.has("channel") ? "inner" : "outer", e.getMessage()));
        }
      }
      return warnings;
    }

    /** An encoder or decoder of it, in that side's worker. */
    Remote open(Workers.Side side, int blocks) {
      return new Remote(
          workers.of(side), arguments.deepCopy().put("blocks", blocks).put("side", side.name()));
    }
  }

  /** An object in a worker. */
  static final class Remote {
    final Worker worker;
    final int number;

    private Remote(Worker worker, JsonNode specification) {
      this.worker = worker;
      number = worker.open(this, specification);
    }
  }

  PythonClass(Workers workers, Listed listed) {
    this.workers = workers;
    this.listed = listed;
  }

  @Override
  public final String name() {
    return listed.name;
  }

  /**
   * All its decoders are in one worker, and a coder that another thread made would start a second.
   */
  @Override
  public boolean sequential() {
    return true;
  }

  @Override
  public final String description() {
    return listed.description;
  }

  @Override
  public final List<Key<?>> keys() {
    return listed
        .keys
        .propertyStream()
        .<Key<?>>map(entry -> key(entry.getKey(), entry.getValue()))
        .toList();
  }

  private static Key<?> key(String name, JsonNode value) {
    if (value.isBoolean()) {
      return Key.flag(name, value.booleanValue(), "A flag");
    }
    if (value.isInt()) {
      return Key.integer(
          name, value.intValue(), Integer.MIN_VALUE, Integer.MAX_VALUE, "A whole number");
    }
    return value.isNumber()
        ? Key.number(name, value.doubleValue(), -Double.MAX_VALUE, Double.MAX_VALUE, "A number")
        : Key.text(name, value.asText(), "A word");
  }

  /** An outer code has no channel. */
  final Instance instance(Settings settings, @Nullable ChannelQuality channel) {
    ObjectNode arguments = Json.MAPPER.createObjectNode().put("name", name());
    ObjectNode keys = arguments.putObject("keys");
    keys().forEach(key -> keys.set(key.name(), Json.MAPPER.valueToTree(settings.get(key))));
    if (channel != null) {
      arguments.putArray("channel").add(channel.rho()).add(channel.sigma2());
    }
    return instances.computeIfAbsent(arguments, unused -> new Instance(workers, arguments));
  }
}
