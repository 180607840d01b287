package backchannel.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.document.Json;
import backchannel.experiment.result.Role;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What the tests of live runs share. */
final class Runs {
  /** A link that costs little, makes no errors, and has time to spare on a busy machine. */
  static final String LIGHT =
      """
      outer: {code: uncoded}
      forward: {ebn0_db: 15, delay: 0}
      feedback: {delay: 0}
      stream: {sample_rate: 100k, margin: 100ms}
      """;

  /** A file that takes minutes over {@link #LIGHT}. */
  static final int ENDLESS_BYTES = 5_000_000;

  private Runs() {}

  /** Waits until frames are being counted, and every role has been told of some. */
  static Program underWay(Program leader, Path out) {
    leader.says(" frames, ");
    return advances(leader, out);
  }

  /** Waits for more of the timeline. */
  static Program advances(Program leader, Path out) {
    int rows = timeline(out).size();
    return leader.until("more rows", () -> timeline(out).size() >= rows + 2);
  }

  static List<String> timeline(Path out) {
    try {
      return Files.readAllLines(out.resolve("timeline.csv"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonNode result(Path folder) throws IOException {
    return Json.MAPPER.readTree(folder.resolve("result.json").toFile());
  }

  /** Checks that the folder has the counts so far of a run that failed because of that role. */
  static void assertSavedSoFar(Path folder, Role culprit) throws IOException {
    JsonNode result = result(folder);
    assertThat(result.get("status").asText()).isEqualTo("failed");
    assertThat(result.get("error").asText()).startsWith("The " + culprit.label());
    assertThat(result.get("frames").asLong()).isPositive();
    assertThat(result.at("/file/sha256").isTextual()).isFalse();
  }

  /** The JVM of that role, among these processes. */
  static ProcessHandle jvmOf(Role role, List<ProcessHandle> processes) {
    List<ProcessHandle> found =
        processes.stream()
            .filter(process -> process.info().command().orElse("").endsWith("/java"))
            .filter(
                process ->
                    commandLine(process)
                        .matches("(?si).*(\\.Main\0|\\.)" + role.label() + "(Command)?\0.*"))
            .toList();
    assertThat(found).as("the %s", role.label()).hasSize(1);
    return found.get(0);
  }

  /** Whole, unlike what Java gives, and with a NUL after each word. */
  static String commandLine(ProcessHandle process) {
    try {
      return new String(Files.readAllBytes(Path.of("/proc/" + process.pid() + "/cmdline")), UTF_8);
    } catch (IOException ended) {
      return "";
    }
  }

  static List<String> namesIn(Path folder) {
    try (Stream<Path> paths = Files.list(folder)) {
      return paths.map(path -> path.getFileName().toString()).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
