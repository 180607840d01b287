package backchannel.lab.report;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.result.Result;
import backchannel.experiment.store.Migration;
import backchannel.lab.text.StoredText;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The folder of a run or a sweep.
 *
 * @param name what the page calls it
 * @param varied the keys that a sweep varied
 * @param failed the points of a sweep that failed, each with its {@code values} and {@code error}
 * @param warnings those of a sweep as a whole
 */
record SavedResults(
    Path folder,
    String name,
    boolean isSweep,
    List<String> varied,
    List<Result> results,
    List<JsonNode> failed,
    List<String> warnings) {
  static final String RUN_FILE = "result.json";
  static final String SWEEP_FILE = "sweep.json";

  /** Without these a result would read as zeros, or not at all. */
  private static final List<String> REQUIRED =
      List.of(
          "/status",
          "/environment/version",
          "/experiment",
          "/frames",
          "/frame_errors",
          "/bits_per_sample",
          "/shannon_ebn0_db",
          "/inner",
          "/slots",
          "/throughput",
          "/latency_us/loop",
          "/latency_us/frame",
          "/processes",
          "/warnings");

  /** Its results, with a run of several settings taken apart into one for each. */
  List<Result> points() {
    return results.stream()
        .flatMap(
            run ->
                run.mixedSettings().isEmpty()
                    ? Stream.of(run)
                    : run.mixedSettings().stream().map(setting -> setting.within(run)))
        .toList();
  }

  static SavedResults read(Path folder, String name) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException("There is no folder " + folder + ".");
    }
    boolean isSweep = Files.exists(folder.resolve(SWEEP_FILE));
    Path file = folder.resolve(isSweep ? SWEEP_FILE : RUN_FILE);
    if (Files.notExists(file)) {
      throw new BadInputException(
          "The folder " + folder + " holds no " + RUN_FILE + " or " + SWEEP_FILE + ".");
    }
    try (InputStream in = Files.newInputStream(file)) {
      JsonNode json = Json.MAPPER.readTree(in);
      checkFormat(file, json);
      List<String> varied = new ArrayList<>();
      json.path("varied").forEach(key -> varied.add(key.asText()));
      List<Result> results = new ArrayList<>();
      if (isSweep) {
        require(file, json, "/points");
      }
      for (JsonNode result : isSweep ? json.path("points") : List.of(json)) {
        REQUIRED.forEach(pointer -> require(file, result, pointer));
        if (!result.hasNonNull("tuning")) {
          require(file, result, "/ebn0_db");
          require(file, result, "/esn0_db");
        }
        Migration.result(result);
        results.add(Json.MAPPER.treeToValue(result, Result.class));
      }
      List<String> warnings =
          isSweep ? json.path("warnings").valueStream().map(JsonNode::asText).toList() : List.of();
      List<JsonNode> failed = json.path("failed").valueStream().toList();
      return new SavedResults(folder, name, isSweep, varied, results, failed, warnings);
    } catch (JacksonException e) {
      StoredText.requireValid(file);
      throw new BadInputException(file + " is damaged: it is not the JSON of a result.", e);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + file + ": " + Failures.reason(e) + ".", e);
    }
  }

  private static void checkFormat(Path file, JsonNode json) {
    require(file, json, "/format");
    if (json.path("format").asInt() != Result.FORMAT) {
      throw new BadInputException(
          file
              + " has format "
              + json.path("format")
              + ", and this version reads only format "
              + Result.FORMAT
              + ".");
    }
  }

  private static void require(Path file, JsonNode json, String pointer) {
    if (json.at(pointer).isMissingNode() || json.at(pointer).isNull()) {
      throw new BadInputException(
          file + " is damaged: it lacks " + pointer.substring(1).replace('/', '.') + ".");
    }
  }

  /** Whether that key has more than one value among its results. */
  boolean changes(String key) {
    return results().stream().map(one -> ExperimentKeys.value(one, key)).distinct().count() > 1;
  }
}
