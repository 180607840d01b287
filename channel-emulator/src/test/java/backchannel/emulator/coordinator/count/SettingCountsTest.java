package backchannel.emulator.coordinator.count;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import backchannel.experiment.LinkSetting;
import backchannel.experiment.Payload;
import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.Tuning;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.PerGroup;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Pause;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SettingCountsTest {
  private static final LinkSetting LOUD = new LinkSetting(9, 0.01, true);

  private final LinkDesign link =
      LinkDesign.of(
          Experiments.of("outer.code=uncoded", "inner.rounds=1", "stream.schedule=fixed"));
  private final LinkDesign loud = link.with(LOUD.applyTo(link.experiment()));
  private final Measurement measurement =
      new Measurement(link, Payload.TEST_BITS, EndClocks.SHARED, Map.of(), new RunObserver() {});
  private final SettingCounts counts = measurement.bySetting();
  private long next;

  private void count(int frames, int bitErrorsEach) {
    FrameReport report = new FrameReport();
    report.bitErrors = bitErrorsEach;
    report.signal = 1;
    report.distortion = 1;
    for (int i = 0; i < frames; i++, next++) {
      measurement.counter().sent(next, next, 0, 1, 0, 0);
      measurement.counter().ended(next, 1, 0);
      measurement.counter().received(next, next, 1, Double.NaN);
      measurement.counter().decoded(next, report);
    }
  }

  private Result result() {
    return measurement.finish(Result.Status.COMPLETED, null).result();
  }

  @Test
  void aSettingKeepsTheKeyThatGaveItsFeedbackNoise() {
    LinkSetting quiet = new LinkSetting(9, 30, true);
    counts
        .expect(
            2,
            quiet,
            link.with(
                quiet.applyTo(
                    Experiments.of("outer.code=uncoded", "inner.rounds=1", "feedback.esn0_db=20"))))
        .agreed(2);
    count(4, 0);
    Result whole = result();
    Result last = whole.mixedSettings().get(1).within(whole);
    assertThat(whole.rhoDb()).isNaN();
    assertThat(last.link().feedbackEsn0Db()).isEqualTo(30);
    assertThat(last.rhoDb()).isEqualTo(last.esn0Db());
  }

  @Test
  void anEndThatHearsLateKeepsTheGroupsThatItHasBegun() {
    PerGroup<LinkDesign> links = new PerGroup<>(link);
    assertThat(links.apply(12)).isSameAs(link);
    assertThat(links.change(10, loud)).isEqualTo(13);
    assertThat(links.change(20, link)).isEqualTo(20);
    assertThat(links.apply(20)).isSameAs(link);
    assertThat(links.apply(19)).isSameAs(loud);
    assertThat(links.apply(13)).isSameAs(loud);
    assertThat(links.apply(12)).isSameAs(link);
  }

  @Test
  void framesOnWhichTheEndsDidNotAgreeCountInNoSetting() {
    SettingCounts.Change change = counts.expect(10, LOUD, loud);
    count(10, 0);
    count(2, 7);
    change.agreed(15);
    count(3, 7);
    count(4, 1);

    Result result = result();
    assertThat(result.frames()).isEqualTo(19);
    assertThat(result.tuning().framesUnassigned()).isEqualTo(5);
    assertThat(result.mixedSettings())
        .extracting(
            Tuning.Setting::ebn0Db,
            setting -> setting.counts().get(Count.FRAMES),
            Tuning.Setting::bitErrors)
        .containsExactly(tuple(2.0, 10L, 0L), tuple(9.0, 4L, 4L));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("too late for 5 frames"));
  }

  @Test
  void groupsBeforeALongPauseAreNotRecent() {
    Pause pause = new Pause();
    count(10, 0);
    assertThat(counts.recentGroups()).isEqualTo(Long.MAX_VALUE);

    for (long recent : new long[] {10, 10, 0}) {
      pause.slot = next;
      measurement.counter().paused(10, pause);
      assertThat(counts.recentGroups()).isEqualTo(recent);
      next += (long) (1e9 / link.air().schedule().slotNanos());
    }
  }

  @Test
  void aMixHasTotalsButNoRatesAndNoSnr() {
    counts.expect(3, LOUD, loud).agreed(3);
    count(5, 1);

    JsonNode json = Json.MAPPER.valueToTree(result());
    assertThat(json.path("frame_errors").asInt()).isEqualTo(5);
    for (String field :
        "fer fer_interval ber ber_interval ebn0_db esn0_db inner/snr_measured inner/snr_predicted inner/snr_repetition inner/power_ratio inner/gain_db measured/ebn0_db"
            .split(" ", -1)) {
      assertThat(json.at("/" + field).isNull()).as(field).isTrue();
    }
    assertThat(Json.MAPPER.convertValue(json, Result.class).ebn0Db()).isNaN();
  }

  @Test
  void aChangeThatNoFrameReachedLeavesAnOrdinaryResult() {
    counts.expect(100, LOUD, loud).agreed(100);
    count(4, 1);

    Result result = result();
    assertThat(result.fer()).isEqualTo(1);
    assertThat(result.ebn0Db()).isEqualTo(2);
    assertThat(result.tuning().settings()).hasSize(1);
    assertThat(result.warnings()).noneMatch(warning -> warning.contains("setting"));
  }
}
