package backchannel.lab.local;

import static backchannel.lab.local.Links.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import backchannel.experiment.result.Result;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With next to no noise, what is left is the pulses' interference and the samples' rounding. */
class CleanChannelTest {
  private static final String CLEAN =
      "outer.code=uncoded outer.info_bits=1920 forward.esn0_db=60 feedback.noise_variance=0 waveform.samples_per_symbol=2 stream.margin=0 stop.frames=10 ";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "inner.rounds=8",
        "inner.scheme=schalkwijk-kailath inner.rounds=20 waveform.sync=pilots",
        "inner.scheme=quantized-sk inner.quantizer=scalar",
        "inner.scheme=quantized-sk forward.esn0_db=4.5",
        "inner.rounds=4 forward.esn0_db=150 waveform.samples_per_symbol=1"
      })
  void noFrameIsLostAndNoPowerOverspent(String settings) {
    Result result = run(CLEAN + settings);

    assertThat(result.frames()).isEqualTo(10);
    assertThat(result.frameErrors()).isZero();
    assertThat(result.inner().powerRatio()).isLessThan(1.05);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "quantized-sk inner.step=0.001",
        "quantized-sk inner.bits=48 inner.rounds=6",
        "posterior inner.bits=48 inner.rounds=6"
      })
  void aCodeThatThePulsesAloneWouldSpoilIsRefused(String settings) {
    String keys = CLEAN + "inner.scheme=" + settings;

    assertThatThrownBy(() -> run(keys))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Pulse shaping");
    assertThat(run(keys + " waveform.samples_per_symbol=1").frameErrors()).isZero();
  }
}
