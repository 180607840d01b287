package backchannel.transmitter;

import backchannel.coding.BadInputException;
import backchannel.experiment.Payload;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.DatagramFormat;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.slot.Clock;
import backchannel.transport.end.Endpoint;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.util.Optional;

/**
 * Listens for datagrams. A thread of its own reads them from the start, whatever the link is doing,
 * so that each is counted and its wait is known.
 */
public final class DatagramSource implements PayloadSource {
  private static final int SOCKET_BYTES = 8 << 20;

  private final Endpoint.Udp given;
  private final InetSocketAddress local;
  private final DatagramChannel socket;
  private final DatagramQueue queue = new DatagramQueue();

  /**
   * Binds the socket.
   *
   * @throws BadInputException if it cannot
   */
  public DatagramSource(Endpoint.Udp address, Clock clock) {
    given = address;
    local = address.address().resolve();
    if (local.getAddress().isMulticastAddress()) {
      throw new BadInputException(
          "Cannot listen at "
              + given
              + ": it is a multicast group, not an address of this machine.");
    }
    socket =
        address.open(
            "Cannot listen at ",
            local,
            opened -> opened.setOption(StandardSocketOptions.SO_RCVBUF, SOCKET_BYTES).bind(local));
    Thread reader = new Thread(() -> read(clock), "datagrams");
    reader.setDaemon(true);
    reader.start();
  }

  private void read(Clock clock) {
    ByteBuffer datagram = ByteBuffer.allocateDirect(DatagramFormat.MAX_DATAGRAM_BYTES);
    try {
      while (true) {
        socket.receive(datagram.clear());
        queue.offer(datagram.flip(), clock.nanos());
      }
    } catch (ClosedChannelException closed) {
      // The run is over.
    } catch (IOException e) {
      queue.fail(
          new RunFailedException("Cannot read from " + given + ": " + Failures.reason(e) + ".", e));
    }
  }

  @Override
  public Optional<String> warning() {
    return local.getAddress().isLoopbackAddress()
        ? Optional.empty()
        : Optional.of(
            "Warning: "
                + given
                + " is beyond loopback, so anyone who can reach it can send over the link.");
  }

  @Override
  public Payload payload() {
    return Endpoint.Udp.payload(local);
  }

  @Override
  public FrameSource over(PayloadContext context) {
    return new DatagramPacker(queue, context, () -> queue.unread(SocketDrops.at(local.getPort())));
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
