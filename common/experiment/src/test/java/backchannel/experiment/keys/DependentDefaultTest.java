package backchannel.experiment.keys;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.catalog.Catalog;
import backchannel.experiment.Experiment;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DependentDefaultTest {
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
