package backchannel.transport.process;

import backchannel.experiment.document.Json;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.transport.profile.Profiler;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;

/** A line that a supervised role writes. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
public sealed interface RoleReport {
  /** Marks a report among whatever else a JVM or a login script prints. */
  String PREFIX = "backchannel>";

  ObjectMapper MAPPER =
      Json.MAPPER
          .copy()
          .registerModule(
              new SimpleModule().registerSubtypes(RoleReport.class.getPermittedSubclasses()));

  record Listening(int port) implements RoleReport {}

  record Joined() implements RoleReport {}

  record Note(String sentence) implements RoleReport {}

  /** The result so far, without its experiment. */
  record SoFar(Result result, double fraction) implements RoleReport {}

  /** A line for timeline.csv. */
  record Row(String line) implements RoleReport {}

  /** Answers {@link Supervisor#PROFILE}: with nothing when it starts, then with what was spent. */
  record Profile(Profiler.Profile seconds) implements RoleReport {}

  /** Asks for up to so many bytes of the supervisor's standard input. */
  record Read(int maxBytes) implements RoleReport {}

  /** Bytes for the supervisor's standard output. Only the last of a batch is answered. */
  @SuppressWarnings("ArrayRecordComponent") // It is only written and read.
  record Write(byte[] bytes, boolean last) implements RoleReport {}

  /** A run is over, however it ended. */
  record Done(Outcome outcome) implements RoleReport {}

  /** The role's last line, if it gave up. */
  record Failed(String reason, boolean badInput) implements RoleReport {}
}
