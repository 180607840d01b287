package backchannel.lab.launch;

import backchannel.coding.BadInputException;
import backchannel.emulator.coordinator.count.Results;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.Declaration;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;
import backchannel.transport.control.Inbox;
import backchannel.transport.control.Token;
import backchannel.transport.process.RoleConfig;
import backchannel.transport.process.RoleReport;
import backchannel.transport.process.Supervisor;
import backchannel.transport.profile.Profiler;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The three roles as processes, ready for one run or several. None of them outlives this. */
public final class MultiProcessLink implements AutoCloseable {
  private static final long START_NANOS = TimeUnit.SECONDS.toNanos(60);

  /** Once an end has failed, the channel has this long to give its own, fuller account. */
  private static final long ACCOUNT_NANOS = TimeUnit.MILLISECONDS.toNanos(400);

  private static final long STOP_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long HALT_NANOS = TimeUnit.SECONDS.toNanos(3);
  private static final long EXIT_NANOS = TimeUnit.MILLISECONDS.toNanos(400);

  /** Ctrl-C reaches all four processes, and a role may be the first to act on it. */
  private static final long SIGNAL_MILLIS = 100;

  private final Placement placement;
  private final Token token;
  private final Inbox<RoleProcess.Event> inbox = new Inbox<>();
  private final Map<Role, RoleProcess> children = new EnumMap<>(Role.class);
  private final CountDownLatch stopRequested = new CountDownLatch(1);
  private @Nullable PipeRelay pipe;
  private boolean healthy = true;
  private boolean joined;
  private boolean begun;
  private boolean channelFinished;

  /** Starts the roles, each with its own arguments. */
  public MultiProcessLink(
      Placement placement, Token token, Function<Role, List<String>> arguments) {
    this.placement = placement;
    this.token = token;
    // Giving a role its files may fail, so none starts until all have theirs.
    Map<Role, List<String>> commands = new EnumMap<>(Role.class);
    for (Role role : Role.values()) {
      List<String> all = new ArrayList<>(arguments.apply(role));
      all.add(Supervisor.OPTION);
      if (Boolean.getBoolean(Failures.DEBUG_PROPERTY)) {
        all.add("--debug");
      }
      commands.put(role, placement.command(role, all));
    }
    commands.forEach(
        (role, command) -> children.put(role, new RoleProcess(role, command, inbox::post)));
    child(Role.CHANNEL).tell(new RoleConfig(token.secret(), placement.listen()));
    // Its first use is slow, and would otherwise take a core from the first slots.
    var unused = RoleReport.MAPPER.readerFor(RoleReport.SoFar.class);
  }

  private RoleProcess child(Role role) {
    return Objects.requireNonNull(children.get(role));
  }

  /** Lets the ends use this process's standard streams. */
  void relay(PipeRelay relay) {
    pipe = relay;
  }

  /** Makes the run end as interrupted. Any thread may call it. */
  public void requestStop() {
    stopRequested.countDown();
    inbox.requestStop();
  }

  /**
   * Makes a run, and gives its outcome, whether it went well or not.
   *
   * @throws BadInputException if a role refused what it was given before the run began
   */
  public Outcome run(LinkDesign link, RunObserver observer) {
    Outcome outcome = new RunFollower(link, observer).untilOver();
    Result result = outcome.result();
    healthy = result.status() == Result.Status.COMPLETED;
    if (healthy) {
      return outcome;
    }
    children.values().forEach(RoleProcess::closeInput);
    if (stopWasRequested()) {
      result = result.ended(result.experiment(), Result.Status.INTERRUPTED, null);
    } else if (result.status() == Result.Status.INTERRUPTED) {
      result =
          result.ended(
              result.experiment(), Result.Status.FAILED, "The channel was stopped by a signal.");
    }
    return new Outcome(result, outcome.latencies());
  }

  /** Whether the channel has seen a run to its end, good or bad, and so has closed its files. */
  public boolean channelFinished() {
    return channelFinished;
  }

  /** Has each role start to profile itself. For use between runs. */
  public void startProfiles() {
    var unused = toggleProfiles();
  }

  /** The seconds of processor time that each role has spent since then. */
  public Map<Role, Profiler.Profile> finishProfiles() {
    return toggleProfiles();
  }

  private Map<Role, Profiler.Profile> toggleProfiles() {
    children.values().forEach(child -> child.tell(Supervisor.PROFILE));
    Map<Role, Profiler.Profile> profiles = new EnumMap<>(Role.class);
    while (profiles.size() < children.size()) {
      RoleProcess.Event event = inbox.poll(START_NANOS);
      if (event == null || event instanceof RoleProcess.Exited) {
        healthy = false;
        throw new RunFailedException("A role did not give its profile.");
      }
      if (event instanceof RoleProcess.Reported reported
          && reported.report() instanceof RoleReport.Profile profile) {
        profiles.put(reported.role(), profile.seconds());
      }
    }
    return profiles;
  }

  private boolean stopWasRequested() {
    try {
      return stopRequested.await(SIGNAL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }

  @Override
  public void close() {
    close(healthy ? STOP_NANOS : EXIT_NANOS);
  }

  /** Waits even for a role that has to halt itself, since the next needs its port or its radio. */
  void closeForRestart() {
    close(HALT_NANOS);
  }

  private void close(long patienceNanos) {
    if (healthy && joined) {
      child(Role.CHANNEL).tell(NullNode.getInstance());
    } else {
      children.values().forEach(RoleProcess::closeInput);
    }
    long deadline = System.nanoTime() + patienceNanos;
    children.values().forEach(child -> child.reap(deadline));
  }

  /** Follows one run. If the channel cannot give its outcome, its last report has to do. */
  private final class RunFollower {
    private final RunObserver observer;
    private final JsonNode experiment;
    private final JsonNode provided;
    private Result soFar;
    private @Nullable String failure;
    private @Nullable Long deadlineNanos;

    RunFollower(LinkDesign link, RunObserver observer) {
      this.observer = observer;
      experiment = Experiments.toJson(link.experiment());
      provided = placement.provideChannelFiles(experiment);
      child(Role.CHANNEL).tell(provided);
      soFar =
          Results.of(link, Tally.EMPTY, Result.Status.INTERRUPTED, Build.startingNow(), Map.of());
    }

    Outcome untilOver() {
      long startNanos = System.nanoTime();
      while (deadlineNanos == null || deadlineNanos - System.nanoTime() > 0) {
        try {
          RoleProcess.Event event =
              inbox.poll(deadlineNanos == null ? STOP_NANOS : deadlineNanos - System.nanoTime());
          if (event instanceof RoleProcess.Reported reported
              && reported.report() instanceof RoleReport.Done done) {
            channelFinished = true;
            return withOwnPaths(done.outcome());
          }
          handle(event);
        } catch (Inbox.StopRequest e) {
          child(Role.CHANNEL).closeInput();
          giveUpIn(STOP_NANOS);
        }
        if (!joined && System.nanoTime() - startNanos > START_NANOS) {
          fail(
              "The transmitter and the receiver did not both reach the channel within a minute; check that they can reach its address and port.");
        }
      }
      return new Outcome(soFar.ended(experiment, Result.Status.FAILED, failure), List.of());
    }

    private Outcome withOwnPaths(Outcome outcome) {
      Result result = outcome.result();
      if (provided.equals(experiment)) {
        return outcome;
      }
      // The other keys stay the channel's, since it may have measured them.
      JsonNode own = result.experiment().deepCopy();
      Declaration.ALL.forEach(
          (name, key) -> {
            JsonPointer at = JsonPointer.compile("/" + name.replace('.', '/'));
            if (key.takes().path() && own.at(at.head()) instanceof ObjectNode keys) {
              keys.set(key.name(), experiment.at(at));
            }
          });
      return new Outcome(result.ended(own, result.status(), result.error()), outcome.latencies());
    }

    private void handle(RoleProcess.@Nullable Event event) {
      if (event instanceof RoleProcess.Reported reported) {
        handle(reported.role(), reported.report());
      } else if (event instanceof RoleProcess.Printed printed) {
        observer.note(placement.name(printed.role()) + ": " + printed.line());
      } else if (event instanceof RoleProcess.Exited exited) {
        if (exited.role() == Role.CHANNEL && exited.code() != 1) {
          // Whatever the ends have said of it, this is the cause.
          failure = null;
        }
        fail(
            "The "
                + placement.name(exited.role())
                + " ended with exit code "
                + exited.code()
                + ".");
      }
    }

    private void handle(Role role, RoleReport report) {
      if (report instanceof RoleReport.Listening listening) {
        RoleConfig config = new RoleConfig(token.secret(), placement.connect(listening.port()));
        child(Role.TRANSMITTER).tell(config);
        child(Role.RECEIVER).tell(config);
      } else if (report instanceof RoleReport.Note note) {
        observer.note(note.sentence());
      } else if (report instanceof RoleReport.Joined) {
        joined = true;
      } else if (report instanceof RoleReport.SoFar progress) {
        begun = true;
        soFar = progress.result();
        observer.progress(soFar, progress.fraction());
      } else if (report instanceof RoleReport.Row row) {
        observer.timelineLine(row.line());
      } else if (report instanceof RoleReport.Failed failed) {
        if (failed.badInput() && !begun) {
          healthy = false;
          throw new BadInputException(
              "The " + placement.name(role) + " refused its input: " + failed.reason());
        }
        fail(failed.reason());
      } else if (pipe != null) {
        pipe.serve(role, report, child(role));
      }
    }

    private void fail(String reason) {
      if (failure == null) {
        failure = reason;
      }
      giveUpIn(ACCOUNT_NANOS);
    }

    private void giveUpIn(long nanos) {
      if (deadlineNanos == null) {
        deadlineNanos = System.nanoTime() + nanos;
      }
    }
  }
}
