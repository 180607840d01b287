package backchannel.experiment.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.Catalog;
import backchannel.experiment.Experiment;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DependentDefaultTest {
  private static final String RADIO =
      "feedback={medium: radio, carrier_hz: 915 MHz, tx: {device: 'driver=a', gain_db: 1}, rx: {device: b, gain_db: 2}}";

  @Test
  void aRadioBringsWhatItNeedsAndLeavesTheOtherDirectionAlone() {
    JsonNode stored = Experiments.toJson(Experiments.of(RADIO));
    assertThat(
            Stream.of(
                    "waveform/sync waveform/samples_per_symbol waveform/equalizer_taps inner/design/measure stream/schedule stream/clock stream/margin feedback/delay feedback/level_db feedback/carrier_hz forward/delay"
                        .split(" "))
                .map(key -> stored.at("/" + key).asText()))
        .containsExactly(
            "pilots", "2", "21", "true", "adaptive", "radio", "0s", "0s", "-14.0", "9.15E8", "1ms");
    assertThat(Experiments.toJson(Experiments.fromPeer(stored, Catalog.builtIn())))
        .isEqualTo(stored);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          feedback.carrier_hz=null | feedback.carrier_hz
          feedback.tx.gain_db=null | feedback.tx.gain_db
          feedback.tx.device=null | feedback.tx.device
          feedback.rx.device=' ' | feedback.rx.device
          feedback.medium=null | has no effect without feedback.medium: radio
          forward.level_db=-3 | has no effect without forward.medium: zmq or radio
          stream.clock=virtual | cannot be virtual with a radio
          waveform.sync=none | must be pilots with a radio
          waveform.samples_per_symbol=1 | must be 2 or more with a radio
          feedback.loss=0.1 | feedback.loss is the emulator's
          feedback.fading.k_factor=3 | feedback.fading is the emulator's
          feedback.level_db=3 | must be at most 0
          forward={medium: radio, carrier_hz: 915.5 MHz, tx: {device: c, gain_db: 1}, rx: {device: d, gain_db: 2}} | would hear itself
          """)
  void whatARadioCannotDoWithoutOrWithIsRefused(String setting, String words) {
    assertThatThrownBy(() -> Experiments.of(RADIO, setting))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          seed=1 | none 1 0 false adaptive
          forward.phase_deg=360~forward.quantizer.bits=8 | none 1 0 false adaptive
          feedback.gain_db=3 | pilots 1 0 false fixed
          forward.fading.doppler_hz=40~waveform.sync=none | none 1 0 false adaptive
          waveform.equalizer_taps=5 | pilots 1 5 false fixed
          forward.clock_offset_ppm=5 | pilots 2 0 false fixed
          forward.clock_offset_ppm=5~waveform.samples_per_symbol=1 | pilots 1 0 false fixed
          forward.multipath=[{delay: 0}, {delay: 1us}] | pilots 1 21 true fixed
          feedback.multipath=[{delay: 1us}, {delay: 5us}] | pilots 1 41 true fixed
          forward.multipath=[{delay: 0}, {delay: 6us}]~waveform.samples_per_symbol=2 | pilots 2 31 true fixed
          forward.multipath=[{delay: 0}, {delay: 20us}] | pilots 1 63 true fixed
          forward.multipath=[{delay: 0}]~waveform.equalizer_taps=0~inner.design.measure=false | pilots 1 0 false fixed
          forward.multipath=[{delay: 0}]~waveform.sync=none | none 1 0 false adaptive
          """)
  void theWaveformSuitsTheChannelUnlessGivenAndIsStored(String settings, String expected) {
    Experiment keys = Experiments.of(settings.split("~"));
    JsonNode stored = Experiments.toJson(keys);
    assertThat(
            Stream.of(
                    "/waveform/sync",
                    "/waveform/samples_per_symbol",
                    "/waveform/equalizer_taps",
                    "/inner/design/measure",
                    "/stream/schedule")
                .map(key -> stored.at(key).asText()))
        .containsExactly(expected.split(" "));
    assertThat(Experiments.fromPeer(stored, Catalog.builtIn()).waveform())
        .isEqualTo(keys.waveform());
  }
}
