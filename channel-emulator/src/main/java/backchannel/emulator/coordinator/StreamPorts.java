package backchannel.emulator.coordinator;

import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.channel.Relay;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Role;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import backchannel.transport.wire.Connection;
import backchannel.transport.wire.DataLoop;
import backchannel.transport.wire.DatagramPort;
import backchannel.transport.wire.DutyCycle;
import backchannel.transport.wire.Hop;
import backchannel.transport.wire.Packets;
import backchannel.transport.wire.SamplePort;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;

/** The channel's two ports for one stream's samples, the relay between them, and their losses. */
final class StreamPorts implements AutoCloseable {
  private final ChannelStream.Context context;
  private final Experiment.Stream keys;
  private final StreamFormat format;
  private final int packetSamples;
  private final Map<Role, Connection> connections = new EnumMap<>(Role.class);
  private final Map<Role, Long> missedByEnds = new EnumMap<>(Role.class);

  /** The transmitter's, then the receiver's. */
  private final List<SamplePort> ports = new ArrayList<>();

  StreamPorts(ChannelStream.Context context, Experiment.Stream keys, StreamFormat format) {
    this.context = context;
    this.keys = keys;
    this.format = format;
    packetSamples =
        keys.datagrams() ? context.ends().datagramSamples(format) : Packets.MOST_SAMPLES;
  }

  int packetSamples() {
    return packetSamples;
  }

  /** Makes ready for the ends' connections for that stream. */
  void expect(int stream) {
    context.ends().both().forEach(peer -> context.server().expect(peer, stream));
    if (keys.datagrams()) {
      context.ends().both().forEach(context.server()::expectDatagrams);
      DatagramPort.warmUp(context.data(), keys, format, packetSamples, context.clock());
    }
  }

  void connected(Role end, Connection connection) {
    connections.put(end, connection);
  }

  /** Opens the port of an end that has connected, and returns the size of its receive buffer. */
  int open(Role end, ChannelEmulator emulator) {
    Connection connection = Objects.requireNonNull(connections.get(end));
    HeaderLog headersIn =
        emulator.headers(end == Role.TRANSMITTER ? LinkDirection.FORWARD : LinkDirection.FEEDBACK);
    ports.add(
        new SamplePort(
            keys,
            format,
            connection,
            packetSamples,
            Hop.to(end),
            emulator.headersFor(end),
            headersIn));
    return connection.receiveBufferBytes();
  }

  /** Starts to pass samples between the ports, through those stages. */
  void relay(ChannelEmulator emulator, BiFunction<LinkDirection, SlotSink, SlotSink> stages) {
    DataLoop data = context.data();
    Backlog backlog = context.server().backlog();
    data.call(
        () -> {
          Relay relay = new Relay(emulator, stages, context.clock(), ports.get(0), ports.get(1));
          data.duty(
              keys.realtime() ? relay : () -> backlog.wantsPause() ? relay.pause() : relay.work(),
              !keys.realtime());
          return relay;
        });
  }

  void missedBy(Role end, long packets) {
    missedByEnds.put(end, packets);
  }

  /** On all four hops so far, judged by the gaps that they left. */
  long packetsMissing() {
    return ports.stream().mapToLong(SamplePort::packetsMissing).sum()
        + missedByEnds.values().stream().mapToLong(packets -> packets).sum();
  }

  void stop() {
    DataLoop data = context.data();
    data.execute(
        () -> {
          data.duty(DutyCycle.NONE);
          ports.forEach(SamplePort::stop);
          if (!keys.datagrams()) {
            connections.values().forEach(Connection::mute);
          }
        });
  }

  /** The exact count after {@link #stop}, given the ends' packets sent less those received. */
  long packetsLost(long balanceOfEnds) {
    long own = context.data().call(() -> ports.stream().mapToLong(SamplePort::packetBalance).sum());
    // Over TCP the balance is only what was on its way.
    return keys.datagrams() ? balanceOfEnds + own : 0;
  }

  @Override
  public void close() {
    DataLoop data = context.data();
    data.execute(
        () -> {
          data.duty(DutyCycle.NONE);
          connections.values().forEach(Connection::close);
        });
  }
}
