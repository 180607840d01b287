package backchannel.link.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import backchannel.link.Json;
import backchannel.link.Link;
import backchannel.link.experiment.Experiments;
import backchannel.link.result.Result;
import backchannel.link.result.RunObserver;
import backchannel.link.result.Tuning;
import backchannel.link.tuning.LinkChoices;
import backchannel.link.tuning.LinkHistory;
import backchannel.link.tuning.LinkSetting;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SettingCountsTest {
  private static final LinkSetting LOUD = new LinkSetting(9, 0.01, true);

  private final Link link = Link.of(Experiments.of("outer.code=uncoded", "inner.rounds=1"));
  private final Link loud = new LinkChoices(link).at(LOUD);
  private final Measurement measurement =
      new Measurement(link, null, EndClocks.SHARED, Map.of(), new RunObserver() {});
  private final SettingCounts counts = measurement.bySetting();
  private long next;

  private void count(int frames, int bitErrorsEach) {
    for (int i = 0; i < frames; i++, next++) {
      measurement.ledger().sent(link.schedule().slot(next, 0), 1, false, 0, 0);
      measurement.ledger().decoded(next, bitErrorsEach, 1, 1, 0, 0);
    }
  }

  private Result result() {
    return measurement.finish(Result.Status.COMPLETED, null).result();
  }

  @Test
  void anEndThatHearsLateKeepsTheGroupsThatItHasBegun() {
    LinkHistory links = new LinkHistory(link);
    assertThat(links.of(12)).isSameAs(link);
    assertThat(links.change(10, loud)).isEqualTo(13);
    assertThat(links.change(20, link)).isEqualTo(20);
    assertThat(links.of(20)).isSameAs(link);
    assertThat(links.of(19)).isSameAs(loud);
    assertThat(links.of(13)).isSameAs(loud);
    assertThat(links.of(12)).isSameAs(link);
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
        .extracting(Tuning.Setting::ebn0Db, Tuning.Setting::frames, Tuning.Setting::bitErrors)
        .containsExactly(tuple(2.0, 10L, 0L), tuple(9.0, 4L, 4L));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("too late for 5 frames"));
  }

  @Test
  void aMixHasTotalsButNoRatesAndNoSnr() {
    counts.expect(3, LOUD, loud).agreed(3);
    count(5, 1);

    JsonNode json = Json.MAPPER.valueToTree(result());
    assertThat(json.path("frame_errors").asInt()).isEqualTo(5);
    for (String field :
        "fer fer_interval ber ber_interval ebn0_db esn0_db inner/snr_measured inner/snr_predicted inner/snr_repetition inner/power_ratio"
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
