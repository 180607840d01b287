package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FadingCodeTest {
  private static Result run(String settings) {
    return Links.run(
        Experiments.of(("waveform.sync=pilots forward.ebn0_db=10 " + settings).split(" ")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"forward", "feedback"})
  void neitherEndOverspends(String direction) {
    Result result =
        run(
            "outer.code=uncoded outer.info_bits=2304 stop.frames=500 "
                + direction
                + ".fading.doppler_hz=40");
    assertThat(result.experiment().at("/inner/gamma").asText()).isEqualTo("follow");
    assertThat(result.inner().powerRatio()).isCloseTo(1, within(0.02));
    assertThat(result.measured().feedbackPowerRatio()).isCloseTo(1, within(0.02));
    assertThat(result.inner().estimateSlope()).isCloseTo(1, within(0.02));
  }

  @Test
  void aStoredGammaIsKeptAndItsOverspendingNamed() {
    Result result =
        run("outer.code=uncoded stop.frames=500 forward.fading.doppler_hz=40 inner.gamma=optimal");
    assertThat(result.inner().powerRatio()).isGreaterThan(1.2);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("inner.gamma=follow"));
  }

  /** Both meet the same fades, of which some 100 have errors. Theory gives a ratio near 0.55. */
  @Test
  @Tag("slow")
  void inRayleighFadingItLosesFewerFramesThanRepetition() {
    String channel = "forward.fading.doppler_hz=40 stop.frames=6000 outer.iterations=30";
    assertThat(run(channel).fer())
        .isLessThan(0.8 * run(channel + " inner.scheme=repetition").fer());
  }
}
