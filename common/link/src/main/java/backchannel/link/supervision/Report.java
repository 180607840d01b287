package backchannel.link.supervision;

import backchannel.link.result.Outcome;
import backchannel.link.result.Result;
import backchannel.link.result.TimelineRow;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.Map;

/** A line that a supervised role writes. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Report.Listening.class, name = "listening"),
  @JsonSubTypes.Type(value = Report.Joined.class, name = "joined"),
  @JsonSubTypes.Type(value = Report.Note.class, name = "note"),
  @JsonSubTypes.Type(value = Report.SoFar.class, name = "so_far"),
  @JsonSubTypes.Type(value = Report.Row.class, name = "row"),
  @JsonSubTypes.Type(value = Report.Profile.class, name = "profile"),
  @JsonSubTypes.Type(value = Report.Done.class, name = "done"),
  @JsonSubTypes.Type(value = Report.Failed.class, name = "failed")
})
public sealed interface Report {
  /** Marks a report among whatever else a JVM or a login script prints. */
  String PREFIX = "backchannel>";

  record Listening(int port) implements Report {}

  record Joined() implements Report {}

  record Note(String sentence) implements Report {}

  /** The result so far, without its experiment. */
  record SoFar(Result result, double fraction) implements Report {}

  record Row(TimelineRow row) implements Report {}

  /** Answers {@link Supervisor#PROFILE}: with nothing when it starts, then seconds by activity. */
  record Profile(Map<String, Double> seconds) implements Report {}

  /** A run is over, however it ended. */
  record Done(Outcome outcome) implements Report {}

  /** The role's last line, if it gave up. */
  record Failed(String reason, boolean badInput) implements Report {}
}
