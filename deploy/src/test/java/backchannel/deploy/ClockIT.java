package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.experiment.result.Role;
import backchannel.phy.slot.Clock;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * Latency across hosts whose clocks disagree. The loop is timed on one clock, so it gives the truth
 * that the frame's latency, timed on two, is held against. Only the quietest tenth of a second of
 * each stretch is used, since a busy machine adds to latency and never takes from it.
 */
@Tag("system")
@Isolated
class ClockIT {
  private static final double SAMPLES_PER_MILLI = 100;

  /** The kernel can offset a host's clock, but not change its rate. This shadows the real one. */
  private static final String DRIFTING_CLOCK =
      """
      package %s;

      public interface Clock {
        long START = System.nanoTime();
        long PPM = Long.getLong("ppm");
        Clock SYSTEM = () -> {
          long now = System.nanoTime();
          return now + (now - START) * PPM / 1_000_000;
        };

        long nanos();
      }
      """;

  /**
   * Medians in milliseconds. {@code frame} is without the wait for the second round, or its air
   * time.
   */
  record Quiet(double loop, double frame) {}

  @AutoClose TestNetwork network;
  private Sandbox sandbox;

  @BeforeEach
  void buildHostsTenSecondsAndAHundredPpmApart() throws IOException {
    network = new TestNetwork();
    sandbox = network.sandbox;
    sandbox.write("clock/Clock.java", DRIFTING_CLOCK.formatted(Clock.class.getPackageName()));
    Compiled.classes(sandbox.path("clock"), sandbox.path("clock"));
    sandbox.write(
        "net/hosts.yaml",
        host(Role.TRANSMITTER, 0, -100) + host(Role.CHANNEL, 10, 0) + host(Role.RECEIVER, 20, 100));
  }

  private String host(Role role, int seconds, int ppm) throws IOException {
    Path java =
        sandbox.write(
            role.label() + "/bin/java",
            """
            #!/bin/sh
            # Ahead of whatever else the machine is doing. Each login is scheduled as a group.
            { echo -20 >/proc/self/autogroup; } 2>/dev/null
            exec nice -n -15 unshare --time --monotonic %d '%s/bin/java' \\
              '-Xbootclasspath/a:%s' -Dppm=%d "$@"
            """
                .formatted(seconds, System.getProperty("java.home"), sandbox.path("clock"), ppm));
    assertThat(java.toFile().setExecutable(true)).isTrue();
    Path home = sandbox.path(role.label());
    Files.copy(Path.of(System.getProperty("java.home"), "release"), home.resolve("release"));
    return "%s: {ssh: %s, java_home: '%s'}\n".formatted(role.label(), role.label(), home);
  }

  @Test
  void onASymmetricPathLatencyIsRightAndRisesByTheDelay() throws IOException {
    network.run("near", "--set=stop.duration=12s").exits(0);
    network.make("delay", Role.RECEIVER, "5", "5");
    network.run("far", "--set=stop.duration=8s").exits(0);

    Quiet first = quiet("near", 0, 3);
    // By now the ends' clocks have drifted more than 2 ms apart.
    Quiet last = quiet("near", 9, 12);
    Quiet far = quiet("far", 0, 8);
    for (Quiet each : List.of(first, last, far)) {
      assertThat(each.frame()).as("%s", each).isCloseTo(each.loop() / 2, within(1.0));
    }
    assertThat(far.frame() - last.frame()).isCloseTo(5, within(1.0));
    assertThat(quickestLoop("far") - quickestLoop("near")).isCloseTo(2 * 5, within(1.0));
  }

  @Test
  void onAnAsymmetricPathTheUncertaintyCoversTheError() throws IOException {
    network.make("delay", Role.RECEIVER, "0", "10");

    JsonNode result = network.run("o", "--set=stop.duration=3s").exits(0).json();

    Quiet quiet = quiet("o", 0, 3);
    // Every frame spent 10 ms on the wire, but pings make it look like 5 each way.
    double error = 10 - quiet.frame();
    double uncertainty = result.at("/latency_us/clock_uncertainty").asDouble() / 1000;
    assertThat(error).as("%s", quiet).isGreaterThan(3).isLessThan(uncertainty);
    assertThat(uncertainty).isLessThan(2 * quiet.loop());
  }

  private Quiet quiet(String out, double fromSeconds, double toSeconds) throws IOException {
    JsonNode slots = Runs.result(sandbox.path(out)).get("slots");
    double wait =
        (slots.get("spacing").asInt() + 1) * slots.get("samples").asInt() / SAMPLES_PER_MILLI;
    List<String> lines = Runs.timeline(sandbox.path(out));
    List<String> columns = List.of(lines.get(0).split(",", -1));
    double loop = Double.POSITIVE_INFINITY;
    double frame = Double.POSITIVE_INFINITY;
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      double time = Double.parseDouble(cells[columns.indexOf("time_s")]);
      if (time >= fromSeconds && time < toSeconds) {
        loop = Math.min(loop, millis(cells[columns.indexOf("loop_p50_us")]));
        frame = Math.min(frame, millis(cells[columns.indexOf("frame_p50_us")]));
      }
    }
    return new Quiet(loop, frame - wait);
  }

  /** A longer loop is held up more often, so even its quietest median gains more than the delay. */
  private double quickestLoop(String out) throws IOException {
    List<String> lines = Files.readAllLines(sandbox.path(out + "/latency.csv"));
    assertThat(lines.get(0)).startsWith("percentile,loop_us,");
    return millis(lines.get(1).split(",", -1)[1]);
  }

  private static double millis(String micros) {
    return micros.isEmpty() ? Double.POSITIVE_INFINITY : Double.parseDouble(micros) / 1000;
  }
}
