package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.TimelineRow;
import backchannel.phy.design.LinkDesign;
import backchannel.receiver.PayloadSink;
import backchannel.transmitter.PayloadSource;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs whose numbers would mislead, unless they are withheld or carry a warning. */
class HonestResultsTest {
  private final List<TimelineRow> timeline = new ArrayList<>();

  private Result run(String settings) {
    RunObserver observer =
        new RunObserver() {
          @Override
          public void row(TimelineRow row) {
            timeline.add(row);
          }
        };
    LinkDesign link =
        LinkDesign.of(
            Experiments.of(("outer.code=uncoded stop.frames=200 " + settings).split(" ")));
    return new InProcessRun(link, observer, () -> false, null)
        .carry(PayloadSource.TEST_BITS, PayloadSink.TEST_BITS)
        .result();
  }

  @Test
  void framesOfWhichNothingArrivedHaveNoSnr() {
    assertThat(run("forward.loss=1 forward.esn0_db=-5").inner().snrMeasured()).isNull();
    // 100,000 values arrive, so five standard deviations are 2.2%.
    assertThat(run("forward.loss=0.5 forward.esn0_db=-10 inner.rounds=1").inner().snrMeasured())
        .isCloseTo(0.1, within(0.0023));
  }

  @Test
  void aLostSlotDoesNotHideThatTheOthersMissTheirSnr() {
    assertThat(run("feedback.loss=0.05 forward.gain_db=6 waveform.sync=none").warnings())
        .anyMatch(warning -> warning.contains("below the prediction"));
    assertThat(run("feedback.loss=0.5").warnings())
        .noneMatch(warning -> warning.contains("prediction"));
  }

  @Test
  void intervalsAreQualifiedWhenFramesDependOnEachOther() {
    for (String settings :
        List.of(
            "waveform.sync=pilots forward.ebn0_db=14 forward.fading.doppler_hz=5",
            "outer.info_bits=16 forward.loss=0.5")) {
      assertThat(run(settings).warnings()).anyMatch(warning -> warning.contains("intervals"));
    }
    assertThat(run("forward.loss=0.5").warnings())
        .noneMatch(warning -> warning.contains("intervals"));
  }

  @Test
  void anEchoThatAForwardLossCutsIsNoLossOnTheWayBack() {
    String shaped = "waveform.samples_per_symbol=2 inner.rounds=3 ";
    Result result = run(shaped + "forward.loss=0.1");
    assertThat(result.count(Count.FORWARD_LOST)).isPositive();
    assertThat(result.count(Count.FEEDBACK_LOST)).isZero();
    assertThat(run(shaped + "feedback.loss=0.1").count(Count.FEEDBACK_LOST)).isPositive();
  }

  @Test
  void aStopAtFewErrorsSaysHowMuchItAdds() {
    assertThat(run("forward.ebn0_db=4 stop.frame_errors=11").warnings())
        .singleElement()
        .asString()
        .contains("11 errors", "about 10%");
    assertThat(run("forward.ebn0_db=4 stop.frame_errors=20").warnings()).isEmpty();
    assertThat(run("forward.ebn0_db=15 stop.frame_errors=5").warnings()).isEmpty();
  }

  @Test
  void repetitionNeedsNoFeedback() {
    assertThat(run("inner.scheme=repetition feedback.loss=0.5").warnings())
        .noneMatch(warning -> warning.contains("code alone"));
  }

  @Test
  void aSlowStreamHasNoEmptyRows() {
    run("stream.sample_rate=1");
    assertThat(timeline).hasSize(200).allMatch(row -> row.counts().get(Count.FRAMES) == 1);
    assertThat(timeline.get(199).timeS()).isEqualTo(199 * 1024);
  }
}
