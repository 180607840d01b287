package backchannel.transport.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Linux answers on all of 127/8, and prefers 127.0.0.1: a host with several addresses. */
@EnabledOnOs(OS.LINUX)
class DatagramServerTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final byte[] TICKET =
      ByteBuffer.allocate(40).putInt(Vita49.EXTENSION_DATA | 10).array();

  @AutoClose final DataLoop loop = new DataLoop(Throwable::printStackTrace);

  private static void answer(String ticket, Connection from) {
    from.write(new byte[1], 1);
    from.flush();
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.2 127.0.0.3", "127.0.0.2 127.0.0.2"})
  void onEveryInterfaceItAnswersEachEndFromTheAddressDialled(String hosts) throws IOException {
    int port = FreePorts.claim();
    List<InetSocketAddress> addresses =
        List.of(hosts.split(" ")).stream().map(host -> new InetSocketAddress(host, port)).toList();
    try (DatagramServer server =
            new DatagramServer(
                loop, new InetSocketAddress("0.0.0.0", port), DatagramServerTest::answer);
        DatagramSocket end = new DatagramSocket(0, LOOPBACK)) {
      end.setSoTimeout(60_000);
      for (InetSocketAddress dialled : addresses) {
        server.answerAt(dialled.getAddress());
      }
      for (InetSocketAddress dialled : addresses) {
        end.send(new DatagramPacket(TICKET, TICKET.length, dialled));
        DatagramPacket answer = new DatagramPacket(new byte[1], 1);
        end.receive(answer);
        assertThat(answer.getSocketAddress()).isEqualTo(dialled);
      }
    }
  }

  @Test
  void aSocketKnowsTheBufferThatLinuxGrantedIt() throws IOException {
    long cap = Long.parseLong(Files.readAllLines(Path.of("/proc/sys/net/core/rmem_max")).get(0));
    InetSocketAddress local = new InetSocketAddress(LOOPBACK, 0);
    try (DatagramPort port = new DatagramPort(loop, local, (ticket, from) -> {})) {
      assertThat(port.to(local).receiveBufferBytes())
          .isEqualTo(Math.min(cap, DatagramPort.SOCKET_BYTES));
    }
  }
}
