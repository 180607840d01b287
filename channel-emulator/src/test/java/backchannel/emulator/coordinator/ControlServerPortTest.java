package backchannel.emulator.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.phy.slot.Clock;
import backchannel.transport.control.Address;
import backchannel.transport.control.Inbox;
import backchannel.transport.control.Token;
import backchannel.transport.wire.DataLoop;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ControlServerPortTest {
  @Test
  @Timeout(30)
  void closingFreesTheUdpPortThoughTheDataLoopGoesOn() throws InterruptedException {
    Inbox<ControlEvent> inbox = new Inbox<>();
    try (DataLoop data = new DataLoop(inbox::fail)) {
      int port;
      try (ControlServer server = new ControlServer(Token.random(), Clock.SYSTEM, inbox, data)) {
        port = server.listen(new Address("127.0.0.1", 0));
        assertThat(isFree(port)).isFalse();
      }
      while (!isFree(port)) {
        Thread.sleep(10);
      }
    }
  }

  private static boolean isFree(int port) {
    try (DatagramSocket probe = new DatagramSocket(port, InetAddress.getLoopbackAddress())) {
      return probe.isBound();
    } catch (SocketException taken) {
      return false;
    }
  }
}
