package backchannel.emulator.coordinator.count;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.experiment.Payload;
import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.TimelineRow;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.Timetable;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Journal;
import backchannel.transport.control.JournalBuffer;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** A made-up run of known content, told to the counter in any order. */
class MeasurementTest {
  private static final long LOOP_NANOS = 2_500_000;
  private static final long FRAME_NANOS = 26_000_000;

  private long decoderSlowness = 1;
  private final List<TimelineRow> timeline = new ArrayList<>();

  /**
   * Every tenth frame has 3 bit errors. Frame 9 has late feedback, 12 lost feedback, 13 a lost
   * slot, and 20 is dropped. Nothing of frames 9 and 20 is like the others.
   */
  private List<Consumer<Journal>> story(Schedule schedule) {
    List<Consumer<Journal>> entries = new ArrayList<>();
    for (long frame = 0; frame < 300; frame++) {
      long at = frame;
      long first = new Timetable(schedule).slot(at, 0);
      long second = first + schedule.spacing();
      long due = schedule.dueNanos(first);
      long secondDue = schedule.dueNanos(second);
      entries.add(
          j -> {
            j.sent(
                first, at, 0, at == 9 || at == 20 ? 7 : 1.25, due, due + (at == 5 ? 3_000_000 : 0));
            if (at == 9 || at == 12 || at == 13) {
              j.unheard(at, 0);
            }
            j.sent(second, at, 1, 0.75, secondDue, secondDue);
            j.ended(at, 2, 1);
          });
      entries.add(
          j -> {
            if (at == 9) {
              j.late(at);
            }
            j.feedback(
                first,
                at,
                at == 12 || at == 13 ? Journal.LOST : at == 9 ? 40_000_000 : LOOP_NANOS,
                Double.NaN);
          });
      entries.add(
          j -> {
            if (at == 13) {
              j.forwardLost(first);
            } else {
              j.received(first, at, 1, Double.NaN);
            }
            j.received(second, at, 1, Double.NaN);
            FrameReport report = new FrameReport();
            report.bitErrors = at % 10 == 9 ? 3 : 0;
            report.iterations = (int) (4 + at % 2);
            report.signal = 8;
            report.distortion = at == 9 ? 50 : 2;
            report.decodedNanos = decoderSlowness * due + FRAME_NANOS;
            j.decoded(at, at == 20 ? FrameReport.dropped() : report);
          });
    }
    return entries;
  }

  private Result measure(long shuffle, String stop) {
    LinkDesign link = LinkDesign.of(Experiments.of(stop, "stream.schedule=fixed"));
    RunObserver observer =
        new RunObserver() {
          @Override
          public void row(TimelineRow row) {
            timeline.add(row);
          }
        };
    Measurement measurement =
        new Measurement(link, Payload.TEST_BITS, EndClocks.SHARED, Map.of(), observer);
    List<Consumer<Journal>> entries = story(link.air().schedule());
    Collections.shuffle(entries, new Random(shuffle));
    JournalBuffer buffer = new JournalBuffer();
    entries.forEach(entry -> entry.accept(buffer));
    ByteBuf bytes = Unpooled.buffer();
    buffer.drain(bytes, buffer.pendingBytes());
    JournalBuffer.replay(bytes, measurement.counter());
    assertThat(measurement.counter().done()).isTrue();
    return measurement.finish(Result.Status.COMPLETED, null).result();
  }

  @Test
  void stopsAtTheExactFrameWhateverTheOrder() {
    for (long shuffle = 0; shuffle < 5; shuffle++) {
      Result result = measure(shuffle, "stop.frame_errors=15");
      assertThat(
              List.of(
                  result.frames(),
                  result.count(Count.FRAMES_DROPPED),
                  result.count(Count.FRAMES_LATE),
                  result.frameErrors(),
                  result.bitErrors()))
          .containsExactly(158L, 1L, 1L, 15L, 45L);
      assertThat(
              List.of(
                  result.count(Count.FRAMES_DISTURBED), result.count(Count.DISTURBED_FRAME_ERRORS)))
          .containsExactly(2L, 0L);
      assertThat(Json.compact(result.slots()))
          .isEqualTo(
"""
{"samples":1152,"spacing":21,"sent":320,"sent_late":1,"feedback_late":1,"feedback_lost":1,\
"forward_lost":1,"resent":0,"forward_values_limited":0,"feedback_values_limited":0,"packets_lost":0,"header":"none","stop_signal":null,"idle":null,"idle_energy_ratio":null,"turns":null}""");
      assertThat(result.measured().goodputBitsPerSample())
          .isCloseTo(5.0 / 6 * (158 - 15) / 160, withinPercentage(1e-9));
      assertThat(result.inner().snrMeasured()).isEqualTo(4);
      assertThat(result.inner().powerRatio()).isEqualTo(1);
      assertThat(result.inner().powerByRound()).containsExactly(1.25, 0.75);
      assertThat(result.outer().meanIterations()).isEqualTo(4.5);
    }
  }

  @Test
  void latencyAndRateAreThoseOfTheStory() {
    Result result = measure(1, "stop.frames=300");
    assertThat(result.latencyUs().loop().p50()).isCloseTo(2500, withinPercentage(0.1));
    assertThat(result.latencyUs().loop().max()).isCloseTo(40_000, withinPercentage(0.1));
    // The last slot has 1152 samples at 1 MS/s.
    assertThat(result.latencyUs().frame().p99()).isCloseTo(26_000 + 1152, withinPercentage(0.1));
    assertThat(result.throughput().samplesPerS()).isCloseTo(1e6, withinPercentage(1e-4));
    assertThat(result.throughput().infoBitsPerS())
        .isCloseTo(1e6 * 5 / 6 * 298 / 300, withinPercentage(1e-4));
    assertThat(String.join("\n", result.warnings()))
        .contains(
            "stream.margin",
            "That cost 1 frames",
            "no time for 1 frames",
            "not those of the code alone");
  }

  @Test
  void aDecoderThatFallsBehindSetsTheRateOfInformation() {
    decoderSlowness = 4;

    Result result = measure(1, "stop.frames=300");

    assertThat(result.throughput().samplesPerS()).isCloseTo(1e6, withinPercentage(1e-4));
    // The stream's last rounds take 3% longer than its first ones, which start the frames.
    assertThat(result.throughput().infoBitsPerS()).isCloseTo(1e6 * 5 / 6 / 4, withinPercentage(4));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("74% of the throughput"));
  }

  @Test
  void timelineAddsUpToTheResult() {
    Result result = measure(2, "stop.frames=300");
    assertThat(timeline)
        .extracting(TimelineRow::timeS)
        .containsExactly(0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6);
    assertThat(timeline.stream().mapToLong(row -> row.counts().get(Count.FRAMES)).sum())
        .isEqualTo(result.frames());
    assertThat(timeline.stream().mapToLong(row -> row.counts().get(Count.FRAME_ERRORS)).sum())
        .isEqualTo(29);
    assertThat(timeline.get(0).counts().get(Count.FEEDBACK_LATE)).isOne();
    assertThat(timeline.get(0).counts().get(Count.FRAMES_LATE)).isOne();
    assertThat(timeline.get(1).loopMaxUs()).isCloseTo(2500, withinPercentage(0.1));
  }

  @Test
  void whatWasNotMeasuredIsNull() {
    Result result =
        new Measurement(
                LinkDesign.of(Experiments.of()),
                Payload.TEST_BITS,
                EndClocks.SHARED,
                Map.of(),
                new RunObserver() {})
            .finish(Result.Status.INTERRUPTED, null)
            .result();
    assertThat(
            new Object[] {
              result.fer(),
              result.ferInterval(),
              result.ber(),
              result.inner().snrMeasured(),
              result.inner().powerRatio(),
              result.throughput().samplesPerS(),
              result.latencyUs().loop().p50(),
              result.latencyUs().clockUncertainty()
            })
        .containsOnlyNulls();
  }
}
