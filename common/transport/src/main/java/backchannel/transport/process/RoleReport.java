package backchannel.transport.process;

import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.TimelineRow;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.Map;

/** A line that a supervised role writes. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(value = RoleReport.Listening.class, name = "listening"),
  @JsonSubTypes.Type(value = RoleReport.Joined.class, name = "joined"),
  @JsonSubTypes.Type(value = RoleReport.Note.class, name = "note"),
  @JsonSubTypes.Type(value = RoleReport.SoFar.class, name = "so_far"),
  @JsonSubTypes.Type(value = RoleReport.Row.class, name = "row"),
  @JsonSubTypes.Type(value = RoleReport.Profile.class, name = "profile"),
  @JsonSubTypes.Type(value = RoleReport.Done.class, name = "done"),
  @JsonSubTypes.Type(value = RoleReport.Failed.class, name = "failed")
})
public sealed interface RoleReport {
  /** Marks a report among whatever else a JVM or a login script prints. */
  String PREFIX = "backchannel>";

  record Listening(int port) implements RoleReport {}

  record Joined() implements RoleReport {}

  record Note(String sentence) implements RoleReport {}

  /** The result so far, without its experiment. */
  record SoFar(Result result, double fraction) implements RoleReport {}

  record Row(TimelineRow row) implements RoleReport {}

  /** Answers {@link Supervisor#PROFILE}: with nothing when it starts, then seconds by activity. */
  record Profile(Map<String, Double> seconds) implements RoleReport {}

  /** A run is over, however it ended. */
  record Done(Outcome outcome) implements RoleReport {}

  /** The role's last line, if it gave up. */
  record Failed(String reason, boolean badInput) implements RoleReport {}
}
