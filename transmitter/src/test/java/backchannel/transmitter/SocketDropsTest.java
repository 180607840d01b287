package backchannel.transmitter;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class SocketDropsTest {
  @Test
  @EnabledOnOs(OS.LINUX)
  void whatAFullBufferTurnedAwayIsFound() throws IOException {
    try (DatagramChannel in = DatagramChannel.open();
        DatagramChannel out = DatagramChannel.open()) {
      in.setOption(StandardSocketOptions.SO_RCVBUF, 4096)
          .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
          .configureBlocking(false);
      InetSocketAddress address = (InetSocketAddress) in.getLocalAddress();
      for (int i = 0; i < 100; i++) {
        out.send(ByteBuffer.allocate(1000), address);
      }

      int read = 0;
      for (long end = System.nanoTime() + 30_000_000_000L;
          read + SocketDrops.at(address.getPort()) < 100 && System.nanoTime() - end < 0; ) {
        read += in.receive(ByteBuffer.allocate(1000)) == null ? 0 : 1;
      }

      assertThat(SocketDrops.at(address.getPort())).isPositive().isEqualTo(100 - read);
    }
  }
}
