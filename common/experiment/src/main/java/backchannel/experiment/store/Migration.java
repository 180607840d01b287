package backchannel.experiment.store;

import static java.util.Map.entry;

import backchannel.coding.catalog.Catalog;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Declaration;
import backchannel.experiment.Experiment;
import backchannel.experiment.Values;
import backchannel.experiment.document.Json;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Changes the JSON that an earlier release stored into today's, as it is loaded. Nothing else knows
 * of old formats. What is damaged is left for the loader to refuse.
 */
public final class Migration {
  /** Where formats 1 and 2 had the counts of a tally that were not at its top. */
  private static final Map<Count, String> NESTED_COUNTS =
      Map.ofEntries(
          entry(Count.SIGNAL, "/energy/signal"),
          entry(Count.DISTORTION, "/energy/distortion"),
          entry(Count.UNDISTURBED_SIGNAL, "/undisturbed/signal"),
          entry(Count.UNDISTURBED_DISTORTION, "/undisturbed/distortion"),
          entry(Count.CHECKED_SIGNAL, "/calibration/signal"),
          entry(Count.CHECKED_DISTORTION, "/calibration/distortion"),
          entry(Count.ECHO_POWER, "/echo_power/sum"),
          entry(Count.ECHO_POWER_SLOTS, "/echo_power/count"),
          entry(Count.FORWARD_SNR, "/forward_snr/sum"),
          entry(Count.FORWARD_SNR_SLOTS, "/forward_snr/count"),
          entry(Count.FEEDBACK_SNR, "/feedback_snr/sum"),
          entry(Count.FEEDBACK_SNR_SLOTS, "/feedback_snr/count"),
          entry(Count.ITERATIONS, "/iterations/sum"),
          entry(Count.FRAMES_ITERATED, "/iterations/count"));

  private static final List<String> CLUSTER_SUMS =
      List.of(
          "count bad errors trials most_errors error_squares products trial_squares".split(" "));

  private static final String FADES_UNKNOWN =
      "The intervals assume independent frames, and are too narrow here: one fade takes many frames, and these were counted by a release that did not tell the fades apart.";

  private Migration() {}

  /** Gives each key that a stored experiment lacks the value that it ran with. */
  public static void experiment(JsonNode stored) {
    if (stored.path("stream").isObject()) {
      addKeys(Experiment.class, stored);
      if (stored.path("outer") instanceof ObjectNode outer) {
        StoredMatrix.confirmGenerator(outer);
      }
      boolean ownSlot = stored.at("/harq/transmissions").asInt() > 1;
      boolean pilots = stored.at("/waveform/sync").asText().equals("pilots");
      // With radios it is left out until the loop has been measured.
      if (stored.findValue("carrier_hz") == null) {
        ((ObjectNode) stored.get("stream"))
            .putIfAbsent("slot_symbols", IntNode.valueOf(ownSlot ? 1 : pilots ? 768 : 256));
      }
    }
  }

  private static void addKeys(Class<?> record, JsonNode section) {
    if (section.isArray()) {
      section.forEach(item -> addKeys(record, item));
    }
    if (!(section instanceof ObjectNode json) || record == Experiment.Stop.class) {
      return;
    }
    for (Declaration key : Declaration.partsOf(record)) {
      if (!key.inForce(name -> json.path(name).asText())) {
        continue;
      }
      switch (key.kind()) {
        case VALUE -> {
          Object value = key.byDefault();
          if (value != null
              && key.takes().notOnBlocks().isEmpty()
              && key.rivals().stream().noneMatch(json::has)) {
            json.putIfAbsent(key.name(), Values.write(key, value));
          }
        }
        case SECTION -> {
          if (!key.isList() && !key.takes().optional()) {
            json.putIfAbsent(key.name(), json.objectNode());
          }
          addKeys(key.type(), json.path(key.name()));
        }
        case INLINE -> addKeys(key.type(), json);
        case CODE -> addKeysOfCode(json.path(key.name()).asText(), json);
        case CODE_KEYS, NO_KEY -> {}
      }
    }
  }

  private static void addKeysOfCode(String name, ObjectNode json) {
    Catalog codes = Catalog.builtIn();
    Stream.concat(codes.outer(name).stream(), codes.inner(name).stream())
        .flatMap(code -> code.keys().stream())
        .filter(key -> !json.has(key.name()) && key.defaultValue().isPresent())
        .forEach(key -> json.set(key.name(), Json.MAPPER.valueToTree(key.defaultValue().get())));
  }

  /** The content of result.json, or a point of sweep.json. */
  public static void result(JsonNode stored) {
    experiment(stored.path("experiment"));
    stored.path("processes").forEach(Migration::process);
    stored.at("/tuning/settings").forEach(Migration::measurements);
    measurements(stored);
    boolean bpsk = stored.at("/experiment/modulation").asText().equals("bpsk");
    double bitsPerSample = stored.path("bits_per_sample").asDouble();
    stored.at("/tuning/settings").forEach(setting -> rho(setting, bpsk, bitsPerSample));
    rho(stored, bpsk, bitsPerSample);
    JsonNode blockBits = stored.at("/experiment/inner/bits");
    stored.at("/tuning/settings").forEach(setting -> blockErrors(setting, blockBits));
    blockErrors(stored, blockBits);
    if (stored.path("throughput") instanceof ObjectNode rates
        && rates.hasNonNull("info_bits_per_s")) {
      double right = 1 - stored.path("frame_errors").asDouble() / stored.path("frames").asDouble();
      rates.putIfAbsent(
          "goodput_bits_per_s",
          Json.MAPPER.valueToTree(Json.finite(right * rates.get("info_bits_per_s").asDouble())));
    }
    if (stored.path("slots") instanceof ObjectNode slots && !slots.has("header")) {
      slots.put("header", "none");
    }
    if (stored.path("file") instanceof ObjectNode file && !file.has("acknowledgements")) {
      file.put("acknowledgements", Result.CONTROL_CHANNEL);
    }
    for (Count count : Count.published()) {
      if (stored.at(JsonPointer.compile(count.pointer()).head()) instanceof ObjectNode section) {
        section.putIfAbsent(count.field(), IntNode.valueOf(0));
      }
    }
  }

  /** The first release metered nothing, and took the gain from the nominal power. */
  private static void measurements(JsonNode counts) {
    if (counts instanceof ObjectNode json && !json.hasNonNull("measured")) {
      json.putObject("measured");
      json.putObject("outer");
      if (json.path("inner") instanceof ObjectNode inner && inner.hasNonNull("snr_measured")) {
        double gain =
            inner.get("snr_measured").asDouble() / inner.path("snr_repetition").asDouble();
        inner.put("gain_db", Json.finite(Decibels.toDb(gain)));
      }
    }
  }

  /** The measured Es/N0 counts a slot's silence, which ρ does not. */
  private static void rho(JsonNode counts, boolean bpsk, double bitsPerSample) {
    if (!(counts instanceof ObjectNode json) || json.has("rho_db")) {
      return;
    }
    double rhoDb = json.path("esn0_db").asDouble(Double.NaN) + Decibels.toDb(bpsk ? 2 : 1);
    json.put("rho_db", Json.finite(rhoDb));
    if (json.path("measured") instanceof ObjectNode measured) {
      double nominalDb = json.path("ebn0_db").asDouble(Double.NaN) + Decibels.toDb(bitsPerSample);
      double excessDb = measured.path("esn0_db").asDouble(Double.NaN) - nominalDb;
      measured.put("rho_db", Json.finite(rhoDb + excessDb));
    }
  }

  /** Which blocks failed together was not kept, so only a count of none has an interval. */
  private static void blockErrors(JsonNode counts, JsonNode blockBits) {
    if (counts.path("inner") instanceof ObjectNode inner
        && inner.path("blocks").asLong() > 0
        && inner.hasNonNull("block_errors")
        && !inner.has("block_error_rate")) {
      double errors = inner.get("block_errors").asDouble();
      inner.put("block_error_rate", errors / inner.get("blocks").asDouble());
      if (errors == 0 && counts.path("frame_errors").asLong() == 0) {
        inner.set("block_error_interval", counts.get("fer_interval"));
      }
      inner.set("block_bits", blockBits.isInt() ? blockBits : null);
    }
  }

  private static void process(JsonNode stored) {
    if (stored instanceof ObjectNode process && !process.hasNonNull("version")) {
      process.put("version", "0.1.0").putNull("commit").putNull("priority");
    }
  }

  /** A file under a sweep's shards/, given the experiments of that sweep's points. */
  public static void sweepFile(JsonNode stored, List<JsonNode> experiments) {
    stored.path("experiments").forEach(Migration::experiment);
    stored.findValues("process").forEach(Migration::process);
    if (stored.path("format").asInt() < 3) {
      stored.findValues("tally").forEach(Migration::tally);
    }
    stored.findValues("tally").forEach(tally -> addFades(tally, "block_errors_by_fade"));
    stored.findParents("error_limit").forEach(Migration::errorLimit);
    if (stored.path("shards") instanceof ArrayNode shards) {
      JsonNode points = Json.MAPPER.createArrayNode().addAll(experiments);
      shards.removeIf(shard -> lacksFades(shard, points.path(shard.path("point").asInt())));
      ((ObjectNode) stored).putIfAbsent("failures", shards.arrayNode());
    }
    for (int i = 0; i < experiments.size(); i++) {
      if (stored.path("points").path(i) instanceof ObjectNode count && !count.has("warnings")) {
        point(count, experiments.get(i));
      }
    }
  }

  /** Its counts were nested by subject. Those that format 1 lacks start from nothing. */
  private static void tally(JsonNode stored) {
    if (stored instanceof ObjectNode tally) {
      ObjectNode sums = tally.deepCopy();
      Stream.of("calibration", "harq", "inner")
          .forEach(part -> tally.path(part).forEachEntry(sums::putIfAbsent));
      NESTED_COUNTS.forEach(
          (count, pointer) -> sums.put(count.field(), tally.at(pointer).asDouble()));
      for (JsonNode round : tally.at("/inner/round_powers")) {
        sums.withArrayProperty(Count.ROUND_POWER.field()).add(round.path("sum"));
        sums.withArrayProperty(Count.ROUND_SLOTS.field()).add(round.path("count"));
      }
      tally.set("sums", sums);
      addFades(tally, "frame_errors_by_fade");
      addFades(tally, "bit_errors_by_fade");
    }
  }

  private static void addFades(JsonNode stored, String field) {
    if (stored instanceof ObjectNode tally && !tally.has(field)) {
      ObjectNode none = tally.putObject(field);
      CLUSTER_SUMS.forEach(sum -> none.put(sum, 0));
    }
  }

  /** That of a shard, a batch or a failure was of frame errors alone. */
  private static void errorLimit(JsonNode stored) {
    if (stored instanceof ObjectNode holder
        && holder.has("point")
        && holder.get("error_limit").isNumber()) {
      long frames = holder.get("error_limit").asLong();
      holder.putObject("error_limit").put("frames", frames).put("blocks", Long.MAX_VALUE);
    }
  }

  private static void point(ObjectNode count, JsonNode experiment) {
    ArrayNode warnings = count.putArray("warnings");
    if (count.path("waiting") instanceof ArrayNode shards) {
      shards.removeIf(shard -> lacksFades(shard, experiment));
    }
    if (lacksFades(count, experiment) && experiment.path("stop").has("frame_errors")) {
      // It stopped inside its first bad fade, so it starts again.
      count.put("shards_counted", 0).putNull("process").putArray("builds");
      tally(count.putObject("tally"));
      addFades(count.path("tally"), "block_errors_by_fade");
    } else if (lacksFades(count, experiment)) {
      warnings.add(FADES_UNKNOWN);
    }
  }

  /**
   * Whether it has frames that met fades and are in none. Such a shard is dropped, to run again.
   */
  private static boolean lacksFades(JsonNode counted, JsonNode experiment) {
    boolean usesFeedback =
        experiment.at("/inner/rounds").asInt() > 1
            && !experiment.at("/inner/scheme").asText().equals("repetition");
    return (experiment.path("forward").has("fading")
            || (usesFeedback && experiment.path("feedback").has("fading")))
        && counted.at("/tally/frame_errors_by_fade/trials").asLong()
            < counted.at("/tally/sums/frames").asLong();
  }
}
