package backchannel.experiment.store;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Outcome;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a run's folder: the timeline as it grows, and the rest at the end. */
public final class RunFiles {
  private static final List<String> LATENCY_COLUMNS = List.of("percentile", "loop_us", "frame_us");

  private final Path folder;
  private final Path timelinePath;
  private final Writer timeline;
  private @Nullable IOException timelineFault;

  /** Starts the timeline, which also claims the folder against another run. */
  public RunFiles(Path folder) {
    this.folder = folder;
    timelinePath = folder.resolve("timeline.csv");
    try {
      timeline = Files.newBufferedWriter(timelinePath, StandardOpenOption.CREATE_NEW);
      timeline.write(TimelineCsv.HEADER + "\n");
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot write " + timelinePath + ": " + Failures.reason(e) + ".", e);
    }
  }

  /**
   * Adds a {@linkplain TimelineCsv#line line} to the timeline. A disk that is full does not stop
   * the run; {@link #finish} reports it.
   */
  public void add(String line) {
    try {
      if (timelineFault == null) {
        timeline.write(line + "\n");
        timeline.flush();
      }
    } catch (IOException e) {
      timelineFault = e;
    }
  }

  /** Writes the result and the latencies. */
  public void finish(Outcome outcome) {
    closeTimeline();
    ResultFolder.write(folder.resolve("result.json"), Json.pretty(outcome.result()) + "\n");
    if (!outcome.latencies().isEmpty()) {
      ResultFolder.write(
          folder.resolve("latency.csv"),
          Csv.format(
              LATENCY_COLUMNS,
              outcome.latencies().stream()
                  .map(row -> cells(Json.MAPPER.valueToTree(row), LATENCY_COLUMNS))
                  .toList()));
    }
    if (timelineFault != null) {
      throw new RunFailedException(
          "Cannot write all of " + timelinePath + ": " + Failures.reason(timelineFault) + ".",
          timelineFault);
    }
  }

  /** Gives up the claim on the folder. */
  public void discard() {
    closeTimeline();
    timelinePath.toFile().delete();
  }

  private void closeTimeline() {
    try {
      timeline.close();
    } catch (IOException e) {
      timelineFault = e;
    }
  }

  private static List<String> cells(JsonNode row, List<String> columns) {
    return columns.stream().map(column -> row.path(column).asText("")).toList();
  }
}
