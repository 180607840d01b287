package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.document.Json;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** {@code run}, as a user types it. */
class RunIT {
  private static final String[] ENDLESS = {
    "run",
    "--set",
    "stop.frames=1000000000",
    "--set",
    "outer.code=uncoded",
    "--set",
    "stream.clock=virtual",
    "--out",
    "out"
  };

  @AutoClose final Sandbox sandbox = new Sandbox();

  private static List<Long> counts(JsonNode result) {
    return Stream.of("frames", "frame_errors", "bit_errors")
        .map(key -> result.get(key).asLong())
        .toList();
  }

  @Test
  void theDefaultRunIsThreeProcessesOnTheWallClockAndSavesEverything() throws IOException {
    Program run = sandbox.run("run").exits(0);
    assertThat(run.out())
        .contains(
            "6.38 dB predicted",
            "over repetition",
            "0.833 bits per sample",
            "Shannon",
            "(95%",
            "Loop latency",
            "S/s");
    assertThat(run.err()).doesNotContain("WARNING");
    Path folder;
    try (Stream<Path> folders = Files.list(sandbox.path("results"))) {
      folder = folders.findFirst().orElseThrow();
    }
    JsonNode result = Json.MAPPER.readTree(folder.resolve("result.json").toFile());
    assertThat(result.get("frames").asLong() + result.get("frames_dropped").asLong())
        .isEqualTo(2000);
    assertThat(result.at("/latency_us/loop/p50").asDouble()).isGreaterThan(2000);
    assertThat(result.get("processes").findValuesAsText("pid")).doesNotHaveDuplicates().hasSize(3);
    assertThat(Files.readAllLines(folder.resolve("timeline.csv")))
        .hasSize(1 + 47)
        .first()
        .asString()
        .startsWith("time_s,frames,frame_errors,");
    assertThat(folder.resolve("report.html")).isNotEmptyFile();
  }

  @Test
  @Tag("slow")
  void twoRunsAtOnceGiveTheCountsOfOneProcessAndSoDoesTheirResult() throws IOException {
    sandbox
        .frugal()
        .write(
            "e.yaml", "forward: {ebn0_db: 1.2}\nstream: {clock: virtual}\nstop: {frames: 300}\n");
    Program first = sandbox.start("run", "e.yaml", "--json");
    Program second = sandbox.start("run", "e.yaml", "--json");
    JsonNode result = first.exits(0).json();
    assertThat(result.get("frame_errors").asLong()).isPositive();
    assertThat(counts(second.exits(0).json())).isEqualTo(counts(result));
    try (Stream<Path> folders = Files.list(sandbox.path("results"))) {
      assertThat(folders).hasSize(2);
    }
    sandbox.write("again.json", result.get("experiment").toString());
    assertThat(counts(sandbox.run("run", "again.json", "--in-process", "--json").exits(0).json()))
        .isEqualTo(counts(result));
  }

  /** Every other JDK beside this one takes part; the scalar kernels always do. */
  @Test
  @Tag("slow")
  void countsAreTheSameOnEveryJavaAndWithoutVectors() throws IOException {
    String[] command = {
      "run",
      "--in-process",
      "--json",
      "--set",
      "modulation=16qam",
      "--set",
      "forward.ebn0_db=2.6",
      "--set",
      "stop.frames=200"
    };
    // A run this short would otherwise be scalar.
    sandbox.env("BACKCHANNEL_JAVA_OPTS", "-Dbackchannel.scalar=false");
    JsonNode expected = sandbox.run(command).exits(0).json();
    assertThat(expected.get("frame_errors").asLong()).isPositive();
    Path own = Path.of(System.getProperty("java.home")).toRealPath();
    try (Stream<Path> homes = Files.list(own.getParent())) {
      for (Path home :
          homes
              .filter(
                  path -> !Files.isSymbolicLink(path) && !path.equals(own) && isJava17OrLater(path))
              .toList()) {
        assertSame(
            sandbox.env("JAVA_HOME", home.toString()).run(command).exits(0).json(), expected);
      }
    }
    assertSame(
        sandbox
            .env("BACKCHANNEL_JAVA_OPTS", "-Dbackchannel.scalar=true")
            .run(command)
            .exits(0)
            .json(),
        expected);
  }

  private static void assertSame(JsonNode result, JsonNode expected) {
    assertThat(counts(result)).isEqualTo(counts(expected));
    assertThat(result.get("inner")).isEqualTo(expected.get("inner"));
  }

  private static boolean isJava17OrLater(Path home) {
    try {
      return Files.readString(home.resolve("release"))
          .matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*");
    } catch (IOException notAJdk) {
      return false;
    }
  }

  @Test
  @Tag("slow")
  void aFileIsCarried() throws IOException {
    Path photo = sandbox.writeRandom("my photo é.jpg", 150_000);
    // Other tests share the cores, so the wall clock could make every answer late.
    Program run =
        sandbox.run(
            "run",
            "--send",
            "my photo é.jpg",
            "--receive",
            "copy.jpg",
            "--set=stream.clock=virtual");
    assertThat(run.exits(0).out()).contains("150000 bytes arrived whole");
    assertThat(sandbox.path("copy.jpg")).hasSameBinaryContentAs(photo);
  }

  @Test
  @Tag("slow")
  void ctrlCSavesTheResultSoFar() throws IOException {
    Program run = sandbox.frugal().start(ENDLESS).says(" frames, ");
    // A terminal sends it to the whole process group.
    run.descendants().forEach(child -> Program.signal("INT", child.pid()));
    run.signal("INT").exits(130);
    JsonNode result = Json.MAPPER.readTree(sandbox.path("out/result.json").toFile());
    assertThat(result.get("status").asText()).isEqualTo("interrupted");
    assertThat(result.get("frames").asLong()).isPositive();
    assertThat(result.at("/experiment/outer/code").asText()).isEqualTo("uncoded");
  }

  @Test
  @Tag("slow")
  void noChildOutlivesARunThatIsKilled() {
    Program run = sandbox.frugal().start(ENDLESS).says(" frames, ");
    List<ProcessHandle> children = run.descendants();
    assertThat(children).hasSizeGreaterThanOrEqualTo(3);
    run.signal("KILL")
        .until("its children's end", () -> children.stream().noneMatch(Program::isRunning));
  }

  @Test
  @Tag("slow")
  void theBenchTimesTheDecodersAndReportsTheirErrorRates() {
    JsonNode bench =
        sandbox.run("bench", "--only", "decoders", "--json", "--out", "bench").exits(0).json();
    assertThat(bench.get("loop_us").isNull()).isTrue();
    for (String code : List.of("wimax-ldpc", "umts-turbo")) {
      JsonNode decoder = bench.get("decoders").get(code);
      // The reference curves give about 0.004 at both points: 8 errors in the least 2000 frames.
      assertThat(decoder.get("fer").asDouble()).isBetween(0.0004, 0.011);
      assertThat(decoder.get("frames").asLong()).isGreaterThanOrEqualTo(2000);
      assertThat(decoder.get("fixed_info_bits_per_s").asDouble()).isPositive();
    }
    for (String code : List.of("nr-ldpc", "nr-polar")) {
      JsonNode decoder = bench.get("decoders").get(code);
      assertThat(decoder.get("fer").asDouble()).isLessThan(0.05);
      assertThat(decoder.get("info_bits_per_s").asDouble()).isPositive();
    }
    assertThat(sandbox.path("bench/report.html")).isNotEmptyFile();
  }
}
