package backchannel.lab.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.Catalog;
import backchannel.experiment.Experiment;
import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.lab.Invocation;
import backchannel.lab.command.SweepCommand;
import backchannel.lab.launch.LiveRuns;
import backchannel.lab.local.InProcessRun;
import backchannel.lab.report.Reports;
import backchannel.lab.text.Progress;
import backchannel.phy.design.LinkDesign;
import backchannel.receiver.PayloadSink;
import backchannel.transmitter.PayloadSource;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sweeps through a stand-in for the live link. GnuRadioIT has the real one. */
class LiveSweepTest {
  private static final String KEYS =
      """
      outer: {code: uncoded, info_bits: 512}
      inner: {rounds: 1}
      stop: {frames: 40, frame_errors: 20}
      forward:
        medium: radio
        carrier_hz: 915e6
        tx: {device: driver=a, gain_db: 0}
        rx: {device: driver=b, gain_db: 0}
      """;
  private static final String ZMQ =
      "forward={medium: zmq, send: 'tcp://127.0.0.1:1', receive: 'tcp://127.0.0.1:2'}";

  @TempDir private Path folder;
  private final Bench bench = new Bench();

  /** Its Es/N0 is the gain, less a third of a dB. It refuses a gain of 7 until it is mended. */
  private final class Bench implements LiveRuns {
    final List<Double> gains = new ArrayList<>();
    final List<Integer> savedBefore = new ArrayList<>();
    volatile boolean stopped;
    boolean mended;
    double stopAt = Double.NaN;

    @Override
    public Outcome run(LinkDesign link, RunObserver observer) {
      Experiment keys = link.experiment();
      double gain = Objects.requireNonNull(keys.forward().direction().radios()).tx().gainDb();
      gains.add(gain);
      savedBefore.add(SweepFiles.list(out().resolve("shards"), "run-*.json").size());
      if (gain == 7 && !mended) {
        throw new BadInputException("The gain is out of range.");
      }
      double esn0Db = gain - 1.0 / 3;
      Experiment emulated =
          Experiments.of("inner.rounds=1", "waveform.samples_per_symbol=2")
              .with("outer", keys.outer())
              .with("forward.esn0_db", esn0Db)
              .withSeed(keys.seed())
              .withStop(keys.stop());
      Result result = carry(emulated, observer);
      observer.progress(result, 1);
      Experiment measured =
          keys.with("forward.esn0_db", esn0Db)
              .with("feedback.noise_variance", 0.01 * (gain + 50))
              .with("inner.design.esn0_db", esn0Db)
              .with("stream.margin", Math.round((gain + 50) * 1e6));
      stopped = gain == stopAt;
      Result.Status status =
          gain < 0 ? Result.Status.FAILED : stopped ? Result.Status.INTERRUPTED : result.status();
      return new Outcome(
          result.ended(Experiments.toJson(measured), status, gain < 0 ? "It never locked." : null),
          List.of());
    }

    @Override
    public void requestStop() {}
  }

  private static Result carry(Experiment keys, RunObserver observer) {
    try (PayloadSource from = PayloadSource.open(null);
        PayloadSink to = PayloadSink.open(null)) {
      return new InProcessRun(LinkDesign.of(keys), observer, () -> false, null)
          .carry(from, to)
          .result();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path out() {
    return folder.resolve("out");
  }

  private Path file() throws IOException {
    return Files.writeString(folder.resolve("bench.yaml"), KEYS);
  }

  private Sweep sweep(Draft draft, String... axes) {
    return Sweep.of(
        draft,
        Catalog.builtIn(),
        Stream.of(axes).map(Axis::parse).toList(),
        SweepFolder.experimentsIn(out()));
  }

  private SweepResult run(String... axes) throws IOException {
    bench.gains.clear();
    bench.stopped = false;
    return SweepRunner.live(bench, () -> bench.stopped, new Progress())
        .run(sweep(Draft.read(file()), axes), out());
  }

  private List<String[]> rows(String file) throws IOException {
    return Files.readAllLines(out().resolve(file)).stream().map(row -> row.split(",", -1)).toList();
  }

  @Test
  void gainsRiseUntilAPointHasNoErrorsAndEachIsSavedBeforeTheNextIsSent() throws IOException {
    SweepResult result = run("forward.tx.gain_db=30,20,10,4");

    assertThat(bench.gains).containsExactly(4.0, 10.0, 20.0);
    assertThat(bench.savedBefore).containsExactly(0, 1, 2);
    assertThat(result.status()).isEqualTo(Result.Status.COMPLETED);
    assertThat(result.points().get(0).frameErrors()).isEqualTo(20);
    assertThat(result.points().get(2).frames()).isEqualTo(40);
    assertThat(SweepTables.text(result))
        .containsPattern("forward.tx.gain_db +measured Eb/N0")
        .contains("forward.tx.gain_db=30.0");
    assertThat(rows("points.csv").get(0)).startsWith("forward.tx.gain_db", "measured_ebn0_db");
  }

  /** QPSK carries two bits, so Eb/N0 is 3.01 dB below Es/N0. */
  @Test
  void theReportHasOneCurveForEachSeedAgainstTheMeasuredEbN0() throws IOException {
    SweepResult result = run("forward.tx.gain_db=4,6,8", "seed=1,2");
    Path page = Reports.write(List.of(out()), out());

    List<String[]> curves =
        rows("plots/fer.csv").stream().filter(row -> row[0].startsWith("seed")).toList();
    assertThat(curves.stream().map(row -> row[0]).distinct())
        .containsExactly("seed = 1 (at the measured Eb/N0)", "seed = 2 (at the measured Eb/N0)");
    for (int i = 0; i < 6; i++) {
      assertThat(Double.valueOf(curves.get(i)[1]))
          .isEqualTo(result.points().get(i).measured().ebn0Db())
          .isCloseTo(4 + 2 * (i % 3) - 1.0 / 3 - 3.01, within(0.1));
    }
    assertThat(page).content().contains("Occupied bandwidth", "Feedback noise σ², measured");
    assertThat(rows("plots/spectrum-forward.csv")).hasSize(1 + 5 * 256);
    assertThat(Double.valueOf(rows("plots/spectrum-forward.csv").get(1)[2])).isEqualTo(-500);
  }

  @Test
  void pointsThatFailKeepTheirSentencesAndOnlyTheyRunAgain() throws IOException {
    SweepResult result = run("forward.tx.gain_db=-5,4,7,8");

    assertThat(result.status()).isEqualTo(Result.Status.FAILED);
    assertThat(result.points()).hasSize(2);
    assertThat(result.failed())
        .extracting(SweepResult.Failed::error)
        .containsExactly("It never locked.", "The gain is out of range.");

    bench.mended = true;
    assertThat(run("forward.tx.gain_db=-5,4,7,8").points()).hasSize(3);
    assertThat(bench.gains).containsExactly(-5.0, 7.0);
  }

  @Test
  void aStoppedPointIsShownAsUnfinishedAndRunsAgainFromItsStart() throws IOException {
    bench.stopAt = 6;
    SweepResult stopped = run("forward.tx.gain_db=4,6,8");
    assertThat(stopped.status()).isEqualTo(Result.Status.INTERRUPTED);
    assertThat(stopped.points())
        .extracting(Result::status)
        .containsExactly(Result.Status.COMPLETED, Result.Status.INTERRUPTED);

    bench.stopAt = Double.NaN;
    SweepResult resumed = run("forward.tx.gain_db=4,6,8");
    assertThat(bench.gains).containsExactly(6.0, 8.0);
    assertThat(resumed.status()).isEqualTo(Result.Status.COMPLETED);
    assertThat(Json.compact(resumed.points().get(0)))
        .isEqualTo(Json.compact(stopped.points().get(0)));

    Files.writeString(out().resolve("shards/run-1.json"), "{\"sweep\":");
    assertThatThrownBy(() -> run("forward.tx.gain_db=4,6,8"))
        .hasMessageContaining("run-1.json is damaged");
  }

  @Test
  void pointsKeepTheLiveDefaultsAndMeasureTheirDesignWhereALevelVaries() {
    Draft zmq = Draft.empty().set(ZMQ);
    JsonNode point = sweep(zmq, "forward.level_db=-3,0").experiments().get(0);
    assertThat(point.at("/stream/clock").asText()).isEqualTo("realtime");
    assertThat(point.at("/stream/schedule").asText()).isEqualTo("adaptive");
    assertThat(point.at("/stop")).hasToString("{\"frames\":100000,\"frame_errors\":100}");
    assertThat(point.at("/inner/design")).hasToString("{\"measure\":true}");

    for (Sweep other :
        List.of(
            sweep(zmq.set("inner.design.measure=false"), "forward.level_db=-3,0"),
            sweep(zmq, "stream.transport=tcp,udp"),
            sweep(zmq, "feedback.noise_variance=0.1,0.01"))) {
      assertThat(other.experiments().get(0).at("/inner/design/measure").asBoolean()).isFalse();
    }
  }

  @Test
  void aSweepOnTheVirtualClockKeepsItWhenItResumes() {
    Draft zmq = Draft.empty().set(ZMQ);
    Sweep first = sweep(zmq.set("stream.clock=virtual"), "forward.level_db=-3,0");
    SweepFolder.open(out(), first).close();
    assertThat(sweep(zmq, "forward.level_db=-3,0").experiments()).isEqualTo(first.experiments());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--vary forward.ebn0_db=1,2 | vary forward.tx.gain_db or forward.level_db instead",
        "--vary forward.esn0_db=1,2 | would change no noise",
        "--vary forward.level_db=-14,3 | must be at most 0 with a radio",
        "--vary seed=1,2 --threads 2 | --threads does not go with an outside medium",
        "--vary seed=1,2 --slurm | --slurm does not go with an outside medium",
        "--vary seed=1,2 --hosts absent.yaml | absent.yaml",
        "--vary seed=1,2 --set forward=null --hosts absent.yaml | This one is simulated",
        "--vary feedback.snr_db=1,2 --set feedback.medium=zmq --set feedback.send=tcp://127.0.0.1:1"
            + " --set feedback.receive=tcp://127.0.0.1:2 | vary feedback.level_db instead"
      })
  void badInputIsRefusedBeforeAnythingIsSent(String arguments, String words) throws IOException {
    List<String> all = new ArrayList<>(List.of(file().toString(), "--out=" + out()));
    all.addAll(List.of(arguments.split(" ")));
    Invocation.of(new SweepCommand(), all.toArray(String[]::new)).assertRefused(words);
    assertThat(out()).doesNotExist();
  }
}
