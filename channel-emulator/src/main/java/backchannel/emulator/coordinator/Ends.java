package backchannel.emulator.coordinator;

import backchannel.emulator.coordinator.count.EndClocks;
import backchannel.experiment.Payload;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.phy.slot.StreamFormat;
import backchannel.transport.control.Address;
import backchannel.transport.control.Message;
import backchannel.transport.end.Endpoint;
import backchannel.transport.wire.Packets;
import backchannel.transport.wire.Sockets;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The two ends of a run. Their clocks are compared by way of the channel's. */
record Ends(Peer transmitter, Peer receiver) implements EndClocks {
  /** The least that IPv4 allows. */
  private static final int LEAST_MTU = 576;

  List<Peer> both() {
    return List.of(transmitter, receiver);
  }

  void send(Message message) {
    both().forEach(peer -> peer.send(message));
  }

  void send(Role end, Message message) {
    (end == Role.TRANSMITTER ? transmitter : receiver).send(message);
  }

  /** What both were told to carry. */
  Payload payload() {
    Payload sent = transmitter.introduction().payload();
    Payload received = receiver.introduction().payload();
    Optional<String> fault = sent.kind().mismatch(received.kind()).or(() -> loop(sent, received));
    if (fault.isPresent()) {
      throw new RunFailedException(fault.get());
    }
    return sent.into(received);
  }

  /** Network namespaces share a host's name, and tunnels an address, so both must be the same. */
  private Optional<String> loop(Payload sent, Payload received) {
    InetAddress machine = addressOf(transmitter);
    if (sent.kind() != Payload.Kind.DATAGRAMS
        || !machine.equals(addressOf(receiver))
        || !transmitter
            .introduction()
            .process()
            .host()
            .equals(receiver.introduction().process().host())) {
      return Optional.empty();
    }
    return new Endpoint.Udp(Address.parse("--receive", received.address()))
        .loopInto(new Endpoint.Udp(Address.parse("--send", sent.address())), machine::equals);
  }

  private static InetAddress addressOf(Peer peer) {
    return ((InetSocketAddress) peer.control().channel().remoteAddress()).getAddress();
  }

  /** The samples in a datagram that fits every interface on the way. */
  int datagramSamples(StreamFormat format) {
    int mtu = Integer.MAX_VALUE;
    for (Peer peer : both()) {
      mtu =
          Math.min(mtu, Math.min(peer.introduction().mtu(), Sockets.mtu(peer.control().channel())));
    }
    return Packets.samplesWithin(Math.max(LEAST_MTU, mtu), format.headers());
  }

  Map<String, Result.Process> processes() {
    Map<String, Result.Process> processes = new LinkedHashMap<>();
    processes.put(Role.TRANSMITTER.label(), transmitter.introduction().process());
    processes.put(Role.CHANNEL.label(), Machine.thisProcess());
    processes.put(Role.RECEIVER.label(), receiver.introduction().process());
    return processes;
  }

  /** The roles on the channel's machine, itself included. Each wants a core. */
  long rolesHere() {
    String here = Machine.thisProcess().host();
    return processes().values().stream().filter(process -> process.host().equals(here)).count();
  }

  boolean clocksKnown() {
    return both().stream().allMatch(peer -> peer.control().peerClock().known());
  }

  @Override
  public long between(long transmitterNanos, long receiverNanos) {
    return receiver.control().peerClock().toLocal(receiverNanos)
        - transmitter.control().peerClock().toLocal(transmitterNanos);
  }

  @Override
  public long uncertaintyNanos(long transmitterNanos, long receiverNanos) {
    return receiver.control().peerClock().uncertaintyNanos(receiverNanos)
        + transmitter.control().peerClock().uncertaintyNanos(transmitterNanos);
  }
}
