package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.transport.wire.FreePorts;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** UDP on hosts that are set up less kindly than ours. All of 127/8 is Linux's own. */
@Tag("system")
class DatagramIT {
  @AutoClose final Sandbox sandbox = new Sandbox().frugal();

  @Test
  void aChannelOnEveryInterfaceIsHeardAndASmallBufferIsNamed() throws IOException {
    int port = FreePorts.claim();
    sandbox.write("link.yaml", Runs.LIGHT);
    sandbox.write("token", "correct horse");
    Program channel =
        sandbox.start(
            "channel",
            "link.yaml",
            "--listen=0.0.0.0:" + port,
            "--token-file=token",
            "--set=stream.transport=udp",
            "--set=stop.duration=1h",
            "--out=o",
            "--json");
    sandbox.start("transmitter", "--connect=127.0.0.2:" + port, "--token-file=token");
    sandbox.env("JDK_JAVA_OPTIONS", "-Dbackchannel.rmem_max=32768");
    Program receiver =
        sandbox.start("receiver", "--connect=127.0.0.3:" + port, "--token-file=token");
    Runs.underWay(channel.says("net.core.rmem_max"), sandbox.path("o"));

    receiver.signal("STOP");
    sandbox.exec("sleep", "0.5").exits(0);
    receiver.signal("CONT");

    JsonNode result = Runs.advances(channel, sandbox.path("o")).signal("TERM").exits(143).json();
    assertThat(result.at("/slots/packets_lost").asLong()).isPositive();
    assertThat(result.get("warnings").toString()).contains("capped at 32 KiB", "net.core.rmem_max");
  }
}
