package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.theory.Decibels;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each end keeps to its power where it meets more noise than the channel's. */
class PowerControlTest {
  private static final String ONE_ECHO =
      "forward.esn0_db=5~forward.multipath=[{delay: 0}, {delay: 2us, gain_db: -3}]~";
  private static final String UNMEASURED = ONE_ECHO + "inner.design.measure=false~";

  private static Result run(String settings) {
    return Links.run(
        Experiments.of(
            ("outer.code=uncoded~outer.info_bits=2304~stop.frames=100~" + settings).split("~")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        UNMEASURED + "inner.rounds=3",
        UNMEASURED + "inner.gamma=follow",
        UNMEASURED + "inner.scheme=repetition",
        "forward.esn0_db=10~forward.iq_imbalance.phase_deg=40",
        "forward.esn0_db=10~forward.fading.doppler_hz=40~harq.transmissions=2~inner.rounds=1"
      })
  void neitherEndOverspends(String settings) {
    Result result = run(settings);
    assertThat(result.inner().powerRatio()).isBetween(0.95, 1.02);
    assertThat(result.measured().feedbackPowerRatio()).isBetween(0.95, 1.02);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(
      strings = {
        ONE_ECHO + "feedback.multipath=[{delay: 0}, {delay: 2us, gain_db: -3}]",
        ONE_ECHO + "forward.fading.k_factor=10~forward.fading.doppler_hz=5",
        "forward.esn0_db=60~feedback.clock_offset_ppm=50~inner.rounds=4"
      })
  void norWithOtherChannels(String settings) {
    neitherEndOverspends(settings);
  }

  /**
   * An end that did not follow the other would have a bias, or fall short of two rounds at the SNR
   * after the equaliser: (1 + ρ)² − 1, less 0.1 dB for the feedback noise.
   */
  @Test
  void eachEndFollowsWhatTheOtherDoes() {
    Result result = run(UNMEASURED + "stop.frames=200");
    double rho = Decibels.fromDb(result.radio().forward().equalizer().snrDb());
    assertThat(result.inner().estimateSlope()).isCloseTo(1, within(0.01));
    assertThat(Decibels.toDb(result.inner().snrMeasured() / (rho * (2 + rho))))
        .isCloseTo(-0.1, within(0.3));
  }

  /** That path raises the feedback noise tenfold, and more while the equaliser is learning. */
  @Test
  @Tag("slow")
  void theDecoderExpectsTheFeedbackNoiseThatWasMeasured() {
    Result result = run("forward.esn0_db=3~inner.rounds=6~feedback.multipath=[{delay: 1.5us}]");
    assertThat(result.inner().varianceRatio()).isBetween(0.9, 1.5);
  }

  @Test
  void aDesignForAnotherChannelIsLeftToOverspend() {
    assertThat(
            run("waveform.sync=pilots~forward.esn0_db=0~inner.design.esn0_db=5")
                .inner()
                .powerRatio())
        .isGreaterThan(1.2);
  }
}
