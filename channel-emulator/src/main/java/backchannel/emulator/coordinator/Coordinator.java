package backchannel.emulator.coordinator;

import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.coordinator.count.EndClocks;
import backchannel.emulator.coordinator.count.Measurement;
import backchannel.emulator.coordinator.count.RadioReports;
import backchannel.emulator.coordinator.monitor.Monitor;
import backchannel.emulator.coordinator.monitor.WarmUpMonitor;
import backchannel.experiment.Experiment;
import backchannel.experiment.Payload;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.TimelineRow;
import backchannel.experiment.store.TimelineCsv;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.Clock;
import backchannel.transport.control.Address;
import backchannel.transport.control.Inbox;
import backchannel.transport.control.Message;
import backchannel.transport.control.Token;
import backchannel.transport.wire.DataLoop;
import backchannel.transport.wire.Hop;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Leads the two ends through one run, or several in turn. All but {@link #requestStop} is for one
 * thread.
 */
public final class Coordinator implements AutoCloseable {
  private static final long REPORT_NANOS = 500_000_000;
  private static final long HANG_UP_MILLIS = 300;

  /**
   * What to run.
   *
   * @param forPayload the link if the ends turn out to carry something else, which changes defaults
   * @param warmUp whether to warm the three JVMs first. Cold ones are too busy to be given priority
   * @param recordInto the folder for SigMF recordings, or null for none
   */
  public record Plan(
      LinkDesign forTestBits,
      Function<Payload.Kind, LinkDesign> forPayload,
      boolean warmUp,
      @Nullable Path recordInto) {
    LinkDesign linkFor(Payload payload) {
      if (payload.bitsKnown()) {
        return forTestBits;
      }
      LinkDesign link = forPayload.apply(payload.kind());
      link.air().frames().requireRoom(payload.kind());
      return link;
    }
  }

  private final Clock clock;
  private final Inbox<ControlEvent> inbox = new Inbox<>();
  private final DataLoop data = new DataLoop(inbox::fail);
  private final ControlServer server;
  private final Map<Role, Peer> joinedEnds = new EnumMap<>(Role.class);

  private Monitor monitor = Monitor.NONE;
  private String where = "";
  private int streams;
  private long reportedNanos;

  /** Whether an endless payload is being carried, and whether a signal has then come. */
  private volatile boolean endless;

  private volatile boolean stopAsked;
  private Message lastMessage = new Message.Failed("The channel was stopped before the run.");

  public Coordinator(Token token, Clock clock) {
    this.clock = clock;
    server = new ControlServer(token, clock, inbox, data);
  }

  /** Listens, and returns the port: a free one, if the address has 0. */
  public int listen(Address address) {
    int port = server.listen(address);
    where = new Address(address.host(), port).toString();
    return port;
  }

  /** Shows the runs to that monitor, which its owner closes. */
  public void attach(Monitor attached) {
    monitor = attached;
  }

  /**
   * Makes the run end as interrupted, or an endless payload in good order. Any thread may call it.
   */
  public void requestStop() {
    if (endless) {
      stopAsked = true;
    } else {
      inbox.requestStop();
    }
  }

  /** Waits for the ends, makes the run, and gives its outcome, whether it went well or not. */
  public Outcome run(Plan plan, RunObserver observer, boolean sayWhatIsAwaited) {
    monitor.planned(plan.forTestBits());
    Outcome outcome = lead(plan, observer, sayWhatIsAwaited);
    monitor.finished(outcome.result());
    return outcome;
  }

  private Outcome lead(Plan plan, RunObserver observer, boolean sayWhatIsAwaited) {
    Measurement measurement =
        new Measurement(
            plan.forTestBits(),
            Payload.TEST_BITS,
            EndClocks.SHARED,
            Map.of(Role.CHANNEL.label(), Machine.thisProcess()),
            observer);
    try {
      Ends ends = awaitEnds(sayWhatIsAwaited ? observer : new RunObserver() {});
      observer.joined();
      ChannelStream.Context context =
          new ChannelStream.Context(ends, server, data, inbox, clock, observer::note);
      Payload payload = ends.payload();
      LinkDesign planned = plan.linkFor(payload);
      measurement = new Measurement(planned, payload, ends, ends.processes(), observer);
      Map<Hop, Result.Device> devices = RadioSetup.open(context, planned);
      measurement.conditions().radios().opened(devices);
      boolean sounds =
          planned.experiment().inner().design().awaitsMeasurement() || !devices.isEmpty();
      LinkDesign link =
          sounds
              ? sound(context, planned, measurement.conditions().radios(), plan.warmUp())
              : planned;
      measurement = new Measurement(link, payload, ends, ends.processes(), observer, monitor);
      measurement.conditions().radios().opened(devices);
      ChannelEmulator emulator = measurement.openChannel(plan.recordInto(), clock, data::wake);
      if (!sounds) {
        emulator.media().notes().forEach(observer::note);
      }
      monitor.begun(link);

      if (plan.warmUp()) {
        // However soon its stop, cold code would make an endless payload's queue overflow.
        warmUp(
            context,
            payload.kind().endless()
                ? link.with(link.experiment().withStop(Experiment.Stop.NEVER))
                : link);
      }
      boolean urgent = plan.warmUp() && link.experiment().stream().realtime();
      measure(context, link, urgent, measurement, emulator);
      Result.Status status =
          measurement.done() ? Result.Status.COMPLETED : measurement.statusOnSignal();
      lastMessage =
          status == Result.Status.COMPLETED
              ? new Message.Finished()
              : new Message.Failed("The run was stopped by a signal.");
      return measurement.finish(status, null);
    } catch (Inbox.StopRequest e) {
      lastMessage = new Message.Failed("The channel was stopped by a signal.");
      return measurement.finish(Result.Status.INTERRUPTED, null);
    } catch (RuntimeException e) {
      String error = Failures.explain(e);
      lastMessage = new Message.Failed(error);
      return measurement.finish(Result.Status.FAILED, error);
    } finally {
      endless = false;
    }
  }

  /** An end that leaves before the run has begun may be started again. */
  private Ends awaitEnds(RunObserver observer) {
    while (joinedEnds.size() < 2) {
      List<String> awaited =
          List.of(Role.TRANSMITTER, Role.RECEIVER).stream()
              .filter(role -> !joinedEnds.containsKey(role))
              .map(Role::label)
              .toList();
      observer.note(
          "Listening on "
              + where
              + ", and waiting for the "
              + String.join(" and the ", awaited)
              + ".");
      ControlEvent event = inbox.take();
      if (event instanceof ControlEvent.Joined joined) {
        joinedEnds.put(joined.peer().role(), joined.peer());
        monitor.endChanged(joined.peer().role(), joined.peer().introduction().process());
      } else if (event instanceof ControlEvent.Left left) {
        joinedEnds.remove(left.peer().role());
        monitor.endChanged(left.peer().role(), null);
        observer.note(left.sentence());
      } else if (event instanceof ControlEvent.Refused refused) {
        observer.note(refused.sentence());
      }
    }
    return new Ends(
        Objects.requireNonNull(joinedEnds.get(Role.TRANSMITTER)),
        Objects.requireNonNull(joinedEnds.get(Role.RECEIVER)));
  }

  /** Has the ends measure both directions, and gives the link that is designed for them. */
  private LinkDesign sound(
      ChannelStream.Context context, LinkDesign planned, RadioReports radios, boolean warmUp) {
    Map<Hop, Result.Device> devices = radios.devices();
    Sounding sounding =
        new Sounding(planned, RadioSetup.likelyLoopNanos(planned.experiment(), devices));
    Ends ends = context.ends();
    Measurement counts =
        new Measurement(sounding.link(), Payload.TEST_BITS, ends, ends.processes());
    try (ChannelEmulator emulator = counts.openChannel(null, clock, data::wake)) {
      emulator.media().notes().forEach(context.notes());
      if (warmUp) {
        warmUp(context, sounding.provisional());
      }
      context.notes().accept("Measuring both directions.");
      try (ChannelStream stream =
          new ChannelStream(context, sounding.link(), counts, Monitor.NONE)) {
        stream.start(++streams, warmUp && !devices.isEmpty(), emulator);
        long startNanos = clock.nanos();
        LockWatch locks = watchLocks(context, sounding.link(), counts);
        stream.count(
            () -> {
              locks.poll(clock.nanos());
              return sounding.enough(counts.counter().tally(), clock.nanos() - startNanos);
            });
        stream.stop();
      }
      return sounding.designed(counts.counter(), counts.report());
    } finally {
      // For the result, if the run ends here.
      radios.takeOver(counts.conditions().radios());
    }
  }

  private void warmUp(ChannelStream.Context context, LinkDesign link) {
    List<WarmUp> warmUps = WarmUp.of(link, streams > 0);
    if (streams == 0 && !warmUps.isEmpty()) {
      context.notes().accept("Warming up.");
    }
    warmUps.forEach(warmUp -> warmUp(context, warmUp));
  }

  private void warmUp(ChannelStream.Context context, WarmUp warmUp) {
    Ends ends = context.ends();
    // Even the reports are made and thrown away, since their first making is slow.
    RunObserver discarding =
        new RunObserver() {
          @Override
          public void row(TimelineRow row) {
            var unused = Json.compact(TimelineCsv.line(row));
          }
        };
    Measurement discarded =
        new Measurement(warmUp.link(), Payload.TEST_BITS, ends, ends.processes(), discarding);

    try (ChannelEmulator emulator = discarded.openChannel(null, clock, () -> {});
        ChannelStream stream =
            new ChannelStream(
                context, warmUp.link(), discarded, WarmUpMonitor.of(monitor, warmUp.link()))) {
      stream.start(++streams, false, emulator);
      long startNanos = clock.nanos();
      stream.count(
          () ->
              warmUp.enough(
                  discarded.counter().groupsCounted(),
                  clock.nanos() - startNanos,
                  stream::compilerMillis));

      stream.stop();
    }
    var unused = Json.compact(discarded.report());
  }

  private void measure(
      ChannelStream.Context context,
      LinkDesign link,
      boolean urgent,
      Measurement measurement,
      ChannelEmulator emulator) {
    try (ChannelStream stream = new ChannelStream(context, link, measurement, monitor)) {

      var unused = measurement.report();
      stream.start(++streams, urgent, emulator);
      endless = measurement.payload().kind().endless();
      measurement
          .payload()
          .readyNote(context.ends().receiver().introduction().payload())
          .ifPresent(
              sentence -> {
                context.notes().accept(sentence);
                context.ends().send(new Message.Note(sentence));
              });
      reportedNanos = clock.nanos();
      LockWatch locks = watchLocks(context, link, measurement);
      stream.count(
          () -> {
            locks.poll(clock.nanos());
            if (clock.nanos() - reportedNanos >= REPORT_NANOS) {
              reportedNanos = clock.nanos();
              context.ends().send(new Message.Snapshot(Json.compact(measurement.report())));
            }
            return stopAsked;
          });
      stream.stop();
      measurement.delivery().conclude(stream::handOver);
    }
  }

  private LockWatch watchLocks(ChannelStream.Context context, LinkDesign link, Measurement counts) {
    return new LockWatch(
        link, counts.counter().receptions(), context.notes(), monitor, clock.nanos());
  }

  /** Tells the ends how it went, and gives them a moment to hang up. */
  @Override
  public void close() {
    joinedEnds.values().forEach(peer -> peer.send(lastMessage));
    joinedEnds
        .values()
        .forEach(
            peer -> peer.control().channel().closeFuture().awaitUninterruptibly(HANG_UP_MILLIS));
    server.close();
    data.close();
  }
}
