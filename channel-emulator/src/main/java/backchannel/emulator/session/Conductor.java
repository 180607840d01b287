package backchannel.emulator.session;

import backchannel.emulator.Rig;
import backchannel.emulator.live.Console;
import backchannel.emulator.live.StandIn;
import backchannel.link.Clock;
import backchannel.link.Failures;
import backchannel.link.Json;
import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.control.Address;
import backchannel.link.control.Inbox;
import backchannel.link.control.Message;
import backchannel.link.control.Token;
import backchannel.link.measure.EndClocks;
import backchannel.link.measure.FileProgress;
import backchannel.link.measure.Measurement;
import backchannel.link.payload.ChunkFormat;
import backchannel.link.result.Machine;
import backchannel.link.result.Outcome;
import backchannel.link.result.Result;
import backchannel.link.result.RunObserver;
import backchannel.link.result.TimelineRow;
import backchannel.link.wire.DataLoop;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Leads the two ends through one run, or several in turn. All but {@link #requestStop} is for one
 * thread.
 */
public final class Conductor implements AutoCloseable {
  private static final long REPORT_NANOS = 500_000_000;
  private static final long FAREWELL_MILLIS = 300;

  /**
   * What to run.
   *
   * @param forFile the link if the ends turn out to have a file, to which no default stop applies
   * @param rehearse whether to warm the three JVMs first
   */
  public record Plan(Link forTestBits, Link forFile, boolean rehearse, @Nullable Path recordInto) {
    public Plan(Link forTestBits, Link forFile, boolean rehearse) {
      this(forTestBits, forFile, rehearse, null);
    }

    /** The same, with SigMF recordings in that folder unless it is null. */
    public Plan recordedInto(@Nullable Path folder) {
      return new Plan(forTestBits, forFile, rehearse, folder);
    }
  }

  private final Clock clock;
  private final Inbox<News> inbox = new Inbox<>();
  private final DataLoop data = new DataLoop(inbox::fail);
  private final Lobby lobby;
  private final Map<Role, Peer> seated = new EnumMap<>(Role.class);

  private Console console = Console.NONE;
  private String where = "";
  private int takes;
  private long reportedNanos;
  private Message farewell = new Message.Failed("The channel was stopped before the run.");

  public Conductor(Token token, Clock clock) {
    this.clock = clock;
    lobby = new Lobby(token, clock, inbox, data);
  }

  /** Listens, and returns the port: a free one, if the address has 0. */
  public int listen(Address address) {
    int port = lobby.listen(address);
    where = new Address(address.host(), port).toString();
    return port;
  }

  /** Shows the runs to that console, which its owner closes. */
  public void attach(Console attached) {
    console = attached;
  }

  /** Makes the run end as interrupted. Any thread may call it. */
  public void requestStop() {
    inbox.requestStop();
  }

  /** Waits for the ends, makes the run, and gives its outcome, whether it went well or not. */
  public Outcome conduct(Plan plan, RunObserver observer, boolean sayWhatIsAwaited) {
    console.planned(plan.forTestBits());
    Outcome outcome = lead(plan, observer.and(console), sayWhatIsAwaited);
    console.finished(outcome.result());
    return outcome;
  }

  private Outcome lead(Plan plan, RunObserver observer, boolean sayWhatIsAwaited) {
    Measurement measurement =
        new Measurement(
            plan.forTestBits(),
            null,
            EndClocks.SHARED,
            Map.of(Role.CHANNEL.label(), Machine.thisProcess()),
            observer);
    try {
      Ends ends = awaitEnds(sayWhatIsAwaited ? observer : new RunObserver() {});
      observer.joined();
      Take.Stage stage = new Take.Stage(ends, lobby, data, inbox, clock, observer::note);
      Long fileBytes = ends.fileBytes();
      Link link = fileBytes == null ? plan.forTestBits() : plan.forFile();
      measurement = new Measurement(link, fileBytes, ends, ends.processes(), observer);
      if (fileBytes != null) {
        ChunkFormat.requireRoom(link);
      }
      Rig rig = new Rig(link, measurement, plan.recordInto(), clock, () -> data.execute(() -> {}));
      rig.media().notes().forEach(observer::note);
      console.begun(link);

      if (plan.rehearse()) {
        if (takes == 0) {
          observer.note("Warming up.");
        }
        Rehearsal.of(link, takes > 0).forEach(rehearsal -> rehearse(stage, rehearsal));
      }
      perform(stage, link, fileBytes, measurement, rig);
      farewell = new Message.Finished();
      return measurement.finish(Result.Status.COMPLETED, null);
    } catch (Inbox.StopRequest e) {
      farewell = new Message.Failed("The channel was stopped by a signal.");
      return measurement.finish(Result.Status.INTERRUPTED, null);
    } catch (RuntimeException e) {
      String error = Failures.explain(e);
      farewell = new Message.Failed(error);
      return measurement.finish(Result.Status.FAILED, error);
    }
  }

  /** An end that leaves before the run has begun may be started again. */
  private Ends awaitEnds(RunObserver observer) {
    while (seated.size() < 2) {
      List<String> awaited =
          List.of(Role.TRANSMITTER, Role.RECEIVER).stream()
              .filter(role -> !seated.containsKey(role))
              .map(Role::label)
              .toList();
      observer.note(
          "Listening on "
              + where
              + ", and waiting for the "
              + String.join(" and the ", awaited)
              + ".");
      News news = inbox.take();
      if (news instanceof News.Joined joined) {
        seated.put(joined.peer().role(), joined.peer());
        console.seated(joined.peer().role(), joined.peer().introduction().process());
      } else if (news instanceof News.Left left) {
        seated.remove(left.peer().role());
        console.seated(left.peer().role(), null);
        observer.note(left.sentence());
      } else if (news instanceof News.Refused refused) {
        observer.note(refused.sentence());
      }
    }
    return new Ends(
        Objects.requireNonNull(seated.get(Role.TRANSMITTER)),
        Objects.requireNonNull(seated.get(Role.RECEIVER)));
  }

  private void rehearse(Take.Stage stage, Rehearsal rehearsal) {
    Ends ends = stage.ends();
    // Even the reports are made and thrown away, since their first making is slow.
    RunObserver deaf =
        new RunObserver() {
          @Override
          public void row(TimelineRow row) {
            var unused = Json.compact(row);
          }
        };
    Measurement unheard = new Measurement(rehearsal.link(), null, ends, ends.processes(), deaf);
    Console standIn = StandIn.of(console, rehearsal.link());
    try (Take take = new Take(stage, rehearsal.link(), unheard, standIn)) {
      take.start(++takes, null, new Rig(rehearsal.link(), unheard, null, clock, () -> {}));
      long startNanos = clock.nanos();
      take.count(
          () -> rehearsal.enough(unheard.ledger().groupsCounted(), clock.nanos() - startNanos));

      take.stop();
    }
    var unused = Json.compact(unheard.report());
  }

  private void perform(
      Take.Stage stage, Link link, @Nullable Long fileBytes, Measurement measurement, Rig rig) {
    try (Take take = new Take(stage, link, measurement, console)) {

      var unused = measurement.report();
      take.start(++takes, fileBytes, rig);
      reportedNanos = clock.nanos();
      take.count(
          () -> {
            if (clock.nanos() - reportedNanos >= REPORT_NANOS) {
              reportedNanos = clock.nanos();
              stage.ends().send(new Message.Snapshot(Json.compact(measurement.report())));
            }
            return false;
          });
      take.stop();
      FileProgress file = measurement.file();
      if (file != null) {
        file.requireWhole();
        file.verified(take.concludeFile());
      }
    }
  }

  /** Tells the ends how it went, and gives them a moment to hang up. */
  @Override
  public void close() {
    seated.values().forEach(peer -> peer.send(farewell));
    seated
        .values()
        .forEach(
            peer -> peer.control().channel().closeFuture().awaitUninterruptibly(FAREWELL_MILLIS));
    lobby.close();
    data.close();
  }
}
