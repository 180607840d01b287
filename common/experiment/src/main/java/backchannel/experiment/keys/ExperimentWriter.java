package backchannel.experiment.keys;

import backchannel.coding.CodeProvider;
import backchannel.coding.InputFile;
import backchannel.coding.Key;
import backchannel.coding.Settings;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.catalog.PluginFile;
import backchannel.coding.modulation.Modulation;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.Harq;
import backchannel.experiment.Impairments;
import backchannel.experiment.document.Json;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Writes the canonical form. A key that is not in force is left out. */
final class ExperimentWriter {
  /** It leaves out a record's null fields. */
  private static final ObjectMapper MAPPER =
      Json.MAPPER.copy().setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);

  private ExperimentWriter() {}

  static ObjectNode write(Experiment experiment) {
    ObjectNode root = MAPPER.createObjectNode();
    put(root, "seed", experiment.seed());

    Experiment.Outer outer = experiment.outer();
    settings(
        root.putObject("outer").put("code", outer.provider().name()),
        outer.provider(),
        outer.settings());
    Modulation modulation = experiment.modulation();
    put(root, "modulation", modulation == null ? null : modulation.label());
    inner(root.putObject("inner"), experiment.inner());

    harq(root.putObject("harq"), experiment.harq());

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
        .put("transport", word(experiment.stream().transport()))
        .put("schedule", word(experiment.stream().schedule()));
    waveform(root.putObject("waveform"), experiment.waveform());
    ObjectNode stop = root.putObject("stop");
    put(stop, "frames", experiment.stop().frames());
    put(stop, "frame_errors", experiment.stop().frameErrors());
    Long durationNanos = experiment.stop().durationNanos();
    put(stop, "duration", durationNanos == null ? null : duration(durationNanos));
    return root;
  }

  private static void inner(ObjectNode json, Experiment.Inner inner) {
    json.put("scheme", inner.provider().name());
    put(json, "rounds", inner.rounds());
    settings(json, inner.provider(), inner.settings());
    ObjectNode design = json.putObject("design");
    put(design, "esn0_db", inner.design().esn0Db());
    put(design, "noise_variance", inner.design().noiseVariance());
    if (inner.design().measure()) {
      design.put("measure", true);
    }
  }

  private static void waveform(ObjectNode json, Experiment.Shape shape) {
    json.put("sync", word(shape.sync())).put("samples_per_symbol", shape.samplesPerSymbol());
    put(json, "equalizer_taps", shape.equalizerTaps() == 0 ? null : shape.equalizerTaps());
  }

  private static void harq(ObjectNode json, Harq harq) {
    json.put("transmissions", harq.transmissions());
    if (harq.on()) {
      json.put("combining", word(harq.combining()));
      if (harq.combining() == Harq.Combining.INCREMENTAL) {
        put(json, "versions", harq.versions().isEmpty() ? HarqReader.NEXT : harq.versions());
      }
      json.put("crc_bits", harq.crcBits()).put("ack_symbols", harq.ackSymbols());
    }
  }

  private static void settings(ObjectNode json, CodeProvider code, Settings settings) {
    Catalog.source(code).ifPresent(jar -> json.put(PluginFile.CHECKSUM_KEY, jar.checksum()));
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
    json.setAll(MAPPER.<ObjectNode>valueToTree(direction.impairments()));
    for (Impairments.Echo path : direction.impairments().multipath()) {
      json.withArrayProperty("multipath")
          .addObject()
          .put("delay", duration(path.delayNanos()))
          .put("gain_db", path.gainDb())
          .put("phase_deg", path.phaseDeg());
    }
    Direction.Zmq zmq = direction.zmq();
    json.put("medium", zmq == null ? "model" : "zmq");
    if (zmq != null) {
      json.put("send", zmq.send()).put("receive", zmq.receive());
      put(json, "level_db", zmq.levelDb() == 0 ? null : zmq.levelDb());
    }
  }

  private static void put(ObjectNode json, String key, @Nullable Object value) {
    if (value instanceof InputFile file) {
      EmbeddedFile.write(file, json.putObject(key));
    } else if (value instanceof Long whole && whole == whole.intValue()) {
      // The type that a parser would choose, so that a saved tree equals a fresh one.
      json.put(key, whole.intValue());
    } else if (value != null) {
      json.set(key, MAPPER.valueToTree(value));
    }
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
