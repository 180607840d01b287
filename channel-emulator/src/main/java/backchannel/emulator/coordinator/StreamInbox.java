package backchannel.emulator.coordinator;

import backchannel.emulator.coordinator.count.Measurement;
import backchannel.emulator.coordinator.monitor.MonitorFeed;
import backchannel.experiment.failure.RunFailedException;
import backchannel.transport.control.JournalBuffer;
import backchannel.transport.control.Message;
import io.netty.buffer.Unpooled;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Takes what the ends say during one stream, and hands each thing to the part that it is for. */
final class StreamInbox {
  static final long POLL_NANOS = 50_000_000;
  private static final long REMARK_NANOS = 10_000_000_000L;

  private final ChannelStream.Context context;
  private final Measurement measurement;
  private final MonitorFeed feed;
  private final StreamPorts ports;
  private final Map<Peer, Message> answers = new HashMap<>();
  private boolean counting = true;
  private boolean stopAsked;

  StreamInbox(
      ChannelStream.Context context, Measurement measurement, MonitorFeed feed, StreamPorts ports) {
    this.context = context;
    this.measurement = measurement;
    this.feed = feed;
    this.ports = ports;
  }

  /** Whether an end has asked for the stream to stop. */
  boolean stopAsked() {
    return stopAsked;
  }

  /** From now on only datagrams are counted, since they go on leaving until the ends stop. */
  void stopCounting() {
    counting = false;
  }

  /** Waits for what an end was asked. */
  <T extends Message> T answer(Peer peer, Class<T> type) {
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

  void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      poll();
    }
  }

  /** Deals with one event, if any comes within {@link #POLL_NANOS}. */
  void poll() {
    ControlEvent event = context.inbox().poll(POLL_NANOS);
    if (event instanceof ControlEvent.Journal journal) {
      context.server().backlog().taken(journal);
      if (counting) {
        JournalBuffer.replay(Unpooled.wrappedBuffer(journal.entries()), measurement.counter());
        measurement.conditions().packetsLost(ports.packetsMissing());
      } else {
        JournalBuffer.replayTraffic(
            Unpooled.wrappedBuffer(journal.entries()), measurement.counter().traffic());
      }
    } else if (event instanceof ControlEvent.Said said) {
      hear(said.peer(), said.message());
    } else if (event instanceof ControlEvent.Connected connected) {
      ports.connected(connected.peer().role(), connected.connection());
      connected.peer().send(new Message.Attached());
    } else if (event instanceof ControlEvent.Refused refused) {
      context.notes().accept(refused.sentence());
    } else if (event instanceof ControlEvent.Left left) {
      feed.left(left.peer().role());
      throw new RunFailedException(left.sentence());
    }
  }

  private void hear(Peer peer, Message message) {
    if (message instanceof Message.Missing missing) {
      ports.missedBy(peer.role(), missing.packets());
      measurement.conditions().packetsLost(ports.packetsMissing());
    } else if (message instanceof Message.Output output) {
      measurement.delivery().written(output.written());
      context.ends().transmitter().send(output);
    } else if (message instanceof Message.RadioStatus status) {
      measurement.conditions().radios().told(peer.role(), status.report());
    } else if (message instanceof Message.Scheduled scheduled) {
      measurement.conditions().priority(peer.role(), scheduled.priority());
    } else if (message instanceof Message.AskStop) {
      stopAsked = true;
    } else if (!feed.hear(peer.role(), message)) {
      answers.put(peer, message);
    }
  }
}
