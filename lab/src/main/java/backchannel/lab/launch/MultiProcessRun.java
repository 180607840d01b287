package backchannel.lab.launch;

import backchannel.experiment.failure.Failures;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;
import backchannel.transport.control.Token;
import backchannel.transport.end.Endpoint;
import backchannel.transport.process.StandardStreams;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One run as three processes: gives each role its files, and fetches what they wrote. */
public record MultiProcessRun(
    @Nullable Endpoint send,
    @Nullable Endpoint receive,
    boolean record,
    @Nullable Path plugins,
    List<String> channelArguments) {
  /** Runs the link, with any recordings going to {@code results}. */
  public Outcome run(
      LinkDesign link,
      Placement placement,
      StandardStreams streams,
      Token secret,
      RunObserver observer,
      Path results,
      CompletableFuture<?> stop) {
    Outcome outcome;
    boolean recorded;
    try (PipeRelay pipe =
            new PipeRelay(
                send instanceof Endpoint.Pipe ? streams.input() : null,
                receive instanceof Endpoint.Pipe ? streams.output() : null);
        MultiProcessLink roles =
            new MultiProcessLink(placement, secret, role -> arguments(role, placement, results))) {
      roles.relay(pipe);
      var unused = stop.thenRun(roles::requestStop);
      outcome = roles.run(link, observer);
      recorded = record && roles.channelFinished();
    }
    return collect(outcome, placement, recorded ? results : null);
  }

  /** Roles for any number of runs that carry test bits and record nothing. */
  public static RestartingLink series(@Nullable Path plugins, Placement placement, Token secret) {
    MultiProcessRun plain = new MultiProcessRun(null, null, false, plugins, List.of());
    return new RestartingLink(
        () ->
            new MultiProcessLink(
                placement, secret, role -> plain.arguments(role, placement, Path.of(""))));
  }

  /** Fetches what the roles wrote. If that fails so does the run, but it keeps its counts. */
  private Outcome collect(Outcome outcome, Placement placement, @Nullable Path recordings) {
    Result result = outcome.result();
    try {
      if (receive instanceof Endpoint.File file) {
        placement.collectFile(file.path(), result);
      }
      if (recordings != null) {
        placement.collectRecordings(recordings);
      }
      return outcome;
    } catch (IOException | RuntimeException e) {
      String error = (result.error() == null ? "" : result.error() + " ") + Failures.explain(e);
      return new Outcome(
          result.ended(result.experiment(), Result.Status.FAILED, error), outcome.latencies());
    }
  }

  private List<String> arguments(Role role, Placement placement, Path results) {
    List<String> arguments = new ArrayList<>();
    if (plugins != null) {
      arguments.add("--plugins=" + placement.providePlugins(role, plugins));
    }
    if (role == Role.CHANNEL && record) {
      arguments.addAll(List.of("--record", "--out=" + placement.recordInto(results)));
    }
    if (role == Role.CHANNEL) {
      arguments.addAll(channelArguments);
    }
    if (role == Role.TRANSMITTER && send != null) {
      arguments.add(
          "--send="
              + (send instanceof Endpoint.File file ? placement.provideFile(file.path()) : send));
    }
    if (role == Role.RECEIVER && receive != null) {
      arguments.add(
          "--receive="
              + (receive instanceof Endpoint.File file
                  ? placement.receiveInto(file.path())
                  : receive));
    }
    return arguments;
  }
}
