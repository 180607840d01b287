package backchannel.emulator.session;

import backchannel.emulator.Relay;
import backchannel.emulator.Rig;
import backchannel.emulator.live.Console;
import backchannel.emulator.live.Desk;
import backchannel.link.Clock;
import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.RunFailedException;
import backchannel.link.control.Inbox;
import backchannel.link.control.Message;
import backchannel.link.experiment.Experiment;
import backchannel.link.experiment.Experiments;
import backchannel.link.measure.FileProgress;
import backchannel.link.measure.JournalBuffer;
import backchannel.link.measure.Measurement;
import backchannel.link.wire.Connection;
import backchannel.link.wire.DataLoop;
import backchannel.link.wire.DatagramPort;
import backchannel.link.wire.Duty;
import backchannel.link.wire.Hop;
import backchannel.link.wire.Packets;
import backchannel.link.wire.SamplePort;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The channel's side of one stream, from its first slot to its last: a rehearsal, or the run. */
final class Take implements AutoCloseable {
  private static final long POLL_NANOS = 50_000_000;

  /** How long frames may stop coming while both ends still answer pings. */
  private static final long REALTIME_STALL_NANOS = 3_500_000_000L;

  private static final long VIRTUAL_STALL_NANOS = 120_000_000_000L;

  private static final long REMARK_NANOS = 10_000_000_000L;

  /** What every take of a session uses. */
  record Stage(
      Ends ends,
      Lobby lobby,
      DataLoop data,
      Inbox<News> inbox,
      Clock clock,
      Consumer<String> notes) {}

  private final Stage stage;
  private final Ends ends;
  private final Link link;
  private final Measurement measurement;
  private final Desk desk;
  private final Map<Role, Connection> connections = new EnumMap<>(Role.class);
  private final Map<Role, Long> missing = new EnumMap<>(Role.class);
  private final Map<Peer, Message> answers = new HashMap<>();
  private final List<SamplePort> ports = new ArrayList<>();
  private boolean counting = true;

  Take(Stage stage, Link link, Measurement measurement, Console console) {
    this.stage = stage;
    this.ends = stage.ends();
    this.link = link;
    this.measurement = measurement;
    desk = new Desk(console, link, measurement, stage.clock(), stage.data()::execute, ends::send);
  }

  /** Prepares all three, and starts the stream. */
  void start(int number, @Nullable Long fileBytes, Rig rig) {
    await(rig.media()::ready);
    boolean datagrams = link.experiment().stream().transport() == Experiment.Transport.UDP;
    int packetSamples = datagrams ? ends.datagramSamples() : Packets.MOST_SAMPLES;
    ends.both().forEach(peer -> stage.lobby().expect(peer, number));
    if (datagrams) {
      warmUpDatagrams(packetSamples);
    }
    ends.send(
        new Message.Prepare(
            number, Experiments.toJson(link.experiment()), packetSamples, fileBytes));
    for (Peer peer : ends.both()) {
      Message.Ready ready = answer(peer, Message.Ready.class);
      if (!ready.equals(Message.Ready.of(link))) {
        throw new RunFailedException(
            peer.subject()
                + " makes another code of the experiment than the channel does ("
                + ready.infoBits()
                + " bits in "
                + ready.length()
                + "); give all three the same release and plug-ins.");
      }
      ports.add(
          new SamplePort(
              link,
              Objects.requireNonNull(connections.get(peer.role())),
              packetSamples,
              Hop.to(peer.role())));
    }
    stage
        .data()
        .call(
            () -> {
              Relay relay = new Relay(link, rig, desk, stage.clock(), ports.get(0), ports.get(1));
              Backlog backlog = stage.lobby().backlog();
              stage
                  .data()
                  .duty(
                      link.realtime()
                          ? relay
                          : () -> backlog.wantsPause() ? relay.pause() : relay.work());
              return relay;
            });
    // What was just made would otherwise be copied by the first collections of the run.
    System.gc();
    await(ends::clocksKnown);
    ends.send(new Message.Start());
  }

  private void warmUpDatagrams(int packetSamples) {
    try {
      DatagramPort.warmUp(stage.data(), link, packetSamples, stage.clock());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Counts until the ledger is done, or until {@code enough}, which is asked many times a second.
   */
  void count(BooleanSupplier enough) {
    long patienceNanos =
        link.realtime()
            ? REALTIME_STALL_NANOS
                + link.schedule().dueNanos(link.schedule().slot(1, link.schedule().rounds()))
            : VIRTUAL_STALL_NANOS;
    long groups = 0;
    long stalledNanos = 0;
    FileProgress file = measurement.file();
    while (!measurement.ledger().done() && !enough.getAsBoolean()) {
      desk.tend();
      long before = stage.clock().nanos();
      hear();
      if (measurement.ledger().groupsCounted() > groups) {
        groups = measurement.ledger().groupsCounted();
        stalledNanos = 0;
        if (file != null) {
          ends.transmitter().send(new Message.Judged(file.takeVerdicts()));
        }
      } else if ((stalledNanos += Math.min(2 * POLL_NANOS, stage.clock().nanos() - before))
          > patienceNanos) {
        requireBothToAnswer();
        throw new RunFailedException(
            String.format(
                "No frame has come through for %.0f s, though the transmitter and the receiver both answer: the samples are blocked on their way, a code is stuck, or a machine is overloaded.",
                patienceNanos / 1e9));
      }
    }
  }

  /** An end that has frozen stalls the stream too, and is the better thing to name. */
  private void requireBothToAnswer() {
    for (Peer peer : ends.both()) {
      long answers = peer.control().answers();
      await(() -> peer.control().answers() > answers);
    }
  }

  /** Stops the stream, and settles the count of lost packets. */
  void stop() {
    counting = false;
    desk.leave();
    ends.send(new Message.Stop());
    stage
        .data()
        .execute(
            () -> {
              stage.data().duty(Duty.NONE);
              ports.forEach(SamplePort::stop);
              if (link.experiment().stream().transport() == Experiment.Transport.TCP) {
                connections.values().forEach(Connection::mute);
              }
            });
    long lost = 0;
    for (Peer peer : ends.both()) {
      lost += answer(peer, Message.Stopped.class).packetBalance();
    }
    lost += stage.data().call(() -> ports.stream().mapToLong(SamplePort::packetBalance).sum());
    // Over TCP the balance is only what was on its way.
    measurement.packetsLost(
        link.experiment().stream().transport() == Experiment.Transport.UDP ? lost : 0);
  }

  /** Has the receiver check its copy against the transmitter's digest, and put it in place. */
  String concludeFile() {
    ends.transmitter().send(new Message.AskDigest());
    ends.receiver().send(answer(ends.transmitter(), Message.Digest.class));
    return answer(ends.receiver(), Message.Digest.class).sha256();
  }

  private <T extends Message> T answer(Peer peer, Class<T> type) {
    long patienceNanos = stage.clock().nanos() + REMARK_NANOS;
    await(() -> answers.containsKey(peer) || stage.clock().nanos() - patienceNanos > 0);
    if (!answers.containsKey(peer)) {
      stage
          .notes()
          .accept(peer.subject() + " is alive, but has been busy for 10 s; still waiting for it.");
      await(() -> answers.containsKey(peer));
    }
    Message message = answers.remove(peer);
    if (!type.isInstance(message)) {
      throw new RunFailedException(peer.subject() + " spoke out of turn.");
    }
    return type.cast(message);
  }

  private void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      hear();
    }
  }

  private void hear() {
    News news = stage.inbox().poll(POLL_NANOS);
    if (news instanceof News.Journal journal) {
      stage.lobby().backlog().taken(journal);
      if (counting) {
        JournalBuffer.replay(Unpooled.wrappedBuffer(journal.entries()), measurement.ledger());
        measurement.packetsLost(packetsMissing());
      }
    } else if (news instanceof News.Said said && said.message() instanceof Message.Missing count) {
      missing.put(said.peer().role(), count.packets());
    } else if (news instanceof News.Said said) {
      if (!desk.hear(said.peer().role(), said.message())) {
        answers.put(said.peer(), said.message());
      }
    } else if (news instanceof News.Connected connected) {
      connections.put(connected.peer().role(), connected.connection());
      connected.peer().send(new Message.Attached());
    } else if (news instanceof News.Refused refused) {
      stage.notes().accept(refused.sentence());
    } else if (news instanceof News.Left left) {
      desk.left(left.peer().role());
      throw new RunFailedException(left.sentence());
    }
  }

  private long packetsMissing() {
    long packets = 0;
    for (SamplePort port : ports) {
      packets += port.packetsMissing();
    }
    for (long count : missing.values()) {
      packets += count;
    }
    return packets;
  }

  @Override
  public void close() {
    desk.leave();
    stage
        .data()
        .execute(
            () -> {
              stage.data().duty(Duty.NONE);
              connections.values().forEach(Connection::close);
            });
  }
}
