package backchannel.lab.local;

import static backchannel.lab.local.Links.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.theory.Decibels;
import backchannel.emulator.coordinator.count.RecordedHeaders;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;
import backchannel.receiver.PayloadSink;
import backchannel.transmitter.PayloadSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Rounds that take several slots. */
class WideRoundsTest {
  private static final List<Integer> WIDTHS = List.of(6, 2, 4, 2, 6);

  static Stream<Arguments> links() {
    return Stream.of(
            "",
            "waveform.sync=pilots",
            "stream.schedule=adaptive forward.loss=0.1 feedback.loss=0.1",
            "stream.schedule=adaptive waveform.sync=pilots forward.loss=0.05",
            "harq.transmissions=3 feedback.loss=0.1")
        .flatMap(
            settings -> Stream.of(Arguments.of(settings, false), Arguments.of(settings, true)));
  }

  @ParameterizedTest
  @MethodSource("links")
  void everyValueArrivesAndOnlyWhatWasSentIsPaidFor(String settings, boolean answers) {
    Result result =
        run(
            new Patterns(WIDTHS, answers)
                .in("outer.info_bits=800 stream.slot_symbols=800 stop.frames=60 " + settings));
    assertThat(result.error()).isNull();
    assertThat(result.frames()).isEqualTo(60);
    assertThat(result.frameErrors()).isZero();
    assertThat(result.count(Count.SENT) - result.count(Count.RESENT)).isEqualTo(60 * 10);
    assertThat(result.inner().powerByRound())
        .hasSize(5)
        .allSatisfy(power -> assertThat(power).isCloseTo(1, within(1e-5)));
    assertThat(result.measured().feedbackPowerRatio()).isCloseTo(1, within(0.01));
    assertThat(result.measured().ebn0Db() - result.ebn0Db())
        .isCloseTo(Decibels.toDb(result.count(Count.SENT) / 600.0), within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"false, 17", "true, 22"})
  void onTheFixedScheduleOnePartThatIsMissingCostsItsRound(boolean answers, int risks) {
    Result result =
        run(
            new Patterns(WIDTHS, answers)
                .in("outer.info_bits=256 stop.frames=1500 forward.loss=0.02 feedback.loss=0.02"));
    assertThat(result.error()).isNull();
    assertThat(result.frameErrors())
        .isEqualTo(result.count(Count.FRAMES_DISTURBED))
        .isEqualTo(result.count(Count.DISTURBED_FRAME_ERRORS));
    Links.assertShare(result.frameErrors(), 1500, 1 - Math.pow(0.98, risks));
    Links.assertShare(result.count(Count.FEEDBACK_LOST), 1500 * 7, 0.02 * 0.96);
  }

  @Test
  void aFrameThatFailsItsCrcGoesAgainWithAllItsParts() {
    Result result =
        run(
            new Patterns(List.of(1, 3), true, true)
                .in("outer.info_bits=101 harq.transmissions=3 stop.frames=100 forward.loss=0.1"));
    assertThat(result.harq().framesByTransmissions()).containsExactly(0L, 0L, 100L);
    assertThat(result.count(Count.SENT) - result.count(Count.RESENT)).isEqualTo(100 * 3 * 4);
    // 101 values leave half of a symbol empty.
    assertThat(result.bitsPerSample()).isEqualTo(77 / (4 * 51.0));
  }

  @Test
  void aRecordingNamesEachPartAndPoll(@TempDir Path folder) throws IOException {
    LinkDesign link =
        LinkDesign.of(
            new Patterns(List.of(2, 1, 2), true)
                .in("outer.info_bits=256 stop.frames=30 forward.loss=0.1 harq.transmissions=2"));
    Result live =
        new InProcessRun(link, new RunObserver() {}, () -> false, folder)
            .carry(PayloadSource.TEST_BITS, PayloadSink.TEST_BITS)
            .result();
    assertThat(
            Files.readAllLines(folder.resolve("headers.csv")).stream()
                .filter(line -> line.matches("\\d+,0,.*"))
                .map(line -> line.split(",", 4)[3])
                .distinct())
        .containsExactly("0,0", "0,1", "0,2", "0,3", "1,0", "2,0", "2,1", "2,2");
    try (RecordedHeaders.Reader reader =
        new RecordedHeaders.Reader(folder, link.air().schedule(), live.frames())) {
      assertThat(
              LongStream.range(0, 10_000)
                  .mapToObj(reader::take)
                  .filter(row -> row != null && !row.repeat()))
          .hasSize((int) live.frames() * 8);
    }
  }
}
