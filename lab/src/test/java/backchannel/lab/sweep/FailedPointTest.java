package backchannel.lab.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.experiment.Experiment;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.lab.Invocation;
import backchannel.lab.command.SweepCommand;
import backchannel.lab.report.Reports;
import backchannel.phy.design.LinkDesign;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FailedPointTest {
  private static final String UNCODED = "outer={code: uncoded, info_bits: 128}";

  @TempDir private Path folder;

  @Test
  void theOthersGoOnAndAResumedSweepTriesItAgain() throws IOException {
    FragileCode code = new FragileCode();

    SweepResult result = SweepRunner.silent(2).run(code.sweep(), folder);

    assertThat(result.status()).isEqualTo(Result.Status.FAILED);
    assertThat(result.points()).extracting(Result::frames).containsExactly(300L, 300L);
    assertThat(result.failed()).hasSize(2);
    assertThat(SweepTables.text(result))
        .containsPattern("true +4.0 .* failed\n +false +3.0 +300 ")
        .containsPattern("At outer.fails=true forward.ebn0_db=3.0: .*out of order");
    assertThat(Files.readAllLines(folder.resolve("points.csv")).get(2))
        .startsWith("true,4.0,,")
        .contains(",failed,", "out of order");
    JsonNode saved = Json.MAPPER.readTree(folder.resolve("sweep.json").toFile()).at("/failed/1");
    assertThat(saved.get("values")).hasToString("{\"outer.fails\":true,\"forward.ebn0_db\":4.0}");
    assertThat(saved.get("error").asText()).contains("out of order");
    assertThat(Reports.write(List.of(folder), folder))
        .content()
        .contains("2 of the sweep", "out of order");
    assertThatThrownBy(() -> SweepRunner.silent(1).run(code.sweep()))
        .isInstanceOf(RunFailedException.class)
        .hasMessageStartingWith("2 points failed. At outer.fails=true forward.ebn0_db=3.0: ");

    code.mended = true;
    SweepResult again = SweepRunner.silent(2).run(code.sweep(), folder);

    assertThat(again.status()).isEqualTo(Result.Status.COMPLETED);
    assertThat(again.failed()).isEmpty();
    assertThat(again.points().get(0).bitErrors()).isEqualTo(result.points().get(0).bitErrors());
  }

  @Test
  void aPointWhoseChannelCannotBeMeasuredFailsAloneAndTheCommandSaysSo() {
    String[] words = {
      "--set=" + UNCODED,
      "--set=waveform.sync=pilots",
      "--set=inner.design.measure=true",
      "--set=stop.frames=64",
      "--vary=forward.ebn0_db=-40,5",
      "--out=" + folder
    };
    for (int attempt = 0; attempt < 2; attempt++) {
      Invocation sweep = Invocation.of(new SweepCommand(), words);

      assertThat(sweep.exitCode()).isEqualTo(1);
      assertThat(sweep.out()).containsPattern("-40.0 .* failed\n +5.0 +64 ");
      assertThat(sweep.err())
          .contains("Report: ", "A point failed. At forward.ebn0_db=-40.0: inner.design.measure");
    }
  }

  @Test
  void aMeasurementThatSucceedsOnResumingIsStillTheSameSweep() {
    Experiment point = Experiments.of("waveform.sync=pilots", "inner.design.measure=true");
    JsonNode measured = Experiments.toJson(point.with("inner.design.esn0_db", 1.0));
    JsonNode otherwise = Experiments.toJson(point.with("inner.design.esn0_db", 2.0));

    assertThat(
            new Definition("", "", List.of(Experiments.toJson(point)))
                .difference(List.of(measured)))
        .isEmpty();
    assertThat(new Definition("", "", List.of(otherwise)).difference(List.of(measured)))
        .isPresent();
  }

  /** Otherwise the number of threads would decide whether a point fails. */
  @Test
  void aShardThatThePointDoesNotNeedCannotFailIt() {
    LinkDesign link =
        LinkDesign.of(
            Experiments.of(UNCODED, "inner.rounds=1", "stop.frames=1000", "stop.frame_errors=100")
                .inProcess());
    PointCount count = new PointCount(0, link);
    Batch first = Objects.requireNonNull(count.claim(0, Double.POSITIVE_INFINITY));
    Batch second = Objects.requireNonNull(count.claim(0, Double.POSITIVE_INFINITY));

    // It may have failed after the point's last error, so it is run again, to stop there.
    count.fail(new ShardFailure(0, second.firstShard(), second.errorLimit(), "Too far."));
    assertThat(count.claim(0, Double.POSITIVE_INFINITY)).isNull();
    count.plan().run(first, () -> false, count::add);
    assertThat(count.failure()).isNull();
    count
        .plan()
        .run(
            Objects.requireNonNull(count.claim(0, Double.POSITIVE_INFINITY)),
            () -> false,
            count::add);

    assertThat(count.done()).isTrue();
    assertThat(count.failure()).isNull();
  }
}
