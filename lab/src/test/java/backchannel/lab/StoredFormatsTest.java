package backchannel.lab;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.emulator.channel.recording.SigmfFile;
import backchannel.experiment.document.Json;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a release stored must open in every later one. The files under format-1 are such a
 * release's: never write them again. A new format gets a folder beside them, and a migration.
 *
 * <p>The jar in format-1/plugin is examples/plugin as that release built it, so it also holds the
 * package backchannel.coding to what compiled plug-ins need.
 */
class StoredFormatsTest {
  private static final Path FORMAT_1 = Path.of("src/test/resources/format-1");

  @TempDir Path folder;

  @BeforeEach
  void copyTheStoredFiles() throws IOException {
    try (Stream<Path> files = Files.walk(FORMAT_1)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(FORMAT_1.relativize(file)));
      }
    }
  }

  private String in(String name) {
    return folder.resolve(name).toString();
  }

  private JsonNode stored(String name) throws IOException {
    return Json.MAPPER.readTree(FORMAT_1.resolve(name).toFile());
  }

  private static JsonNode backchannel(String... args) throws IOException {
    return Invocation.of(new Main(), args).json();
  }

  private static void assertSameCounts(JsonNode actual, JsonNode expected) {
    assertThat(expected.get("bit_errors").asLong()).isPositive();
    for (String field :
        List.of(
            "/frames",
            "/frame_errors",
            "/bit_errors",
            "/frames_disturbed",
            "/inner/snr_measured")) {
      assertThat(actual.at(field)).as(field).isEqualTo(expected.at(field));
    }
  }

  private static void assertHasEveryField(JsonNode actual, JsonNode expected) {
    for (Map.Entry<String, JsonNode> field : expected.properties()) {
      assertThat(actual.has(field.getKey())).as(field.getKey()).isTrue();
      assertHasEveryField(actual.get(field.getKey()), field.getValue());
    }
  }

  /** Later releases may add columns, but only after those that were there. */
  private static void assertHasEveryCell(Path actual, Path expected) throws IOException {
    assertThat(Files.readAllLines(actual))
        .zipSatisfy(
            Files.readAllLines(expected),
            (row, storedRow) -> assertThat(row + ",").startsWith(storedRow + ","));
  }

  /** Runs a stored result again, into the folder "again". */
  private JsonNode repeat(String run) throws IOException {
    return backchannel(
        "run",
        in(run + "/result.json"),
        "--plugins=" + FORMAT_1.resolve("plugin"),
        "--in-process",
        "--record",
        "--json",
        "--out=" + in("again"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "turbo", "pilots", "plugin"})
  void aResultRepeatsItsRunAndKeepsItsFields(String run) throws IOException {
    JsonNode again = repeat(run);
    assertSameCounts(again, stored(run + "/result.json"));
    assertHasEveryField(again, stored(run + "/result.json"));
    assertHasEveryCell(
        folder.resolve("again/timeline.csv"), FORMAT_1.resolve(run + "/timeline.csv"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "turbo", "pilots", "plugin"})
  void aResultOpensWithItsTimelineAndNeedsNoPlugin(String run) throws IOException {
    backchannel("report", in(run), "--json", "--out", in("report"));
    List<String> frameErrorsSoFar =
        Files.readAllLines(folder.resolve("report/plots/faults-timeline.csv")).stream()
            .filter(row -> row.startsWith("Frame errors,"))
            .toList();
    assertThat(frameErrorsSoFar)
        .last()
        .extracting(row -> Double.valueOf(row.split(",", -1)[2]))
        .isEqualTo(stored(run + "/result.json").get("frame_errors").asDouble());
  }

  @ParameterizedTest
  @ValueSource(strings = {"forward-in", "forward-out", "feedback-in", "feedback-out"})
  void aTrackOpensAndHoldsTheSamplesOfItsRun(String track) throws IOException {
    repeat("run");
    assertThat(samplesOf(FORMAT_1.resolve("run").resolve(track)))
        .isNotEmpty()
        .isEqualTo(samplesOf(folder.resolve("again").resolve(track)));
  }

  private static float[] samplesOf(Path track) {
    SigmfFile file = new SigmfFile(track);
    float[] values = new float[2 * (int) file.samples()];
    file.read(0, values);
    return values;
  }

  @Test
  void aRecordingReplays() throws IOException {
    assertSameCounts(backchannel("replay", in("run"), "--json"), stored("run/result.json"));
  }

  @Test
  void aSweepResumesAndItsShardsAreTodays() throws IOException {
    for (String out : new String[] {"sweep", "afresh"}) {
      JsonNode sweep =
          backchannel(
              "sweep",
              "--vary",
              "forward.ebn0_db=0,1",
              "--set",
              "outer.code=uncoded",
              "--set",
              "stop.frames=3000",
              "--json",
              "--out",
              in(out));
      for (String point : new String[] {"/points/0", "/points/1"}) {
        assertSameCounts(sweep.at(point), stored("sweep/sweep.json").at(point));
      }
      assertHasEveryCell(folder.resolve(out + "/points.csv"), FORMAT_1.resolve("sweep/points.csv"));
    }
    assertThat(
            Json.MAPPER
                .readTree(folder.resolve("sweep/sweep.json").toFile())
                .at("/points/0/environment/start_time"))
        .as("the stored sweep went on, and was not begun again")
        .isEqualTo(stored("sweep/sweep.json").at("/points/0/environment/start_time"));
  }

  /** That release stopped each of its points inside the first bad fade, at 100 frame errors. */
  @Test
  void aSweepThatStoppedInsideAFadeIsCountedAgain() throws IOException {
    JsonNode sweep =
        backchannel(
            "sweep",
            "--vary=forward.ebn0_db=30",
            "--set=outer.code=uncoded",
            "--set=inner.rounds=1",
            "--set=forward.fading.k_factor=0",
            "--set=stop.frame_errors=100",
            "--json",
            "--out=" + in("fading"));
    assertThat(stored("fading/sweep.json").at("/points/0/frame_errors").asLong()).isEqualTo(100);
    assertThat(sweep.at("/points/0/fades/with_errors").asLong()).isEqualTo(100);
  }

  /** Today's code follows the fades by default, so its shards would be those of another link. */
  @Test
  void aSweepThatWasInterruptedUnderFadingEndsAsItWouldHave() throws IOException {
    JsonNode sweep =
        backchannel(
            "sweep",
            "--vary=forward.ebn0_db=10",
            "--set=outer.code=uncoded",
            "--set=waveform.sync=pilots",
            "--set=forward.fading={k_factor: 0, doppler_hz: 40}",
            "--set=stop.frames=1000",
            "--json",
            "--out=" + in("interrupted"));
    assertSameCounts(
        sweep.at("/points/0"), stored("interrupted/uninterrupted.json").at("/points/0"));
  }

  @Test
  void bothMakeAReport() throws IOException {
    backchannel("report", in("run"), in("sweep"), "--json", "--out", in("report"));
    assertThat(folder.resolve("report/report.html")).content().contains("<svg");
  }
}
