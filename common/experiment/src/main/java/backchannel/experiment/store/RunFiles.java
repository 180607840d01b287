package backchannel.experiment.store;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.TimelineRow;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a run's folder: the timeline as it grows, and the rest at the end. */
public final class RunFiles {
  /** The columns that releases have had, whose order stays. Any other count follows them. */
  private static final String TIMELINE_START =
      "time_s frames frame_errors bit_errors frames_disturbed frames_dropped slots_sent sent_late feedback_late feedback_lost forward_lost snr_measured_db loop_p50_us loop_p99_us loop_max_us frame_p50_us frame_p99_us frame_max_us disturbed_frame_errors frames_late slots_resent undetected_errors nacks nacks_misread acks acks_misread forward_values_limited feedback_values_limited traffic_offered traffic_delivered traffic_lost traffic_dropped traffic_bytes_offered traffic_bytes_delivered traffic_delay_mean_us traffic_delay_max_us";

  private static final List<String> TIMELINE_COLUMNS =
      Stream.concat(
              Stream.of(TIMELINE_START.split(" ")), Count.published().stream().map(Count::column))
          .distinct()
          .toList();
  private static final List<String> LATENCY_COLUMNS = List.of("percentile", "loop_us", "frame_us");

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
              TIMELINE_COLUMNS);
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot write " + timelinePath + ": " + Failures.reason(e) + ".", e);
    }
  }

  /** Adds a row. A disk that is full does not stop the run; {@link #finish} reports it. */
  public void add(TimelineRow row) {
    try {
      if (timelineFault == null) {
        ObjectNode fields = Json.MAPPER.valueToTree(row);
        Count.published().forEach(count -> fields.put(count.column(), row.counts().get(count)));
        fields
            .path("traffic")
            .properties()
            .forEach(field -> fields.set("traffic_" + field.getKey(), field.getValue()));
        timeline.row(cells(fields, TIMELINE_COLUMNS));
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
