package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.result.Role;
import backchannel.transport.wire.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code --send -} and {@code --receive -} in a shell's pipelines. */
@EnabledOnOs(OS.LINUX)
@Execution(ExecutionMode.CONCURRENT)
class PipeIT {
  private static final String PIPES = " --send - --receive - --out o ";
  private static final String RUN = "$0 run link.yaml" + PIPES;
  private static final String VIRTUAL = RUN + "--set stream.clock=virtual ";

  @AutoClose final Sandbox sandbox = new Sandbox().frugal();
  private Path original;

  @BeforeEach
  void writeInputs() throws IOException {
    sandbox.write("link.yaml", Runs.LIGHT);
    original = sandbox.writeRandom("original", 400_000);
  }

  /** Starts a script in which $0 is the program. */
  private Program shell(String script) {
    return sandbox.exec("bash", "-o", "pipefail", "-c", script, Sandbox.LAUNCHER.toString());
  }

  @Test
  void nothingButTheStreamReachesStandardOutputHoweverTheJvmTalks() throws IOException {
    sandbox.env(
        "BACKCHANNEL_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Dbackchannel.scalar=true -verbose:gc");

    Program run = shell("cat original | " + VIRTUAL + "--json --set forward.loss=0.05 | cat >copy");

    run.exits(0).says("\"acknowledgements\"").says("Pause");
    assertThat(sandbox.path("copy")).hasSameBinaryContentAs(original);
    assertThat(Runs.result(sandbox.path("o")).at("/pipe/bytes").asLong()).isEqualTo(400_000);
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = ';',
      value = {
        "<original >/dev/full; No space left",
        "<. >copy; Cannot read standard input",
        "--in-process <original >/dev/full; No space left"
      })
  void aStreamThatCannotBeUsedIsNamed(String redirections, String cause) {
    shell(VIRTUAL + redirections).exits(1).says(cause).says(" 0 bytes came out");
  }

  @Test
  @Tag("slow")
  void aReaderThatLeavesEndsAnEndlessStream() {
    shell(VIRTUAL + "</dev/zero | head -c 1000 >copy")
        .exits(1)
        .says("Broken pipe")
        .says(" bytes came out");
  }

  /** The reader starts only once the run is over, so the last write was cut in the middle. */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"INT, 130", "KILL, 1"})
  void aRunThatIsCutShortSaysExactlyWhatCameOut(String signal, int code) throws IOException {
    sandbox.writeRandom("original", Runs.ENDLESS_BYTES);
    Program pipeline =
        shell(
            VIRTUAL + "<original | { until [ -f o/result.json ]; do sleep 0.1; done; cat >copy; }");
    pipeline.until("a full pipe", () -> pipeline.err().matches("(?s).*\\d{4} frames, .*"));
    ProcessHandle receiver = Runs.jvmOf(Role.RECEIVER, pipeline.descendants());

    Program.signal(
        signal, (signal.equals("KILL") ? receiver : receiver.parent().orElseThrow()).pid());

    pipeline.exits(code);
    byte[] copy = Files.readAllBytes(sandbox.path("copy"));
    pipeline.says(": " + copy.length + " bytes came out");
    assertThat(Arrays.mismatch(copy, Files.readAllBytes(original)))
        .isEqualTo(copy.length)
        .isPositive();
    assertThat(Runs.result(sandbox.path("o")).at("/pipe/bytes").asLong()).isEqualTo(copy.length);
  }

  @Test
  @Tag("slow")
  void rolesThatAreStartedByHandCarryAStreamAndAppendIt() throws IOException {
    String address = "127.0.0.1:" + FreePorts.claim();
    sandbox.write("text", "a stream");
    sandbox.write("copy", "before ");
    Program channel = shell("$0 channel link.yaml --set stream.clock=virtual --listen " + address);
    Program transmitter = shell("cat text | $0 transmitter --send - --connect " + address);

    shell("$0 receiver --receive=- --connect " + address + " >>copy").exits(0);

    transmitter.exits(0);
    assertThat(channel.exits(0).out()).contains("8 bytes arrived whole", "control channel");
    assertThat(sandbox.path("copy")).hasContent("before a stream");
  }

  @Test
  @Tag("slow")
  void aHundredMegabytesPassInBoundedMemoryThoughSlotsAreLost() throws IOException {
    sandbox.writeRandom("original", 100_000_000);
    // A link that costs little, and a heap too small to hold the stream.
    sandbox.env("BACKCHANNEL_JAVA_OPTS", "-Xmx80m");
    sandbox.write(
        "link.yaml",
        """
        outer: {code: uncoded, info_bits: 8192}
        modulation: 256qam
        inner: {rounds: 1}
        forward: {ebn0_db: 26, loss: 0.05}
        """);

    Program run = shell("cat original | " + VIRTUAL + ">copy");

    for (long bytes = 10_000_000; bytes < 100_000_000; bytes += 10_000_000) {
      long least = bytes;
      run.until(
          least + " bytes",
          () -> sandbox.path("copy").toFile().length() >= least || !run.isAlive());
    }
    run.exits(0);
    assertThat(Files.mismatch(sandbox.path("copy"), original)).isEqualTo(-1);
  }
}
