package backchannel.lab.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.catalog.Catalog;
import backchannel.coding.theory.Decibels;
import backchannel.emulator.coordinator.Coordinator;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.emulator.coordinator.monitor.Monitor;
import backchannel.experiment.LinkSetting;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.Summary;
import backchannel.experiment.result.Tuning;
import backchannel.experiment.store.RunFiles;
import backchannel.lab.local.InProcessLink;
import backchannel.lab.report.Reports;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.Clock;
import backchannel.receiver.PayloadSink;
import backchannel.receiver.ReceiverEnd;
import backchannel.transmitter.PayloadSource;
import backchannel.transmitter.TransmitterEnd;
import backchannel.transport.control.Address;
import backchannel.transport.control.Message;
import backchannel.transport.control.Token;
import backchannel.transport.end.End;
import backchannel.transport.end.EndSession;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The three roles over real sockets, with a console that follows a script. */
@Timeout(120)
class TuningTest {
  private static final List<String> SMALL =
      List.of(
          "outer.code=uncoded",
          "outer.info_bits=128",
          "inner.rounds=3",
          "stream.clock=virtual",
          "stream.margin=3ms",
          "forward.loss=0.01",
          "feedback.quantizer.bits=6");

  private static LinkDesign link(String... more) {
    return LinkDesign.of(
        Experiments.of(Stream.concat(SMALL.stream(), Stream.of(more)).toArray(String[]::new)));
  }

  /** Makes each wish once the one before has been counted, and then stops the run. */
  private static final class Script implements Monitor {
    final Deque<LinkSetting> wishes;
    final List<String> refusals = new ArrayList<>();
    final List<Message.Constellation> pictures = new ArrayList<>();
    Runnable stop = () -> {};
    int visitsAwaited = 1;
    boolean due;

    Script(LinkSetting... wishes) {
      this.wishes = new ArrayDeque<>(List.of(wishes));
    }

    @Override
    public boolean tunes() {
      return true;
    }

    @Override
    public boolean watched() {
      return true;
    }

    @Override
    public void progress(Result soFar, double fraction) {
      due =
          soFar.tuning().settings().stream().mapToInt(setting -> setting.visits().size()).sum()
              == visitsAwaited;
      if (due && wishes.isEmpty() && !pictures.isEmpty()) {
        stop.run();
      }
    }

    @Override
    public LinkSetting requested() {
      return due ? wishes.poll() : null;
    }

    @Override
    public void tuned(LinkSetting setting, String refusal) {
      if (refusal == null) {
        visitsAwaited++;
        due = false;
      } else {
        refusals.add(refusal);
      }
    }

    @Override
    public void constellation(Message.Constellation constellation) {
      pictures.add(constellation);
    }
  }

  private static Outcome run(LinkDesign link, Script script) {
    List<CompletableFuture<Void>> ends = new ArrayList<>();
    Outcome outcome;
    Token token = Token.random();
    try (Coordinator coordinator = new Coordinator(token, Clock.SYSTEM)) {
      Address address = new Address("127.0.0.1", coordinator.listen(new Address("127.0.0.1", 0)));
      for (End end :
          List.of(
              new TransmitterEnd(PayloadSource.TEST_BITS),
              new ReceiverEnd(PayloadSink.TEST_BITS))) {
        Runnable takePart =
            () -> {
              try (EndSession session = new EndSession(end, Catalog.builtIn(), Clock.SYSTEM)) {
                session.run(address, token, note -> {});
              }
            };
        ends.add(CompletableFuture.runAsync(takePart, task -> new Thread(task).start()));
      }
      script.stop = coordinator::requestStop;
      coordinator.attach(script);
      outcome =
          coordinator.run(
              new Coordinator.Plan(link, payload -> link, false, null),
              new RunObserver() {},
              false);
    }
    ends.forEach(end -> end.exceptionally(stopped -> null).join());
    assertThat(outcome.result().error()).isNull();
    return outcome;
  }

  /** The bit errors that a run of that one setting makes in those frames. */
  private static long bitErrors(long first, long end, String... setting) {
    long errors = 0;
    for (long frames : new long[] {first, end}) {
      String[] keys =
          Stream.concat(Stream.of(setting), Stream.of("stop.frames=" + frames))
              .toArray(String[]::new);
      Tally tally = frames == 0 ? Tally.EMPTY : InProcessLink.run(link(keys), () -> false);
      errors = tally.count(Count.BIT_ERRORS) - errors;
    }
    return errors;
  }

  @Test
  void eachFrameComesOutAsInARunOfItsSettingAlone(@TempDir Path folder) throws IOException {
    Script script =
        new Script(
            new LinkSetting(200, 0.01, true),
            new LinkSetting(-1, 0.5, true),
            new LinkSetting(4, 0.01, false),
            new LinkSetting(2, 0.01, true));
    Outcome outcome = run(link("stop.frames=1e9"), script);
    Result result = outcome.result();

    assertThat(script.refusals).singleElement().asString().contains("from -60 to 150");
    assertThat(result.tuning().framesUnassigned()).isZero();
    List<Tuning.Setting> settings = result.mixedSettings();
    assertThat(settings).hasSize(3);
    assertThat(settings.stream().mapToLong(setting -> setting.counts().get(Count.FRAMES)).sum())
        .isEqualTo(result.frames());
    long noisy = settings.get(1).visits().get(0).firstFrame();
    long off = settings.get(2).visits().get(0).firstFrame();
    long back = settings.get(0).visits().get(1).firstFrame();
    assertThat(settings)
        .extracting(Tuning.Setting::bitErrors)
        .containsExactly(
            bitErrors(0, noisy) + bitErrors(back, result.frames()),
            bitErrors(noisy, off, "forward.ebn0_db=-1", "feedback.noise_variance=0.5"),
            bitErrors(off, back, "forward.ebn0_db=4", "inner.scheme=repetition"));
    // Repeating a QPSK symbol collects all its energy: 2·Eb/N0 in each dimension's terms.
    assertThat(settings.get(2).inner().snrPredicted())
        .isCloseTo(2 * Decibels.fromDb(4), within(1e-9));

    new RunFiles(folder).finish(outcome);
    String report = Files.readString(Reports.write(List.of(folder), folder));
    for (String text : List.of(Summary.of(result), report)) {
      assertThat(text)
          .contains("Eb/N0 -1.00 dB, feedback noise variance 0.5", "Eb/N0 4.00 dB, feedback off")
          .doesNotContain("NaN");
    }
  }

  @Test
  void theAdaptiveScheduleIsTunedAndPicturedToo() {
    Script script = new Script(new LinkSetting(8, 0.1, true));
    Result result =
        run(
                link(
                    "stop.frames=1e9",
                    "harq.transmissions=2",
                    "waveform.sync=pilots",
                    "outer.info_bits=1536",
                    "feedback.quantizer=null",
                    "feedback.loss=0.1"),
                script)
            .result();
    assertThat(result.tuning().framesUnassigned()).isZero();
    assertThat(result.mixedSettings())
        .hasSize(2)
        .allSatisfy(
            setting ->
                assertThat(
                        Decibels.toDb(
                            setting.inner().snrMeasured() / setting.inner().snrPredicted()))
                    .isCloseTo(0, within(0.8)));
    assertThat(script.pictures.get(0).rounds())
        .hasSize(3)
        .noneMatch(Message.Constellation.Round::lost);
  }

  @Test
  void eachRoundsPictureIsAsTightAsThatManyRoundsAllow() {
    Script script = new Script();
    run(
        link(
            "stop.frames=1e9",
            "outer.info_bits=2304",
            "inner.scheme=repetition",
            "forward.loss=0",
            "forward.esn0_db=15"),
        script);

    List<Message.Constellation.Round> rounds = script.pictures.get(0).rounds();
    assertThat(rounds).hasSize(3);
    for (int heard = 1; heard <= 3; heard++) {
      double snr = heard * Decibels.fromDb(15);
      Message.Constellation.Round round = rounds.get(heard - 1);
      FloatBuffer values =
          ByteBuffer.wrap(Base64.getDecoder().decode(round.values())).asFloatBuffer();
      double error = 0;
      for (int i = 0; i < values.limit(); i++) {
        error += Math.pow(Math.abs(values.get(i)) - 1, 2) / values.limit();
      }
      assertThat(values.limit()).isEqualTo(2304);
      assertThat(error * snr).isCloseTo(1, within(5 * Math.sqrt(2.0 / values.limit())));
      assertThat(round.snrDb()).isCloseTo(Decibels.toDb(snr), within(1e-3));
    }
  }
}
