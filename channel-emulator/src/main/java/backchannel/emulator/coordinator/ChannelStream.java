package backchannel.emulator.coordinator;

import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.coordinator.count.Conditions;
import backchannel.emulator.coordinator.count.Diagnosis;
import backchannel.emulator.coordinator.count.Measurement;
import backchannel.emulator.coordinator.monitor.Monitor;
import backchannel.emulator.coordinator.monitor.MonitorFeed;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Role;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.StreamFormat;
import backchannel.transport.control.Inbox;
import backchannel.transport.control.Message;
import backchannel.transport.priority.RealTimePriority;
import backchannel.transport.wire.DataLoop;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Leads both ends through one stream, from its first slot to its last: a warm-up, or the run. */
final class ChannelStream implements AutoCloseable {
  private static final long COPY_NANOS = 200_000_000;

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
  private final Measurement measurement;
  private final MonitorFeed feed;
  private final StreamPorts ports;
  private final StreamInbox inbox;
  private @Nullable RealTimePriority priority;
  private boolean copied;

  ChannelStream(Context context, LinkDesign link, Measurement measurement, Monitor monitor) {
    this.context = context;
    this.ends = context.ends();
    this.link = link;
    this.measurement = measurement;
    feed =
        new MonitorFeed(
            monitor, link, measurement, context.clock(), context.data()::execute, ends::send);
    ports = new StreamPorts(context, link.experiment().stream(), link.air().format());
    inbox = new StreamInbox(context, measurement, feed, ports);
  }

  /**
   * Prepares all three, and starts the stream. If {@code urgent}, they ask for real-time priority.
   */
  void start(int number, boolean urgent, ChannelEmulator emulator) {
    inbox.await(emulator.media()::ready);
    copied = emulator.wantsCopies();
    StreamFormat format = link.air().format();
    Conditions conditions = measurement.conditions();
    ports.expect(number);
    ends.send(
        new Message.Prepare(
            number,
            Experiments.toJson(link.experiment()),
            format,
            ports.packetSamples(),
            measurement.payload(),
            urgent,
            copied));
    if (urgent) {
      priority =
          new RealTimePriority(
              context.data(), List.of(), had -> conditions.priority(Role.CHANNEL, had));
    }
    ReceiveBuffers buffers = new ReceiveBuffers(link.experiment().stream());
    for (Peer peer : ends.both()) {
      Message.Ready ready = inbox.answer(peer, Message.Ready.class);
      if (!ready.format().equals(format)) {
        throw new RunFailedException(
            String.format(
                "%s makes another code of the experiment than the channel does (%d bits in %d); give all three the same release and plug-ins.",
                peer.subject(), ready.format().infoBits(), ready.format().codeLength()));
      }
      buffers.add(peer.role(), peer.introduction().process().host(), ready.receiveBufferBytes());
      buffers.add(Role.CHANNEL, Machine.thisProcess().host(), ports.open(peer.role(), emulator));
    }
    buffers.warnings().forEach(context.notes());
    conditions.causesOfLoss(buffers.warnings());
    if (Runtime.getRuntime().availableProcessors() > ends.rolesHere()) {
      emulator.drawNoiseAhead();
    }
    ports.relay(emulator, (direction, out) -> feed.stages(emulator, direction, out));
    // What was just made would otherwise be copied by the first collections of the run.
    System.gc();
    inbox.await(ends::clocksKnown);
    ends.send(new Message.Start());
  }

  /**
   * Counts until the counter is done, or until {@code enough}, which is asked many times a second.
   */
  void count(BooleanSupplier enough) {
    StallWatch watch = new StallWatch(link.air().schedule(), measurement.counter());
    while (!measurement.done() && !inbox.stopAsked() && !enough.getAsBoolean()) {
      feed.poll();
      long before = context.clock().nanos();
      try {
        inbox.poll();
      } catch (RunFailedException e) {
        throw Diagnosis.explain(e, link, measurement.counter().receptions());
      }
      measurement.delivery().acknowledge(ends.transmitter()::send);
      // A longer wait was this process's own stall.
      if (watch.stalled(Math.min(2 * StreamInbox.POLL_NANOS, context.clock().nanos() - before))) {
        requireBothToAnswer();
        throw watch.failure();
      }
    }
  }

  /** The time that the compilers of all three have worked so far. */
  long compilerMillis() {
    ends.send(new Message.AskCompiled());
    long millis = Machine.compilerMillis();
    for (Peer peer : ends.both()) {
      millis += inbox.answer(peer, Message.Compiled.class).millis();
    }
    return millis;
  }

  /** An end that has frozen stalls the stream too, and is the better thing to name. */
  private void requireBothToAnswer() {
    for (Peer peer : ends.both()) {
      long answers = peer.control().answers();
      inbox.await(() -> peer.control().answers() > answers);
    }
  }

  /** Stops the stream, and settles the count of lost packets. */
  void stop() {
    inbox.stopCounting();
    feed.close();
    if (copied) {
      // The last frame ends inside a block, whose copy leaves only when it is whole.
      long endNanos = context.clock().nanos() + COPY_NANOS + link.air().format().loopBudgetNanos();
      inbox.await(() -> context.clock().nanos() - endNanos > 0);
    }
    ends.send(new Message.Stop());
    ports.stop();
    long balance = 0;
    for (Peer peer : ends.both()) {
      balance += inbox.answer(peer, Message.Stopped.class).packetBalance();
    }
    measurement.conditions().packetsLost(ports.packetsLost(balance));
  }

  /** Has the receiver check its copy against the transmitter's digest, and put it in place. */
  String handOver() {
    ends.transmitter().send(new Message.AskDigest());
    ends.receiver().send(inbox.answer(ends.transmitter(), Message.Digest.class));
    return inbox.answer(ends.receiver(), Message.Digest.class).sha256();
  }

  @Override
  public void close() {
    if (priority != null) {
      priority.close();
    }
    feed.close();
    ports.close();
  }
}
