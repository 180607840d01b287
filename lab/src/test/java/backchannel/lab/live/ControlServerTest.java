package backchannel.lab.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.catalog.Catalog;
import backchannel.experiment.Payload;
import backchannel.experiment.document.Json;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.phy.slot.Clock;
import backchannel.receiver.PayloadSink;
import backchannel.receiver.ReceiverEnd;
import backchannel.transmitter.PayloadSource;
import backchannel.transmitter.TransmitterEnd;
import backchannel.transport.control.Address;
import backchannel.transport.control.Handshake;
import backchannel.transport.control.Token;
import backchannel.transport.end.EndSession;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The handshake, spoken by hand. */
class ControlServerTest {
  @AutoClose final LiveLink link = new LiveLink();

  private Socket dial() throws IOException {
    Socket socket = new Socket(link.address.host(), link.address.port());
    socket.setSoTimeout(60_000);
    return socket;
  }

  private static void say(Socket socket, Map<String, Object> message) throws IOException {
    byte[] body = ("M" + Json.compact(message)).getBytes(UTF_8);
    DataOutputStream out = new DataOutputStream(socket.getOutputStream());
    out.writeInt(body.length);
    out.write(body);
  }

  private static JsonNode hear(Socket socket) throws IOException {
    DataInputStream in = new DataInputStream(socket.getInputStream());
    byte[] body = in.readNBytes(in.readInt());
    return Json.MAPPER.readTree(body, 1, body.length - 1);
  }

  private static Handshake greet(Socket socket) throws IOException {
    say(
        socket,
        Map.of(
            "type", "hello", "protocol", Handshake.PROTOCOL, "role", "transmitter", "nonce", "n"));
    return new Handshake(LiveLink.TOKEN, Role.TRANSMITTER, "n", hear(socket).get("nonce").asText());
  }

  private static JsonNode prove(Socket socket, String proof) throws IOException {
    return prove(socket, proof, Machine.thisProcess());
  }

  private static JsonNode prove(Socket socket, String proof, Result.Process process)
      throws IOException {
    say(
        socket,
        Map.of(
            "type",
            "proof",
            "proof",
            proof,
            "process",
            process,
            "mtu",
            1500,
            "payload",
            Payload.TEST_BITS));
    return hear(socket);
  }

  @Test
  void anotherProtocolVersionIsRefusedByName() throws IOException {
    try (Socket socket = dial()) {
      say(
          socket,
          Map.of(
              "type", "hello", "protocol", 99, "role", "receiver", "nonce", "n", "new_field", 1));
      assertThat(hear(socket).get("reason").asText()).contains("receiver", "protocol version 99");
    }
  }

  @Test
  void aProofServesOnlyTheConnectionThatWasChallenged() throws IOException {
    try (Socket first = dial();
        Socket second = dial()) {
      Handshake handshake = greet(first);
      assertThat(greet(second).channelNonce()).isNotEqualTo(handshake.channelNonce());
      assertThat(prove(second, handshake.endProof()).get("reason").asText())
          .contains("tokens differ", "~/.config/backchannel/token", "--token-file");
      assertThat(prove(first, handshake.endProof()).get("proof").asText())
          .isEqualTo(handshake.channelProof());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"another token's proof", "the end's own proof", "no proof"})
  void anEndObeysNoChannelThatLacksTheToken(String offer) throws IOException {
    List<String> notes = new CopyOnWriteArrayList<>();
    try (ServerSocket channel = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        EndSession session =
            new EndSession(
                new TransmitterEnd(PayloadSource.TEST_BITS), Catalog.builtIn(), Clock.SYSTEM)) {
      Address address = new Address("127.0.0.1", channel.getLocalPort());
      CompletableFuture<Void> end =
          CompletableFuture.runAsync(
              () -> session.run(address, LiveLink.TOKEN, notes::add),
              task -> new Thread(task).start());
      try (Socket socket = channel.accept()) {
        String nonce = hear(socket).get("nonce").asText();
        say(socket, Map.of("type", "challenge", "nonce", "n"));
        String own = hear(socket).get("proof").asText();
        String other =
            new Handshake(Token.of("other"), Role.TRANSMITTER, nonce, "n").channelProof();
        say(
            socket,
            switch (offer) {
              case "another token's proof" -> Map.of("type", "welcome", "proof", other);
              case "the end's own proof" -> Map.of("type", "welcome", "proof", own);
              default -> Map.of("type", "start");
            });

        assertThatThrownBy(end::join).hasMessageContaining("did not prove that it has the token");
        assertThat(notes).noneMatch(note -> note.contains("Joined"));
      }
    }
  }

  @Test
  void anotherBuildIsRefusedByName() throws IOException {
    Result.Process here = Machine.thisProcess();
    for (Result.Process other :
        List.of(
            new Result.Process("h", 1, "j", "p", here.version(), "0123abc", null),
            new Result.Process("h", 1, "j", "p", "9.9", null, null))) {
      try (Socket socket = dial()) {
        assertThat(prove(socket, greet(socket).endProof(), other).get("reason").asText())
            .contains("refused the transmitter", other.describeBuild(), here.describeBuild());
      }
    }
  }

  @Test
  void eachRoleRecordsItsBuild() {
    link.join(new TransmitterEnd(PayloadSource.TEST_BITS), Clock.SYSTEM)
        .join(new ReceiverEnd(PayloadSink.TEST_BITS), Clock.SYSTEM);
    assertThat(
            link.run("stream.clock=virtual", "outer.code=uncoded", "stop.frames=10")
                .processes()
                .values())
        .hasSize(3)
        .allMatch(process -> process.describeBuild().equals(Build.describe()));
  }

  @Test
  void aDataConnectionNeedsATicket() throws IOException {
    try (Socket socket = dial()) {
      say(socket, Map.of("type", "attach", "ticket", "00".repeat(32)));
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void idleConnectionsNeitherPileUpNorLockTheEndsOut() throws IOException {
    List<Socket> idle = new ArrayList<>();
    try {
      for (int i = 0; i < 100; i++) {
        idle.add(dial());
      }
      assertThat(idle.get(0).getInputStream().read()).isEqualTo(-1);
      link.join(new TransmitterEnd(PayloadSource.TEST_BITS), Clock.SYSTEM)
          .join(new ReceiverEnd(PayloadSink.TEST_BITS), Clock.SYSTEM);
      assertThat(link.run("stream.clock=virtual", "outer.code=uncoded", "stop.frames=10").frames())
          .isEqualTo(10);
      assertThat(idle.get(99).getInputStream().read())
          .as("closed when its time is up")
          .isEqualTo(-1);
    } finally {
      for (Socket socket : idle) {
        socket.close();
      }
    }
  }
}
