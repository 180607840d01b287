package backchannel.experiment.keys;

import backchannel.coding.CodeProvider;
import backchannel.coding.Key;
import backchannel.coding.Settings;
import backchannel.coding.TextFile;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.catalog.PluginJar;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.Impairments;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Writes the canonical form. A key that is not in force is left out. */
final class ExperimentWriter {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private ExperimentWriter() {}

  static ObjectNode write(Experiment experiment) {
    ObjectNode root = NODES.objectNode();
    put(root, "seed", experiment.seed());

    Experiment.Outer outer = experiment.outer();
    settings(
        root.putObject("outer").put("code", outer.provider().name()),
        outer.provider(),
        outer.settings());
    root.put("modulation", experiment.modulation().label());
    inner(root.putObject("inner"), experiment.inner());

    ObjectNode forward = root.putObject("forward");
    put(forward, "ebn0_db", experiment.forward().ebn0Db());
    put(forward, "esn0_db", experiment.forward().esn0Db());
    direction(forward, experiment.forward().direction());

    ObjectNode feedback = root.putObject("feedback");
    put(feedback, "noise_variance", experiment.feedback().noiseVariance());
    put(feedback, "snr_db", experiment.feedback().snrDb());
    direction(feedback, experiment.feedback().direction());

    root.putObject("stream")
        .put("clock", word(experiment.stream().clock()))
        .put("sample_rate", experiment.stream().sampleRate())
        .put("margin", duration(experiment.stream().marginNanos()))
        .put("transport", word(experiment.stream().transport()));
    root.putObject("waveform")
        .put("sync", word(experiment.waveform().sync()))
        .put("samples_per_symbol", experiment.waveform().samplesPerSymbol());

    ObjectNode stop = root.putObject("stop");
    put(stop, "frames", experiment.stop().frames());
    put(stop, "frame_errors", experiment.stop().frameErrors());
    Long durationNanos = experiment.stop().durationNanos();
    put(stop, "duration", durationNanos == null ? null : duration(durationNanos));
    return root;
  }

  private static void inner(ObjectNode json, Experiment.Inner inner) {
    json.put("scheme", inner.provider().name()).put("rounds", inner.rounds());
    settings(json, inner.provider(), inner.settings());
    ObjectNode design = json.putObject("design");
    put(design, "esn0_db", inner.designEsn0Db());
    put(design, "noise_variance", inner.designNoiseVariance());
  }

  private static void settings(ObjectNode json, CodeProvider code, Settings settings) {
    Catalog.jar(code).ifPresent(jar -> json.put(PluginJar.CHECKSUM_KEY, jar.checksum()));
    for (Key<?> key : code.keys()) {
      if (settings.has(key)) {
        Object value = settings.get(key);
        boolean number = key.kind() == Key.Kind.NUMBER_OR_CHOICE && !key.choices().contains(value);
        put(json, key.name(), number ? Double.valueOf(value.toString()) : value);
      }
    }
  }

  private static void direction(ObjectNode json, Direction direction) {
    json.put("delay", duration(direction.delayNanos()))
        .put("jitter", duration(direction.jitterNanos()))
        .put("loss", direction.loss());
    impairments(json, direction.impairments());
    Direction.Zmq zmq = direction.zmq();
    json.put("medium", zmq == null ? "model" : "zmq");
    if (zmq != null) {
      json.put("send", zmq.send()).put("receive", zmq.receive());
    }
  }

  private static void impairments(ObjectNode json, Impairments all) {
    json.put("gain_db", all.gainDb())
        .put("phase_deg", all.phaseDeg())
        .put("frequency_offset_hz", all.frequencyOffsetHz())
        .put("clock_offset_ppm", all.clockOffsetPpm());
    put(json, "dc_offset_db", all.dcOffsetDb());
    if (all.iqImbalance() != null) {
      json.putObject("iq_imbalance")
          .put("gain_db", all.iqImbalance().gainDb())
          .put("phase_deg", all.iqImbalance().phaseDeg());
    }
    if (all.fading() != null) {
      json.putObject("fading")
          .put("k_factor", all.fading().kFactor())
          .put("doppler_hz", all.fading().dopplerHz());
    }
    if (all.quantizer() != null) {
      json.putObject("quantizer")
          .put("bits", all.quantizer().bits())
          .put("headroom_db", all.quantizer().headroomDb());
    }
    if (all.interference() != null) {
      json.putObject("interference")
          .put("recording", all.interference().recording())
          .put("power_db", all.interference().powerDb());
    }
  }

  private static void put(ObjectNode json, String key, @Nullable Object value) {
    if (value != null) {
      json.set(key, node(value));
    }
  }

  private static JsonNode node(Object value) {
    if (value instanceof List<?> list) {
      ArrayNode array = NODES.arrayNode();
      list.forEach(item -> array.add(node(item)));
      return array;
    }
    if (value instanceof TextFile file) {
      ObjectNode json = NODES.objectNode();
      EmbeddedFile.write(file, json);
      return json;
    }
    if (value instanceof Double number) {
      return NODES.numberNode(number);
    }
    if (value instanceof Number whole) {
      // The type that a parser would choose, so that a saved tree equals a fresh one.
      return whole.longValue() == whole.intValue()
          ? NODES.numberNode(whole.intValue())
          : NODES.numberNode(whole.longValue());
    }
    return value instanceof Boolean flag
        ? NODES.booleanNode(flag)
        : NODES.textNode(value.toString());
  }

  /** In the largest unit that leaves a whole number. */
  private static String duration(long nanos) {
    List<String> units = List.of("ns", "us", "ms", "s");
    long count = nanos;
    int unit = 0;
    while (unit < units.size() - 1 && count % 1000 == 0) {
      count /= 1000;
      unit++;
    }
    return count + units.get(unit);
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
