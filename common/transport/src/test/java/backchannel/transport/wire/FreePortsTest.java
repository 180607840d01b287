package backchannel.transport.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FreePortsTest {
  /** So many of the system's own choices would hold the same port twice, almost surely. */
  @Test
  void noPortIsGivenTwiceAndEachCanBeBound() throws IOException {
    int[] ports = IntStream.generate(FreePorts::claim).limit(300).toArray();

    assertThat(ports).doesNotHaveDuplicates();
    for (int port : ports) {
      new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
      new DatagramSocket(port, InetAddress.getLoopbackAddress()).close();
    }
  }
}
