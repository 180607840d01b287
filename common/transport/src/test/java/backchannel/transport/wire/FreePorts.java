package backchannel.transport.wire;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;

/**
 * Ports for tests that must name one before anything listens on it. Binding port 0 and closing it
 * will not do: the system may give that port to the next who asks, or to an outgoing connection.
 */
public final class FreePorts {
  private static final int FIRST = 20_000;

  /** Linux chooses its own ports from here up, and other systems from higher still. */
  private static final int EPHEMERAL = 32_768;

  /** Holding the port above each one keeps it from every other test, in any JVM. */
  private static final List<ServerSocket> CLAIMS = new ArrayList<>();

  private FreePorts() {}

  /** A port that is free for TCP and UDP, and is the caller's until this JVM ends. */
  public static synchronized int claim() {
    IOException taken = null;
    for (int port = FIRST; port < EPHEMERAL; port += 2) {
      try (ServerSocket tcp = new ServerSocket()) {
        CLAIMS.add(new ServerSocket(port + 1, 1, InetAddress.getLoopbackAddress()));
        // Passes over a port whose last connections still linger.
        tcp.setReuseAddress(false);
        tcp.bind(new InetSocketAddress(port));
        new DatagramSocket(port).close();
        return port;
      } catch (IOException e) {
        taken = e;
      }
    }
    throw new AssertionError("No port is free from " + FIRST + " to " + EPHEMERAL + ".", taken);
  }

  /** The same, as a ZeroMQ endpoint on loopback. */
  public static String endpoint() {
    return "tcp://127.0.0.1:" + claim();
  }
}
