package backchannel.lab.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.experiment.Experiment;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileTransferTest {
  @TempDir Path folder;

  private static byte[] random(int size) {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    return bytes;
  }

  private Result carry(byte[] content, String settings) throws IOException {
    Experiment experiment = Experiments.of(("stream.clock=virtual " + settings).split(" "));
    Path original = Files.write(folder.resolve("original"), content);
    try (LiveLink link = LiveLink.carrying(original, folder.resolve("copy"))) {
      return link.run(
          settings.contains("stop.") ? experiment : experiment.withStop(Experiment.Stop.NEVER),
          new RunObserver() {});
    }
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @ValueSource(ints = {0, 1, 232, 233, 600_000})
  void aFileArrivesWholeThoughFramesFail(int size) throws Exception {
    byte[] content = random(size);
    Result result = carry(content, "forward.ebn0_db=1.2 forward.loss=0.02");
    assertThat(folder.resolve("copy")).hasBinaryContent(content);
    assertThat(result.file())
        .isEqualTo(
            new Result.FileTransfer(
                size,
                size,
                HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content))));
    assertThat(result.frames() - result.frameErrors()).isGreaterThanOrEqualTo(size / 232);
    assertThat(size < 1000 || result.frameErrors() > 100).isTrue();
    assertThat(Summary.of(result)).contains("acknowledgements use the control channel");
    assertThat(result.ber()).as("the receiver cannot know the bit errors").isNull();
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aFileOfZerosDoesNotChangeThePower() throws IOException {
    Result result = carry(new byte[300_000], "modulation=256qam forward.ebn0_db=12");
    assertThat(result.inner().powerRatio()).isCloseTo(1, within(0.01));
    assertThat(folder.resolve("copy")).hasBinaryContent(new byte[300_000]);
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void shortFramesThatShareASlotCarryAFile() throws IOException {
    carry(random(3000), "outer.code=uncoded outer.info_bits=75 forward.ebn0_db=4");
    assertThat(folder.resolve("copy")).hasBinaryContent(random(3000));
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @CsvSource({
    "forward.ebn0_db=-5, too noisy",
    "stop.frames=10, stop",
    "forward.loss=1 outer.code=uncoded stream.sample_rate=100k, lost slot"
  })
  void aFileThatCannotArriveLeavesWhatWasThere(String setting, String cause) throws IOException {
    Files.writeString(folder.resolve("copy"), "precious");
    Result result = carry(random(100_000), setting);
    assertThat(result.status()).isEqualTo(Result.Status.FAILED);
    assertThat(result.error()).contains(cause);
    assertThat(folder.resolve("copy")).hasContent("precious");
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).hasSize(2);
    }
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void bothEndsMustHaveAFile() throws IOException {
    try (LiveLink link =
        LiveLink.carrying(Files.write(folder.resolve("original"), random(9)), null)) {
      assertThat(link.run("stream.clock=virtual").error()).contains("no --receive");
    }
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aPrivateFileThatIsReplacedStaysPrivate() throws IOException {
    Path copy =
        Files.createFile(
            folder.resolve("copy"),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    carry(random(9), "seed=1");
    assertThat(copy).hasBinaryContent(random(9));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(copy)))
        .isEqualTo("rw-------");
  }
}
