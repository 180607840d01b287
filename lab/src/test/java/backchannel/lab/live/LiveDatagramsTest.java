package backchannel.lab.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import backchannel.experiment.Experiment;
import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.lab.Invocation;
import backchannel.lab.command.ReplayCommand;
import backchannel.phy.slot.Clock;
import backchannel.receiver.PayloadSink;
import backchannel.receiver.ReceiverEnd;
import backchannel.transmitter.PayloadSource;
import backchannel.transmitter.TransmitterEnd;
import backchannel.transport.control.Address;
import backchannel.transport.end.Endpoint;
import backchannel.transport.wire.FreePorts;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Datagrams from socket to socket, through the three roles on loopback. */
class LiveDatagramsTest {
  private static final String KEYS =
      "outer.code=uncoded forward.ebn0_db=20 inner.rounds=1 stream.clock=virtual stream.schedule=adaptive stream.queue=1h";

  private static Endpoint.Udp udp(String host, int port) {
    return new Endpoint.Udp(new Address(host, port));
  }

  private static LiveLink link(Endpoint send, Endpoint receive) {
    return new LiveLink()
        .join(new TransmitterEnd(PayloadSource.open(send)), Clock.SYSTEM)
        .join(new ReceiverEnd(PayloadSink.open(receive)), Clock.SYSTEM);
  }

  private static Experiment keys() {
    return Experiments.of(KEYS.split(" ")).withStop(Experiment.Stop.NEVER);
  }

  /** Sends these once the link is ready, and stops it once it has delivered them. */
  private static RunObserver sending(
      LiveLink link, DatagramSocket user, int port, List<byte[]> all) {
    return new RunObserver() {
      @Override
      public void note(String sentence) {
        try {
          for (byte[] datagram :
              sentence.startsWith("The link is ready") ? all : List.<byte[]>of()) {
            user.send(new DatagramPacket(datagram, datagram.length, user.getLocalAddress(), port));
          }
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }

      @Override
      public void progress(Result soFar, double fraction) {
        if (soFar.traffic().delivered() == all.size() && soFar.frames() > 0) {
          link.requestStop();
        }
      }
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1", "::1"})
  void theLeastAndTheGreatestCrossAndASignalCompletesTheRun(String host) throws IOException {
    InetAddress own = InetAddress.getByName(host);
    assumeTrue(NetworkInterface.getByInetAddress(own) != null);
    int port = FreePorts.claim();
    List<byte[]> sent = List.of(new byte[0], new byte[65_507], new byte[1], new byte[0]);
    sent.forEach(new Random(1)::nextBytes);

    try (DatagramSocket user = new DatagramSocket(0, own);
        LiveLink link = link(udp(host, port), udp(host, user.getLocalPort()))) {

      Result result = link.run(keys(), sending(link, user, port, sent));

      assertThat(result.status()).isEqualTo(Result.Status.COMPLETED);
      assertThat(result.traffic().offered()).isEqualTo(sent.size());
      assertThat(result.traffic().bytesDelivered()).isEqualTo(65_508);
      user.setSoTimeout(60_000);
      for (byte[] datagram : sent) {
        DatagramPacket heard = new DatagramPacket(new byte[1 << 16], 1 << 16);
        user.receive(heard);
        assertThat(Arrays.copyOf(heard.getData(), heard.getLength())).isEqualTo(datagram);
      }
    }
  }

  @Test
  void nobodyNeedListenAndARecordingDecodesAgain(@TempDir Path folder) throws IOException {
    InetAddress own = InetAddress.getLoopbackAddress();
    int port = FreePorts.claim();
    Result result;
    try (DatagramSocket user = new DatagramSocket(0, own);
        LiveLink link = link(udp("127.0.0.1", port), udp("127.0.0.1", FreePorts.claim()))) {

      Experiment unreached = keys().withStop(Experiment.Stop.after(1_000_000));
      result =
          link.recordingInto(folder)
              .run(unreached, sending(link, user, port, Collections.nCopies(20, new byte[500])));
    }
    Files.writeString(folder.resolve("result.json"), Json.pretty(result));

    JsonNode again = Invocation.of(new ReplayCommand(), folder.toString(), "--json").json();

    assertThat(result.status()).isEqualTo(Result.Status.INTERRUPTED);
    assertThat(again.get("frames").asLong()).isEqualTo(result.frames());
    assertThat(again.get("frame_errors").asLong()).isZero();
    assertThat(again.at("/traffic/delivered").asLong()).isEqualTo(20);
  }

  @Test
  void rolesStartedByHandFindALoopAndAMismatch() throws IOException {
    Endpoint send = udp("127.0.0.1", FreePorts.claim());
    try (LiveLink link = link(send, send)) {
      assertThat(link.run(keys(), new RunObserver() {}).error()).contains("leads back into");
    }
    try (LiveLink link = link(null, send)) {
      assertThat(link.run(keys(), new RunObserver() {}).error()).contains("has no --send");
    }
  }
}
