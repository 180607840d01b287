package backchannel.lab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.coding.catalog.Catalog;
import backchannel.emulator.channel.recording.SigmfFile;
import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.experiment.store.Migration;
import backchannel.lab.report.Reports;
import backchannel.lab.sweep.Definition;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a release stored must open in every later one. The files under format-1 and format-2 are the
 * first two releases': never write them again. A new format gets a folder beside them, and a
 * migration.
 *
 * <p>The jar in format-1/plugin is examples/plugin as that release built it, so it also holds the
 * package backchannel.coding to what compiled plug-ins need.
 */
class StoredFormatsTest {
  private static final Path FORMAT_1 = Path.of("src/test/resources/format-1");
  private static final Path FORMAT_2 = Path.of("src/test/resources/format-2");

  @TempDir Path folder;

  @BeforeEach
  void copyTheStoredFiles() throws IOException {
    copy(FORMAT_1, folder);
    copy(FORMAT_2, Files.createDirectory(folder.resolve("2")));
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, to.resolve(from.relativize(file)));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "run/result.json, report",
    "run/result.json, replay",
    "sweep/sweep.json, report",
    "sweep/shards/definition.json, sweep --vary seed=1 --out"
  })
  void aByteThatIsNotUtf8IsRefusedWithItsLine(String file, String command) throws IOException {
    Path stored = folder.resolve(file);
    Files.writeString(
        stored, "{\n\"note\": \"José\"," + Files.readString(stored).substring(1), ISO_8859_1);
    String[] words =
        Stream.concat(
                Stream.of(command.split(" ", -1)),
                Stream.of(in(Path.of(file).getName(0).toString())))
            .toArray(String[]::new);
    Invocation.of(new Main(), words)
        .assertRefused(file + ", line 2: the text is not valid Unicode; save it as UTF-8.");
  }

  private String in(String name) {
    return folder.resolve(name).toString();
  }

  /** The original of a file in the folder. */
  private static Path original(String name) {
    return name.startsWith("2/") ? FORMAT_2.resolve(name.substring(2)) : FORMAT_1.resolve(name);
  }

  private static JsonNode stored(String name) throws IOException {
    return Json.MAPPER.readTree(original(name).toFile());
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

  /**
   * With pilots the bits and the noise repeat, but today's demodulator makes other errors in its
   * estimates, so a frame on the edge may go the other way.
   */
  private static void assertSameCountsButForSync(JsonNode actual, JsonNode expected) {
    for (String field : List.of("/frames", "/frames_disturbed")) {
      assertThat(actual.at(field)).as(field).isEqualTo(expected.at(field));
    }
    assertThat(actual.at("/frame_errors").asLong())
        .isCloseTo(expected.at("/frame_errors").asLong(), within(2L));
    assertThat(actual.at("/inner/snr_measured").asDouble())
        .isCloseTo(expected.at("/inner/snr_measured").asDouble(), withinPercentage(0.2));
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
  @ValueSource(strings = {"run", "turbo", "plugin"})
  void aResultRepeatsItsRunAndKeepsItsFields(String run) throws IOException {
    JsonNode again = repeat(run);
    assertSameCounts(again, stored(run + "/result.json"));
    assertHasEveryField(again, stored(run + "/result.json"));
    assertHasEveryCell(
        folder.resolve("again/timeline.csv"), FORMAT_1.resolve(run + "/timeline.csv"));
  }

  @Test
  void aResultWithPilotsRepeatsItsRunAndKeepsItsFields() throws IOException {
    JsonNode again = repeat("pilots");

    assertSameCountsButForSync(again, stored("pilots/result.json"));
    assertHasEveryField(again, stored("pilots/result.json"));
  }

  /** On the wall clock, where the default would be adaptive for all but the first of each. */
  @ParameterizedTest
  @CsvSource({
    "pilots, fixed", "run, fixed", "turbo, fixed",
    "2/loss, adaptive", "2/realtime, fixed", "2/tuned, fixed"
  })
  void aResultKeepsTheScheduleThatItRanOn(String run, String schedule) {
    Draft draft = Draft.read(original(run + "/result.json")).set("stream.clock=realtime");
    JsonNode keys = Experiments.toJson(draft.resolve(Catalog.builtIn()));
    assertThat(keys.at("/stream/schedule").asText()).isEqualTo(schedule);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2/realtime", "2/harq"})
  void aResultOfTheSecondReleaseRepeatsItsRunAndKeepsItsFields(String run) throws IOException {
    JsonNode again = repeat(run);
    JsonNode stored = stored(run + "/result.json");
    assertThat(again.get("harq")).isEqualTo(stored.get("harq"));
    assertThat(again.at("/experiment/stream/schedule"))
        .isEqualTo(stored.at("/experiment/stream/schedule"));
    assertSameCounts(again, stored);
    assertHasEveryField(again, stored);
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "turbo", "pilots", "plugin", "2/realtime", "2/harq", "2/tuned"})
  void aResultOpensWithEveryKeyAndNumberThatItHad(String run) throws IOException {
    JsonNode loaded = Json.MAPPER.readTree(Json.compact(Reports.readRun(folder.resolve(run))));
    assertHasEveryValue(loaded, stored(run + "/result.json"));
    assertThat(loaded.at("/experiment/waveform/equalizer_taps").toString()).isEqualTo("0");
    assertThat(loaded.at("/experiment/inner/design/measure").toString()).isEqualTo("false");
  }

  private static void assertHasEveryValue(JsonNode actual, JsonNode expected) {
    if (expected.isObject()) {
      expected.forEachEntry((name, value) -> assertHasEveryValue(actual.path(name), value));
    } else if (expected.isArray()) {
      assertThat(actual).zipSatisfy(expected, StoredFormatsTest::assertHasEveryValue);
    } else {
      assertThat(actual).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "turbo", "plugin", "2/realtime", "2/harq"})
  void aResultGainsTheRhoThatItsRunHasToday(String run) throws IOException {
    Result opened = Reports.readRun(folder.resolve(run));
    JsonNode again = repeat(run);
    assertThat(opened.rhoDb()).isCloseTo(again.get("rho_db").asDouble(), within(1e-9));
    if (run.startsWith("2/")) {
      assertThat(opened.measured().rhoDb())
          .isCloseTo(again.at("/measured/rho_db").asDouble(), within(0.02));
    }
  }

  @Test
  void aResultThatMeteredNothingKeepsItsGainOverNominalRepetition() {
    Result result = Reports.readRun(folder.resolve("pilots"));
    assertThat(result.inner().gainDb())
        .isCloseTo(10 * Math.log10(2.48819 / 2.215745), within(1e-5));
    assertThat(result.operatingPoint().measured()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "turbo", "pilots", "plugin", "2/realtime", "2/tuned"})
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

  @ParameterizedTest
  @ValueSource(strings = {"run", "2/harq", "2/loss"})
  void aRecordingReplays(String run) throws IOException {
    JsonNode again = backchannel("replay", in(run), "--json");
    JsonNode stored = stored(run + "/result.json");
    assertSameCounts(again, stored);
    assertThat(again.get("warnings")).isEqualTo(stored.get("warnings"));
    assertThat(again.at("/harq/frames_by_transmissions"))
        .isEqualTo(stored.at("/harq/frames_by_transmissions"));
  }

  /** Those releases read such a matrix as the checks, and stored no outer.variable. */
  @Test
  void aResultWithAMatrixNamedGRunsAsItDid() throws IOException {
    ObjectNode result = (ObjectNode) stored("2/loss/result.json");
    ObjectNode outer =
        result.withObjectProperty("experiment").putObject("outer").put("code", "ldpc");
    outer
        .putObject("matrix")
        .put("name", "code.m")
        .put("text", "G = [1 1 0 1 1 0 0; 1 0 1 1 0 1 0; 0 1 1 1 0 0 1]");
    Path file = Files.writeString(folder.resolve("old.json"), Json.pretty(result));

    JsonNode again =
        backchannel("run", file.toString(), "--in-process", "--json", "--out=" + in("again"));

    assertThat(again.at("/experiment/outer/variable").asText()).isEqualTo("G");
    assertThat(again.get("bits").asLong()).isEqualTo(4 * again.get("frames").asLong());
  }

  /** The command gives no key but the varied one. Its two points have different schedules. */
  @Test
  void aFinishedSweepResumesWithEachPointsOwnKeys() throws IOException {
    JsonNode sweep =
        backchannel("sweep", "--vary=harq.transmissions=1,3", "--json", "--out=" + in("2/sweep"));
    assertThat(sweep.findValuesAsText("schedule")).containsExactly("fixed", "adaptive");
    for (String point : List.of("/points/0", "/points/1")) {
      assertSameCounts(sweep.at(point), stored("2/sweep/sweep.json").at(point));
    }
    assertHasEveryCell(folder.resolve("2/sweep/points.csv"), original("2/sweep/points.csv"));
  }

  @Test
  void anInterruptedAdaptiveSweepEndsAsItWouldHave() throws IOException {
    JsonNode sweep =
        backchannel("sweep", "--vary=forward.ebn0_db=4", "--json", "--out=" + in("2/interrupted"));
    assertThat(sweep.findValuesAsText("schedule")).containsExactly("adaptive");
    assertSameCounts(
        sweep.at("/points/0"), stored("2/interrupted/uninterrupted.json").at("/points/0"));
  }

  @ParameterizedTest
  @CsvSource({
    "stream.schedule=fixed, its stream.schedule is 'adaptive'",
    "outer.code=nr-polar, its outer.code is 'uncoded'",
    "inner.design.measure=true, its inner.design.measure is 'false'"
  })
  void aSweepWhoseGivenKeyDiffersIsRefused(String setting, String words) {
    Invocation.of(
            new Main(),
            "sweep",
            "--vary=forward.ebn0_db=4",
            "--set",
            setting,
            "--out=" + in("2/interrupted"))
        .assertRefused("a different sweep (" + words);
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

  /** A cluster's task of that release may have left one. */
  @Test
  void aDeliveredShardThatKnowsNoFadesIsRunAgain() throws IOException {
    JsonNode point = stored("fading/shards/counts.json").at("/points/0");
    ObjectNode tally = point.get("tally").deepCopy();
    ObjectNode delivery = Json.MAPPER.createObjectNode().put("format", 1).put("sweep", "any");
    delivery.putArray("shards").addObject().put("point", 0).set("tally", tally);
    ObjectNode plain = delivery.deepCopy();

    Migration.sweepFile(delivery, Definition.read(folder.resolve("fading/shards")).experiments());
    Migration.sweepFile(plain, Definition.read(folder.resolve("sweep/shards")).experiments());
    assertThat(delivery.get("shards")).isEmpty();
    assertThat(plain.get("shards")).hasSize(1);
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
    assertSameCountsButForSync(
        sweep.at("/points/0"), stored("interrupted/uninterrupted.json").at("/points/0"));
    JsonNode again =
        backchannel("sweep", "--vary=forward.ebn0_db=10", "--json", "--out=" + in("interrupted"));
    assertThat(List.of(sweep, again))
        .allSatisfy(
            each ->
                assertThat(each.at("/points/0/warnings").toString())
                    .containsOnlyOnce("did not tell the fades apart"));
  }

  @Test
  void runsAndSweepsOfBothReleasesMakeOneReport() throws IOException {
    backchannel(
        "report",
        in("run"),
        in("sweep"),
        in("2/sweep"),
        in("2/loss"),
        "--json",
        "--out",
        in("report"));
    assertThat(folder.resolve("report/report.html")).content().contains("<svg");
  }
}
