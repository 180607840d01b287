package backchannel.transport.wire;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;

/**
 * The UDP port at which the channel listens, with a socket for each address that an end dials.
 *
 * <p>One socket on every interface would not do. It answers from whichever address the route
 * prefers, and an end, like any firewall before it, takes answers only from the one that it
 * dialled.
 */
public final class DatagramServer implements AutoCloseable {
  private final DataLoop loop;
  private final InetSocketAddress listening;
  private final BiConsumer<String, Connection> onTicket;
  private final Map<InetAddress, DatagramPort> sockets = new ConcurrentHashMap<>();

  /**
   * Takes the port. {@code onTicket} is called on the data loop, with the way to whoever showed it.
   */
  public DatagramServer(
      DataLoop loop, InetSocketAddress listening, BiConsumer<String, Connection> onTicket)
      throws IOException {
    this.loop = loop;
    this.listening = listening;
    this.onTicket = onTicket;
    bind(listening.getAddress());
  }

  /** Makes ready for an end that reaches this host at that address. Not for the data loop. */
  public void answerAt(InetAddress dialled) throws IOException {
    if (!listening.getAddress().isAnyLocalAddress() || sockets.containsKey(dialled)) {
      return;
    }
    // The socket on every interface has only kept the port until now.
    DatagramPort placeholder = sockets.remove(listening.getAddress());
    if (placeholder != null) {
      placeholder.closeAndWait();
    }
    bind(dialled);
  }

  private void bind(InetAddress address) throws IOException {
    InetSocketAddress local = new InetSocketAddress(address, listening.getPort());
    sockets.put(
        address, new DatagramPort(loop, local, (ticket, from) -> shown(ticket, from, address)));
  }

  private void shown(String ticket, InetSocketAddress from, InetAddress at) {
    DatagramPort socket = sockets.get(at);
    if (socket != null) {
      onTicket.accept(ticket, socket.to(from));
    }
  }

  @Override
  public void close() {
    sockets.values().forEach(DatagramPort::close);
  }
}
