package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.transport.wire.FreePorts;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** How the packaged program begins and ends a run of datagrams. */
class LiveDatagramsIT {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();

  @AutoClose final Sandbox sandbox = new Sandbox().frugal();
  @AutoClose final DatagramSocket user = new DatagramSocket(0, HERE);
  private final int port = FreePorts.claim();
  private final String send;
  private final String receive = "--receive=udp://127.0.0.1:" + user.getLocalPort();

  LiveDatagramsIT() throws IOException {

    send = "--send=udp://127.0.0.1:" + port;
    user.setSoTimeout(120_000);
    sandbox.write("link.yaml", Runs.LIGHT.replace("margin:", "queue: 1h, clock: virtual, margin:"));
  }

  private void carryThree(Program leader) throws IOException {
    leader.says("The link is ready: what arrives at udp://127.0.0.1:" + port);
    for (int i = 0; i < 3; i++) {
      user.send(new DatagramPacket(new byte[100], 100, HERE, port));
      user.receive(new DatagramPacket(new byte[100], 100));
    }
  }

  private void assertCompleteWithThree() throws IOException {
    JsonNode result = Runs.result(sandbox.path("out"));
    assertThat(result.get("status").asText()).isEqualTo("completed");
    assertThat(result.at("/traffic/offered").asLong()).isEqualTo(3);
    assertThat(result.at("/traffic/delivered").asLong()).isEqualTo(3);
    assertThat(result.at("/experiment/stream/schedule").asText()).isEqualTo("adaptive");
  }

  @Test
  void aSignalIsTheNormalEndAndTheLastDatagramIsCounted() throws IOException {
    Program run = sandbox.start("run", "link.yaml", send, receive, "--out=out");
    carryThree(run);

    run.signal("TERM").exits(0);

    assertCompleteWithThree();
  }

  @Test
  @Tag("slow")
  void aSignalToOneRoleEndsAllThreeWell() throws IOException {
    String address = "127.0.0.1:" + FreePorts.claim();
    Program channel = sandbox.start("channel", "link.yaml", "--listen", address, "--out=out");
    Program transmitter = sandbox.start("transmitter", "--connect", address, send);
    Program receiver = sandbox.start("receiver", "--connect", address, receive);
    carryThree(transmitter);

    transmitter.signal("TERM").exits(0);

    channel.exits(0);
    receiver.exits(0);
    assertCompleteWithThree();
  }
}
