package backchannel.lab.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.catalog.Catalog;
import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.result.Result;
import backchannel.lab.Invocation;
import backchannel.lab.sweep.Axis;
import backchannel.lab.sweep.Sweep;
import backchannel.lab.sweep.SweepFolder;
import backchannel.lab.sweep.SweepResult;
import backchannel.lab.sweep.SweepRunner;
import backchannel.lab.text.Progress;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepCommandTest {
  private static final List<String> UNCODED =
      List.of("outer.code=uncoded", "outer.info_bits=256", "inner.rounds=1");
  private static final String SHORT = " --set stop.frames=3000 --set stop.frame_errors=100";

  @TempDir private Path temporary;

  private Invocation sweep(String folder, String arguments) {
    List<String> all = new ArrayList<>(List.of("--out", temporary.resolve(folder).toString()));
    UNCODED.forEach(setting -> all.add("--set=" + setting));
    all.addAll(List.of(arguments.split(" ")));
    return Invocation.of(new SweepCommand(), all.toArray(String[]::new));
  }

  private static Sweep uncoded(String axis, String... settings) {
    Draft draft = Draft.empty();
    for (List<String> group : List.of(UNCODED, List.of(settings))) {
      for (String setting : group) {
        draft = draft.set(setting);
      }
    }
    return Sweep.of(draft, Catalog.builtIn(), List.of(Axis.parse(axis)), List.of());
  }

  /** The points, without what tells when and where they ran. */
  private static JsonNode counts(JsonNode sweep) {
    sweep
        .get("points")
        .forEach(point -> ((ObjectNode) point).remove(List.of("environment", "processes")));
    return sweep.get("points");
  }

  private static List<String> column(JsonNode points, String pointer) {
    return points.valueStream().map(point -> point.at(pointer).asText()).toList();
  }

  @Test
  void uncodedErrorRatesAreThoseOfTheory() throws IOException {
    JsonNode result =
        sweep("a", "--json --vary forward.ebn0_db=4:2:8 --set stop.frames=10000").json();
    assertThat(column(result.get("points"), "/frames")).containsExactly("10000", "10000", "10000");
    for (JsonNode point : result.get("points")) {
      double expected =
          2_560_000 * Erf.erfc(Math.pow(10, point.get("ebn0_db").asDouble() / 20)) / 2;
      assertThat(point.get("bit_errors").asDouble())
          .isCloseTo(expected, within(4 * Math.sqrt(expected)));
    }
    assertThat(Json.MAPPER.readTree(temporary.resolve("a/sweep.json").toFile())).isEqualTo(result);
    List<String> csv = Files.readAllLines(temporary.resolve("a/points.csv"));
    assertThat(csv).hasSize(4);
    assertThat(csv.get(0)).startsWith("forward.ebn0_db,ebn0_db,");
    assertThat(csv.get(3))
        .startsWith("8.0,8.0,")
        .contains(",10000," + result.at("/points/2/frame_errors") + ",");
    assertThat(temporary.resolve("a/report.html")).isNotEmptyFile();
  }

  @Test
  void countsDependNeitherOnThreadsNorOnTheOtherPoints() throws IOException {
    String curve = "--json --vary forward.ebn0_db=6,8,9" + SHORT;
    JsonNode one = counts(sweep("one", curve + " --threads 1").json());
    assertThat(column(one, "/frame_errors")).startsWith("100", "100");
    assertThat(column(one, "/frames")).endsWith("3000");
    assertThat(counts(sweep("seven", curve + " --threads 7").json())).isEqualTo(one);
    assertThat(counts(sweep("alone", "--json --vary forward.ebn0_db=8" + SHORT).json()).get(0))
        .isEqualTo(one.get(1));
  }

  @Test
  void aPointThatOverspendsIsDrawnAtWhatItSpent() throws IOException {
    Invocation sweep =
        sweep(
            "a",
            "--json --set inner.rounds=2 --set inner.design.esn0_db=4 --vary forward.ebn0_db=0 --set stop.frames=500");
    JsonNode measured = sweep.json().at("/points/0/measured/ebn0_db");
    assertThat(measured.asDouble()).isGreaterThan(1);
    assertThat(sweep.err()).contains("Warning: At forward.ebn0_db=0.0: The measured Eb/N0");
    assertThat(temporary.resolve("a/points.csv"))
        .content()
        .contains("measured_ebn0_db", "," + measured + ",");
    assertThat(temporary.resolve("a/plots/fer.csv"))
        .content()
        .contains("(at the measured Eb/N0)," + measured + ",");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "waveform.equalizer_taps=0,9 | 0 | 0",
        "inner.design.measure=false | false | false",
        "forward.multipath=[],[{delay:\t0}] | [] | []",
        "forward.dc_offset_db=null,-20 | none | ''"
      })
  void aValueThatMeansOffIsShownToo(String axis, String shown, String cell) throws IOException {
    Invocation sweep =
        sweep(
            "a",
            "--set waveform.sync=pilots --set inner.design.measure=false --set stop.frames=8 --vary "
                + axis);

    assertThat(sweep.out().lines().toList().get(1).strip()).startsWith(shown + " ");
    assertThat(Files.readAllLines(temporary.resolve("a/points.csv")).get(1)).startsWith(cell + ",");
    assertThat(temporary.resolve("a/report.html")).content().contains("<tr><td>" + shown + "</td>");
  }

  @Test
  void harqIsDrawnAsGoodputBesideCapacity() throws IOException {
    JsonNode points =
        sweep(
                "a",
                "--json --vary harq.transmissions=1,3 --vary forward.esn0_db=0,7 --set stop.frames=200")
            .json()
            .get("points");
    JsonNode harq = points.get(3);
    assertThat(
            harq.at("/harq/frames_by_transmissions")
                .valueStream()
                .mapToLong(JsonNode::asLong)
                .sum())
        .isEqualTo(200);
    JsonNode esn0Db = harq.at("/measured/esn0_db");
    assertThat(esn0Db.asDouble()).isCloseTo(7, within(1e-5));
    assertThat(temporary.resolve("a/plots/goodput.csv"))
        .content()
        .contains("," + esn0Db + "," + harq.at("/measured/goodput_bits_per_sample") + ",")
        .containsPattern("Capacity,(0\\.0|\\S+E-7),(1\\.000000|0\\.999999)");
    assertThat(temporary.resolve("a/plots/transmissions.csv"))
        .content()
        .contains(
            "sent 2 times\","
                + esn0Db
                + ","
                + harq.at("/harq/frames_by_transmissions/1").asLong() / 200.0);
  }

  @Test
  void byDefaultAPointStopsAtAHundredErrorsOrAHundredThousandFrames() throws IOException {
    JsonNode points = sweep("a", "--json --vary forward.ebn0_db=0,20").json().get("points");
    assertThat(column(points, "/frames")).containsExactly("100", "100000");
  }

  @Test
  void aCurveRisesAndEndsAtItsFirstPointWithoutErrors() throws IOException {
    String curves = "--vary Forward.EbN0-dB=20,19,16,5,5.0 --vary modulation=qpsk,256qam" + SHORT;
    JsonNode result = sweep("a", "--json " + curves).json();
    assertThat(result.get("varied")).hasToString("[\"forward.ebn0_db\",\"modulation\"]");
    assertThat(column(result.get("points"), "/ebn0_db"))
        .containsExactly("5.0", "16.0", "5.0", "16.0", "19.0", "20.0");
    assertThat(result.get("skipped")).hasSize(2);
    assertThat(sweep("a", curves).out())
        .contains("Skipped", "modulation=qpsk forward.ebn0_db=19.0,20.0");
    assertThat(sweep("a", "--json --all-points " + curves).json().get("points")).hasSize(8);
  }

  @Test
  void noPointIsSkippedAlongAnotherKey() throws IOException {
    JsonNode points =
        sweep("a", "--json --set forward.ebn0_db=16 --vary modulation=bpsk,qpsk,256qam" + SHORT)
            .json()
            .get("points");
    assertThat(column(points, "/frame_errors")).containsExactly("0", "0", "100");
  }

  @Test
  void anInterruptedSweepResumesToTheSameCounts() throws IOException {
    Path folder = temporary.resolve("a");
    Sweep sweep = uncoded("forward.ebn0_db=8,10", "stop.frames=400000");
    SweepResult stopped =
        SweepRunner.local(
                1, () -> Files.exists(folder.resolve("shards/counts.json")), new Progress())
            .run(sweep, folder);
    assertThat(stopped.status()).isEqualTo(Result.Status.INTERRUPTED);
    assertThat(stopped.points().get(0).frames()).isPositive();
    SweepResult reopened = SweepRunner.local(1, () -> true, new Progress()).run(sweep, folder);
    assertThat(reopened.points().get(0).frames())
        .isGreaterThanOrEqualTo(stopped.points().get(0).frames());

    String command = "--json --vary forward.ebn0_db=8,10 --set stop.frames=400000";
    assertThat(counts(sweep("a", command).json())).isEqualTo(counts(sweep("b", command).json()));
  }

  @Test
  void aFolderWithOtherResultsIsRefusedAndLeftAlone() throws IOException {
    String command = "--vary forward.ebn0_db=0,1";
    assertThat(sweep("a", command).exitCode()).isZero();
    String saved = Files.readString(temporary.resolve("a/sweep.json"));
    sweep("a", command + " --set seed=2").assertRefused("its seed is '1', not '2'");
    sweep("a", command + ",2").assertRefused("it has 2 points, not 3");
    try (SweepFolder unused =
        SweepFolder.open(temporary.resolve("a"), uncoded("forward.ebn0_db=0,1"))) {
      sweep("a", command).assertRefused("Another sweep is running");
    }
    Path counts = temporary.resolve("a/shards/counts.json");
    String whole = Files.readString(counts);
    for (String damaged :
        List.of(
            "",
            whole.substring(0, 90),
            whole.replace("\"frame_errors\":100", "\"frame_errors\":7"))) {
      Files.writeString(counts, damaged);
      sweep("a", command).assertRefused("counts.json is damaged");
    }
    Files.writeString(counts, whole.replace("\"format\":3", "\"format\":4"));
    sweep("a", command).assertRefused("has format 4");
    assertThat(temporary.resolve("a/sweep.json")).hasContent(saved);

    Files.writeString(counts, whole.replaceAll("\"builds\":\\[[^]]*]", "\"builds\":[\"0.0.9\"]"));
    assertThat(sweep("a", command).out())
        .contains("Warning: Not every frame was counted by this build", "0.0.9");

    Files.writeString(Files.createDirectory(temporary.resolve("b")).resolve("result.json"), "{}");
    sweep("b", command).assertRefused("already holds results");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--vary forward.ebno=1,2 | forward.ebno",
        "--vary inner.rounds=1,65 | inner.rounds",
        "--vary seed=1:1:100 --vary forward.ebn0_db=1:1:21 | 2100 points",
        "--vary seed=1 --vary seed=2 | twice",
        "--vary forward.ebn0_db=1 --vary forward.esn0_db=2 | no effect",
        "--vary stream.clock=virtual,realtime | cannot vary stream.clock",
        "--vary seed=1 --threads 0 | --threads"
      })
  void badInputIsRefusedBeforeAFolderIsMade(String arguments, String words) {
    sweep("a", arguments).assertRefused(words);
    assertThat(temporary.resolve("a")).doesNotExist();
  }
}
