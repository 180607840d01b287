package backchannel.emulator.coordinator;

import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.channel.Relay;
import backchannel.emulator.coordinator.count.FileProgress;
import backchannel.emulator.coordinator.count.Measurement;
import backchannel.emulator.coordinator.monitor.Monitor;
import backchannel.emulator.coordinator.monitor.MonitorFeed;
import backchannel.experiment.Experiment;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Role;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.StreamFormat;
import backchannel.transport.control.Inbox;
import backchannel.transport.control.JournalBuffer;
import backchannel.transport.control.Message;
import backchannel.transport.priority.RealTimePriority;
import backchannel.transport.wire.Connection;
import backchannel.transport.wire.DataLoop;
import backchannel.transport.wire.DatagramPort;
import backchannel.transport.wire.DutyCycle;
import backchannel.transport.wire.Hop;
import backchannel.transport.wire.Packets;
import backchannel.transport.wire.SamplePort;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The channel's side of one stream, from its first slot to its last: a warm-up, or the run. */
final class ChannelStream implements AutoCloseable {
  private static final long POLL_NANOS = 50_000_000;

  /** How long frames may stop coming while both ends still answer pings. */
  private static final long REALTIME_STALL_NANOS = 3_500_000_000L;

  /**
   * On the virtual clock any slot is progress. A plug-in in Python is named first, after five
   * minutes.
   */
  private static final long VIRTUAL_STALL_NANOS = 330_000_000_000L;

  private static final long REMARK_NANOS = 10_000_000_000L;

  /** What every stream of a session uses. */
  record Context(
      Ends ends,
      ControlServer server,
      DataLoop data,
      Inbox<ControlEvent> inbox,
      Clock clock,
      Consumer<String> notes) {}

  private final Context context;
  private final Ends ends;
  private final LinkDesign link;
  private final Experiment.Stream keys;
  private final Measurement measurement;
  private final MonitorFeed feed;
  private final Map<Role, Connection> connections = new EnumMap<>(Role.class);
  private final Map<Role, Long> missing = new EnumMap<>(Role.class);
  private final Map<Peer, Message> answers = new HashMap<>();
  private final List<SamplePort> ports = new ArrayList<>();
  private @Nullable RealTimePriority priority;
  private boolean counting = true;
  private long journalBytes;

  ChannelStream(Context context, LinkDesign link, Measurement measurement, Monitor monitor) {
    this.context = context;
    this.ends = context.ends();
    this.link = link;
    keys = link.experiment().stream();
    this.measurement = measurement;
    feed =
        new MonitorFeed(
            monitor, link, measurement, context.clock(), context.data()::execute, ends::send);
  }

  /**
   * Prepares all three, and starts the stream. If {@code urgent}, they ask for real-time priority.
   */
  void start(int number, @Nullable Long fileBytes, boolean urgent, ChannelEmulator emulator) {
    await(emulator.media()::ready);
    StreamFormat format = link.air().format();
    int packetSamples = keys.datagrams() ? ends.datagramSamples(format) : Packets.MOST_SAMPLES;
    ends.both().forEach(peer -> context.server().expect(peer, number));
    if (keys.datagrams()) {
      ends.both().forEach(context.server()::expectDatagrams);
      DatagramPort.warmUp(context.data(), keys, format, packetSamples, context.clock());
    }
    ends.send(
        new Message.Prepare(
            number,
            Experiments.toJson(link.experiment()),
            format,
            packetSamples,
            fileBytes,
            urgent));
    if (urgent) {
      priority =
          new RealTimePriority(context.data(), had -> measurement.priority(Role.CHANNEL, had));
    }
    ReceiveBuffers buffers = new ReceiveBuffers(keys);
    for (Peer peer : ends.both()) {
      Message.Ready answer = answer(peer, Message.Ready.class);
      StreamFormat ready = answer.format();
      if (!ready.equals(format)) {
        throw new RunFailedException(
            peer.subject()
                + " makes another code of the experiment than the channel does ("
                + ready.infoBits()
                + " bits in "
                + ready.codeLength()
                + "); give all three the same release and plug-ins.");
      }
      Connection connection = Objects.requireNonNull(connections.get(peer.role()));
      ports.add(
          new SamplePort(
              keys,
              format,
              connection,
              packetSamples,
              Hop.to(peer.role()),
              emulator.headersFor(peer.role())));
      buffers.add(peer.role(), peer.introduction().process().host(), answer.receiveBufferBytes());
      buffers.add(Role.CHANNEL, Machine.thisProcess().host(), connection.receiveBufferBytes());
    }
    buffers.warnings().forEach(context.notes());
    measurement.causesOfLoss(buffers.warnings());
    context
        .data()
        .call(
            () -> {
              Relay relay =
                  new Relay(
                      emulator,
                      (direction, out) -> feed.stages(emulator, direction, out),
                      context.clock(),
                      ports.get(0),
                      ports.get(1));
              Backlog backlog = context.server().backlog();
              context
                  .data()
                  .duty(
                      keys.realtime()
                          ? relay
                          : () -> backlog.wantsPause() ? relay.pause() : relay.work());
              return relay;
            });
    // What was just made would otherwise be copied by the first collections of the run.
    System.gc();
    await(ends::clocksKnown);
    ends.send(new Message.Start());
  }

  /**
   * Counts until the counter is done, or until {@code enough}, which is asked many times a second.
   */
  void count(BooleanSupplier enough) {
    Schedule schedule = link.air().schedule();
    long limitNanos =
        keys.realtime()
            ? REALTIME_STALL_NANOS
                + schedule.patienceNanos()
                + schedule.dueNanos(
                    schedule.leadIn()
                        + schedule.sequence().slots()
                            * (1 + (long) schedule.transmissions() * schedule.spacing()))
            : VIRTUAL_STALL_NANOS;
    long groups = 0;
    long stalledNanos = 0;
    FileProgress file = measurement.file();
    while (!measurement.counter().done() && !enough.getAsBoolean()) {
      feed.poll();
      long before = context.clock().nanos();
      long bytesBefore = journalBytes;
      poll();
      if (!keys.realtime() && journalBytes > bytesBefore) {
        stalledNanos = 0;
      }
      if (measurement.counter().groupsCounted() > groups) {
        groups = measurement.counter().groupsCounted();
        stalledNanos = 0;
        if (file != null) {
          ends.transmitter().send(file.takeVerdicts());
        }
      } else if ((stalledNanos += Math.min(2 * POLL_NANOS, context.clock().nanos() - before))
          > limitNanos) {
        requireBothToAnswer();
        throw new RunFailedException(
            String.format(
                "No frame has come through for %.0f s, though the transmitter and the receiver both answer: the samples are blocked on their way, a code is stuck, or a machine is overloaded.",
                limitNanos / 1e9));
      }
    }
  }

  /** The time that the compilers of all three have worked so far. */
  long compilerMillis() {
    ends.send(new Message.AskCompiled());
    long millis = Machine.compilerMillis();
    for (Peer peer : ends.both()) {
      millis += answer(peer, Message.Compiled.class).millis();
    }
    return millis;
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
    feed.close();
    ends.send(new Message.Stop());
    context
        .data()
        .execute(
            () -> {
              context.data().duty(DutyCycle.NONE);
              ports.forEach(SamplePort::stop);
              if (!keys.datagrams()) {
                connections.values().forEach(Connection::mute);
              }
            });
    long lost = 0;
    for (Peer peer : ends.both()) {
      lost += answer(peer, Message.Stopped.class).packetBalance();
    }
    lost += context.data().call(() -> ports.stream().mapToLong(SamplePort::packetBalance).sum());
    // Over TCP the balance is only what was on its way.
    measurement.packetsLost(keys.datagrams() ? lost : 0);
  }

  /** Has the receiver check its copy against the transmitter's digest, and put it in place. */
  String concludeFile() {
    ends.transmitter().send(new Message.AskDigest());
    ends.receiver().send(answer(ends.transmitter(), Message.Digest.class));
    return answer(ends.receiver(), Message.Digest.class).sha256();
  }

  private <T extends Message> T answer(Peer peer, Class<T> type) {
    long limitNanos = context.clock().nanos() + REMARK_NANOS;
    await(() -> answers.containsKey(peer) || context.clock().nanos() - limitNanos > 0);
    if (!answers.containsKey(peer)) {
      context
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
      poll();
    }
  }

  private void poll() {
    ControlEvent event = context.inbox().poll(POLL_NANOS);
    if (event instanceof ControlEvent.Journal journal) {
      context.server().backlog().taken(journal);
      journalBytes += journal.entries().length;
      if (counting) {
        JournalBuffer.replay(Unpooled.wrappedBuffer(journal.entries()), measurement.counter());
        measurement.packetsLost(packetsMissing());
      }
    } else if (event instanceof ControlEvent.Said said
        && said.message() instanceof Message.Missing count) {
      missing.put(said.peer().role(), count.packets());
      measurement.packetsLost(packetsMissing());
    } else if (event instanceof ControlEvent.Said said
        && said.message() instanceof Message.Scheduled scheduled) {
      measurement.priority(said.peer().role(), scheduled.priority());
    } else if (event instanceof ControlEvent.Said said) {
      if (!feed.hear(said.peer().role(), said.message())) {
        answers.put(said.peer(), said.message());
      }
    } else if (event instanceof ControlEvent.Connected connected) {
      connections.put(connected.peer().role(), connected.connection());
      connected.peer().send(new Message.Attached());
    } else if (event instanceof ControlEvent.Refused refused) {
      context.notes().accept(refused.sentence());
    } else if (event instanceof ControlEvent.Left left) {
      feed.left(left.peer().role());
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
    if (priority != null) {
      priority.close();
    }
    feed.close();
    context
        .data()
        .execute(
            () -> {
              context.data().duty(DutyCycle.NONE);
              connections.values().forEach(Connection::close);
            });
  }
}
