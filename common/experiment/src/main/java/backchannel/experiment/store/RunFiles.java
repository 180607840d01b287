package backchannel.experiment.store;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.LatencyRow;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.TimelineRow;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a run's folder: the timeline as it grows, and the rest at the end. */
public final class RunFiles {
  private final Path folder;
  private final Path timelinePath;
  private final Csv timeline;
  private @Nullable IOException timelineFault;

  /** Starts the timeline, which also claims the folder against another run. */
  public RunFiles(Path folder) {
    this.folder = folder;
    timelinePath = folder.resolve("timeline.csv");
    try {
      timeline =
          new Csv(
              Files.newBufferedWriter(timelinePath, StandardOpenOption.CREATE_NEW),
              columns(TimelineRow.class));
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot write " + timelinePath + ": " + Failures.reason(e) + ".", e);
    }
  }

  /** Adds a row. A disk that is full does not stop the run; {@link #finish} reports it. */
  public void add(TimelineRow row) {
    try {
      if (timelineFault == null) {
        timeline.row(cells(row));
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
              columns(LatencyRow.class),
              outcome.latencies().stream().map(RunFiles::cells).toList()));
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

  private static List<String> columns(Class<? extends Record> row) {
    return Json.MAPPER
        .getSerializationConfig()
        .introspect(Json.MAPPER.constructType(row))
        .findProperties()
        .stream()
        .map(BeanPropertyDefinition::getName)
        .toList();
  }

  private static List<String> cells(Record row) {
    return Json.MAPPER.valueToTree(row).valueStream().map(cell -> cell.asText("")).toList();
  }
}
