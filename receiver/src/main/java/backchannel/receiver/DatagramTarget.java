package backchannel.receiver;

import backchannel.coding.BadInputException;
import backchannel.experiment.Payload;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.FrameSink;
import backchannel.transport.end.Endpoint;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;

/** Sends the datagrams that arrive to an address, whether anything listens there or not. */
public final class DatagramTarget implements PayloadSink {
  private static final int SOCKET_BYTES = 8 << 20;

  private final InetSocketAddress remote;
  private final DatagramChannel socket;

  /**
   * Opens the socket.
   *
   * @throws BadInputException if nothing can be sent there
   */
  public DatagramTarget(Endpoint.Udp address) {
    remote = address.address().resolve();
    if (remote.getAddress().isAnyLocalAddress()) {
      throw new BadInputException(
          "Cannot send to "
              + address
              + ": it stands for any address; name one, such as 127.0.0.1.");
    }
    socket = address.open("Cannot send to ", remote, this::configure);
  }

  private void configure(DatagramChannel opened) throws IOException {
    opened
        .setOption(StandardSocketOptions.SO_SNDBUF, SOCKET_BYTES)
        .setOption(StandardSocketOptions.SO_BROADCAST, true);
    if (remote.getAddress().isLoopbackAddress()) {
      opened.bind(new InetSocketAddress(remote.getAddress(), 0));
    }
    // Connecting finds a missing route now. Staying connected would make an error of each refusal.
    opened.connect(remote).disconnect().configureBlocking(false);
  }

  @Override
  public Payload payload() {
    return Endpoint.Udp.payload(remote);
  }

  @Override
  public FrameSink over(PayloadContext context, Payload payload) {
    return new DatagramAssembler(context, this::send);
  }

  private boolean send(ByteBuffer datagram) {
    try {
      socket.send(datagram, remote);
      return !datagram.hasRemaining();
    } catch (IOException e) {
      // A route may come back, and the result counts these.
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
