package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.experiment.result.Role;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Runs across three hosts, each with a real sshd, on a network that is made to misbehave. */
@Tag("system")
class NetworkIT {
  private static final String UDP = "--set=stream.transport=udp";
  private static final String SEND = "--send=original";
  private static final String RECEIVE = "--receive=copy";

  @AutoClose TestNetwork network;
  private Sandbox sandbox;

  @BeforeEach
  void buildHosts() throws IOException {
    network = new TestNetwork();
    sandbox = network.sandbox;
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aPartitionEndsTheRunAndOnceItHealsAFileCrossesOverTcp() throws IOException {
    sandbox.writeRandom("original", Runs.ENDLESS_BYTES);
    Program split = Runs.underWay(network.run("split", SEND, RECEIVE), sandbox.path("split"));

    network.make("split", Role.RECEIVER);

    split.exits(1).says("The receiver on receiver has been silent");
    Runs.assertSavedSoFar(sandbox.path("split"), Role.RECEIVER);
    assertThat(sandbox.path("copy")).doesNotExist();

    network.make("heal", Role.RECEIVER);
    Path original = sandbox.writeRandom("original", 10_000);
    Program healed = network.run("healed", SEND, RECEIVE).exits(0);

    assertThat(sandbox.path("copy")).hasSameBinaryContentAs(original);
    for (Role role : Role.values()) {
      assertThat(healed.json().at("/processes/" + role.label() + "/host").asText())
          .isEqualTo(role.label());
    }
    network.awaitClean(healed);
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aFrozenChannelIsNamedAndKilled() throws IOException {
    Program run = Runs.underWay(network.run("o", "--set=stop.duration=1h"), sandbox.path("o"));

    Program.signal("STOP", Runs.jvmOf(Role.CHANNEL, network.processes(Role.CHANNEL)).pid());

    run.exits(1);
    Runs.assertSavedSoFar(sandbox.path("o"), Role.CHANNEL);
    network.awaitClean(run);
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void ctrlCBringsTheWholeResultHomeEvenByASharedConnection() throws IOException {
    network.shareConnection(Role.CHANNEL);
    Program run =
        Runs.underWay(network.run("o", "--set=stop.duration=1h", "--record"), sandbox.path("o"));

    // A terminal signals the command's process group.
    Program.signal("INT", -run.pid());
    run.exits(130);

    assertThat(run.json().get("status").asText()).isEqualTo("interrupted");
    assertThat(sandbox.path("o/latency.csv")).isNotEmptyFile();
    assertThat(sandbox.path("o/forward-out.sigmf-data")).isNotEmptyFile();
    network.ssh("-O", "exit", Role.CHANNEL.label());
    network.awaitClean(run);
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void overUdpTheLossesMatchTheFirewallsAndTheFileArrivesWhole() throws IOException {
    Path original = sandbox.writeRandom("original", 20_000);
    for (Role host : Role.values()) {
      network.make("lose", host, "1");
    }

    JsonNode result = network.run("o", UDP, SEND, RECEIVE).exits(0).json();

    long dropped = 0;
    for (Role host : Role.values()) {
      dropped += Long.parseLong(network.make("lost", host));
    }
    assertThat(result.at("/slots/packets_lost").asLong()).isEqualTo(dropped).isPositive();
    assertThat(result.at("/slots/forward_lost").asLong()).isPositive();
    assertThat(sandbox.path("copy")).hasSameBinaryContentAs(original);
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void onTheAdaptiveScheduleReorderingAndLossDisturbNoFrame() throws IOException {
    Path original = sandbox.writeRandom("original", 20_000);
    network.make("jitter", Role.CHANNEL, "30");
    network.make("lose", Role.RECEIVER, "3");
    JsonNode result =
        network.run("o", UDP, SEND, RECEIVE, "--set=stream.schedule=adaptive").exits(0).json();
    assertThat(result.at("/slots/resent").asLong()).isPositive();
    assertThat(result.get("frame_errors").asLong()).isZero();
    assertThat(result.at("/inner/snr_measured").asDouble())
        .isCloseTo(result.at("/inner/snr_predicted").asDouble(), withinPercentage(5));
    assertThat(sandbox.path("copy")).hasSameBinaryContentAs(original);
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void tsharkReadsEveryDatagramAsVita49() throws IOException {
    sandbox.write(
        "net/hosts.yaml",
        "{transmitter: transmitter, channel: {ssh: channel, port: 4991}, receiver: receiver}");
    List<String> tshark = new ArrayList<>(List.of("tshark", "-nl", "-i", "eth0", "-f", "udp"));
    tshark.addAll(List.of("-B", "32", "-Y", "vrt.type == 1", "-T", "fields"));
    for (String field : List.of("vrt.sid", "vrt.seq", "vrt.len", "vrt.ts_frac_sample", "ip.len")) {
      tshark.addAll(List.of("-e", field));
    }
    sandbox.env("HOME", sandbox.folder().toString()).env("TMPDIR", sandbox.folder().toString());
    Program capture =
        network.start("exec", Role.CHANNEL, tshark.toArray(String[]::new)).says("Capture started");

    // In open loop no slot is idle, so a stream's samples follow one another from time 0.
    JsonNode result =
        network.run("o", UDP, "--set=inner.rounds=1", "--set=stop.frames=50").exits(0).json();
    capture.until("the last packets", () -> capture.out().lines().count() >= 2 * 3 * 50);

    Map<Long, List<long[]>> streams =
        capture
            .signal("TERM")
            .await()
            .out()
            .lines()
            .map(line -> Arrays.stream(line.split("\t", -1)).mapToLong(Long::decode).toArray())
            .collect(Collectors.groupingBy(packet -> packet[0]));
    assertThat(streams).containsKeys(1L, 2L);
    assertThat(result.at("/slots/samples").asInt()).isEqualTo(512);
    streams.forEach((id, packets) -> assertFollowOneAnother(packets));
  }

  private static void assertFollowOneAnother(List<long[]> packets) {
    // The network may reorder them.
    packets.sort(Comparator.comparingLong(packet -> packet[3]));
    long samples = 0;
    for (int count = 0; count < packets.size(); count++) {
      long[] packet = packets.get(count);
      long words = packet[2];
      assertThat(packet[1]).as("the count").isEqualTo(count % 16);
      assertThat(packet[3]).as("the time").isEqualTo(samples);
      assertThat(packet[4]).as("the IP length").isEqualTo(28 + 4 * words).isLessThanOrEqualTo(1500);
      samples += (words - 4) / 2;
    }
  }
}
