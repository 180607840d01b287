package backchannel.lab.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.emulator.coordinator.count.ErrorEvents;
import backchannel.experiment.document.Json;
import backchannel.experiment.result.Result;
import backchannel.lab.Invocation;
import backchannel.lab.command.RunCommand;
import backchannel.lab.command.SweepCommand;
import backchannel.lab.report.Reports;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Block errors as users meet them, with frames of 12 blocks. */
class BlockErrorSweepTest {
  private static final String LINK =
      "outer.code=uncoded outer.info_bits=48 inner.scheme=quantized-sk inner.bits=4 inner.rounds=4"
          + " inner.quantizer=scalar forward.esn0_db=6";

  @TempDir Path root;

  private Invocation call(String command, String folder, String settings) {
    List<String> words = new ArrayList<>(List.of(command.split(" ")));
    words.add("--out=" + root.resolve(folder));
    List.of((LINK + " " + settings).split(" ")).forEach(key -> words.add("--set=" + key));
    Object program = words.remove(0).equals("run") ? new RunCommand() : new SweepCommand();
    return Invocation.of(program, words.toArray(String[]::new));
  }

  private JsonNode run(String folder, String settings) throws IOException {
    return call("run --in-process --json", folder, settings).json();
  }

  @Test
  void aRunStopsAtTheFrameThatReachesTheCount() throws IOException {
    JsonNode result = run("a", "stop.block_errors=300");
    assertThat(result.at("/experiment/stop")).hasSize(1);
    assertThat(result.at("/inner/block_errors").asLong()).isBetween(300L, 311L);
    assertThat(result.at("/inner/block_error_rate_predicted").asDouble())
        .isBetween(
            0.9 * result.at("/inner/block_error_interval/0").asDouble(),
            1.1 * result.at("/inner/block_error_interval/1").asDouble());
    JsonNode shorter = run("b", "stop.frames=" + (result.get("frames").asLong() - 1));
    assertThat(shorter.at("/inner/block_errors").asLong()).isLessThan(300);
  }

  @Test
  void aStopInsideOneLostSlotWarnsAndHasAWideInterval() throws IOException {
    JsonNode result = run("a", "forward.esn0_db=15 feedback.loss=0.01 stop.block_errors=100");
    assertThat(result.get("warnings").toString()).contains("raise stop.block_errors");
    assertThat(result.at("/inner/block_error_interval/1").asDouble())
        .isGreaterThan(10 * result.at("/inner/block_error_interval/0").asDouble());
  }

  @Test
  void underFadingASweepCountsFades() throws IOException {
    JsonNode point =
        call(
                "sweep --json --vary=forward.fading.k_factor=3",
                "a",
                "waveform.sync=none stop.block_errors=5")
            .json()
            .at("/points/0");
    assertThat(point.at("/fades/with_errors").asLong()).isEqualTo(5);
    assertThat(point.at("/inner/block_errors").asLong()).isGreaterThan(50);
  }

  @Test
  void aSweepShowsThemAndCountsTheSameOnAnyThreads() throws IOException {
    String stop = "stop.block_errors=150 stop.frames=3000";
    Invocation one = call("sweep --vary=forward.esn0_db=6 --threads=1", "a", stop);
    Invocation three = call("sweep --vary=forward.esn0_db=6 --threads=3", "b", stop);
    assertThat(one.out()).contains("BLER", "predicted", "6.00 dB").isEqualTo(three.out());
    JsonNode inner = stored("a/sweep.json").at("/points/0/inner");
    assertThat(inner.get("block_errors").asLong()).isBetween(150L, 161L);
    JsonNode ends = inner.get("block_error_interval");
    assertThat(Files.readString(root.resolve("a/points.csv")))
        .contains(
            ",block_error_rate,block_error_low,block_error_high,",
            ",%s,%s,%s,".formatted(inner.get("block_error_rate"), ends.get(0), ends.get(1)));
  }

  @Test
  void theStopIsRefusedWhereNoBlocksAreCounted() throws IOException {
    Invocation.of(new RunCommand(), "--set=stop.block_errors=5", "--out=" + root)
        .assertRefused("chance-love has no blocks; use stop.frame_errors");
    Path file = Files.writeString(root.resolve("in"), "bytes");
    call("run --send=" + file + " --receive=" + root.resolve("out"), "a", "stop.block_errors=5")
        .assertRefused("stop.block_errors needs test bits");
  }

  private JsonNode stored(String file) throws IOException {
    return Json.MAPPER.readTree(root.resolve(file).toFile());
  }

  @Test
  void countsThatDidNotKeepTheirSpreadResumeWithARateAndNoInterval() throws IOException {
    String command = "sweep --json --vary=forward.esn0_db=6";
    JsonNode before = call(command, "a", "stop.frames=500").json().at("/points/0");
    JsonNode counts = stored("a/shards/counts.json");
    ObjectNode tally = (ObjectNode) counts.at("/points/0/tally");
    tally.remove("block_errors_by_fade");
    tally.get("sums").properties().removeIf(sum -> sum.getKey().startsWith("span_block"));
    Files.writeString(root.resolve("a/shards/counts.json"), counts.toString());

    JsonNode after = call(command, "a", "stop.frames=500").json().at("/points/0");
    assertThat(after.at("/inner/block_error_rate").asDouble())
        .isPositive()
        .isEqualTo(before.at("/inner/block_error_rate").asDouble());
    assertThat(after.at("/inner/block_error_interval").isNull()).isTrue();
    assertThat(after.get("warnings").toString()).contains("has no interval");
  }

  @Test
  void aShardWhoseLimitWasOneNumberIsStillRead() throws IOException {
    Path file =
        Files.writeString(
            root.resolve("delivery-1.json"),
            """
            {"format": 3, "sweep": "s", "shards": [],
             "failures": [{"point": 0, "index": 1, "error_limit": 7, "error": "e"}]}""");
    assertThat(SweepFiles.read(file, ShardsFile.class).orElseThrow().failures().get(0).errorLimit())
        .isEqualTo(new ErrorEvents(7, ErrorEvents.UNLIMITED));
  }

  @Test
  void aResultWithOnlyTheCountsOpensWithTheirRateAndNoInterval() throws IOException {
    JsonNode result = run("a", "stop.frames=500");
    double rate = result.at("/inner/block_error_rate").asDouble();
    ((ObjectNode) result.get("inner"))
        .remove(List.of("block_bits", "block_error_rate", "block_error_interval"));
    Files.writeString(root.resolve("a/result.json"), result.toString());
    Result.Inner opened = Reports.readRun(root.resolve("a")).inner();
    assertThat(opened.blockErrorRate()).isPositive().isEqualTo(rate);
    assertThat(opened.blockErrorInterval()).isNull();
    assertThat(opened.blockBits()).isEqualTo(4);
  }
}
