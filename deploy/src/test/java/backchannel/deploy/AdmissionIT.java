package backchannel.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.transport.wire.FreePorts;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who gets into a run that is started as three commands, and what the others are told. */
class AdmissionIT {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @AutoClose final Sandbox sandbox = new Sandbox().frugal();
  private int port;

  @BeforeEach
  void writeInputs() throws IOException {
    port = FreePorts.claim();
    sandbox.write("link.yaml", Runs.LIGHT);
    sandbox.write("token", "correct horse\n");
  }

  private Program start(String role, String... more) {
    List<String> arguments = new ArrayList<>(List.of(role, "--token-file=token"));
    arguments.add((role.equals("channel") ? "--listen=" : "--connect=") + port);
    arguments.addAll(List.of(more));
    return sandbox.start(arguments.toArray(String[]::new));
  }

  /** The channel comes first in the other tests. */
  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"receiver transmitter channel", "transmitter channel receiver"})
  void theRolesStartInAnyOrderAndSayWhatTheyWaitFor(String order) {
    List<Program> roles = new ArrayList<>();
    Program channel = null;
    for (String role : order.split(" ", -1)) {
      if (role.equals("channel")) {
        channel =
            start(role, "link.yaml", "--set=stream.clock=virtual", "--set=stop.frames=9", "--json");
        roles.add(
            channel.says(order.endsWith("receiver") ? "waiting for the receiver" : "waiting"));
      } else {
        roles.add(start(role).says(channel == null ? "Waiting for the channel at" : "Joined"));
      }
    }

    roles.forEach(role -> role.exits(0));
    assertThat(channel.json().get("frames").asInt()).isEqualTo(9);
  }

  @Test
  @Tag("slow")
  void thoseWhoDoNotBelongAreRefusedAndDisturbNothing() throws IOException {
    Program channel =
        start("channel", "link.yaml", "--set=stop.duration=1h", "--out=o", "--json")
            .says("waiting for the transmitter and the receiver");
    sandbox.write("other-token", "battery staple\n");
    sandbox.run("receiver", "--connect=" + port, "--token-file=other-token").exits(1).says("token");
    start("transmitter");
    start("receiver");
    Runs.underWay(channel, sandbox.path("o"));

    start("transmitter").exits(1).says("a second transmitter");
    assertThat(answerTo(helloOfVersion(99))).contains("protocol version 99");
    assertThat(answerTo("GET / HTTP/1.1\r\n\r\n".getBytes(UTF_8))).isEmpty();
    try (DatagramSocket stray = new DatagramSocket(0, LOOPBACK)) {
      byte[] samples = HexFormat.of().parseHex("10300006" + "00000001" + "00".repeat(16));
      stray.send(new DatagramPacket(samples, samples.length, LOOPBACK, port));
    }

    JsonNode result = Runs.advances(channel, sandbox.path("o")).signal("TERM").exits(143).json();
    assertThat(channel.err()).contains("tokens differ", "a second transmitter", "version 99");
    assertThat(result.get("status").asText()).isEqualTo("interrupted");
    assertThat(result.get("frame_errors")).isEqualTo(result.get("disturbed_frame_errors"));
    assertThat(result.at("/slots/forward_lost").asInt(-1)).isZero();
    assertThat(result.at("/slots/feedback_lost").asInt(-1)).isZero();
  }

  private static byte[] helloOfVersion(int version) throws IOException {
    String json =
        "M{\"type\":\"hello\",\"protocol\":" + version + ",\"role\":\"receiver\",\"nonce\":\"0\"}";
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    new DataOutputStream(frame).writeInt(json.length());
    frame.write(json.getBytes(UTF_8));
    return frame.toByteArray();
  }

  /** All that the channel says before it hangs up. */
  private String answerTo(byte[] bytes) throws IOException {
    try (Socket socket = new Socket(LOOPBACK, port)) {
      socket.setSoTimeout(120_000);
      socket.getOutputStream().write(bytes);
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  @Tag("slow")
  void anEndThatLacksThePluginIsNamedByAllThree() throws IOException {
    Compiled.examplePlugin(sandbox, "plugins/codes.jar");

    List<Program> roles =
        List.of(
            start("channel", "--set=outer.code=hamming", "--plugins=plugins"),
            start("transmitter", "--plugins=plugins"),
            start("receiver"));

    roles.forEach(role -> role.exits(1).says("hamming"));
    roles.subList(0, 2).forEach(role -> role.says("The receiver"));
  }

  @Test
  void oneUsersRolesNeedNoOptionAndAnotherUsersNeedACopyOfTheToken() throws IOException {
    Program channel =
        sandbox.start(
            "channel",
            "link.yaml",
            "--listen=" + port,
            "--set=stream.clock=virtual",
            "--set=stop.frames=9",
            "--json");
    Program transmitter = sandbox.start("transmitter", "--connect=" + port).says("Joined");

    try (Sandbox other = new Sandbox().frugal()) {
      Program refused = other.run("receiver", "--connect=" + port).exits(1);
      refused.says("copy the channel's token file").says("--token-file");
      channel.says("This channel's is " + sandbox.defaultTokenFile());
      assertThat(refused.err()).doesNotContain(sandbox.defaultTokenFile().toString());

      Files.copy(sandbox.defaultTokenFile(), other.path("copy"));
      other.run("receiver", "--connect=" + port, "--token-file=copy").exits(0);
    }

    assertThat(channel.exits(0).json().get("frames").asInt()).isEqualTo(9);
    assertThat(channel.out() + channel.err() + transmitter.exits(0).err())
        .doesNotContain(Files.readString(sandbox.defaultTokenFile()).strip());
  }
}
