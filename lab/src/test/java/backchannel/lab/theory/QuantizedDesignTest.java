package backchannel.lab.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.ChannelQuality;
import backchannel.coding.Settings;
import backchannel.coding.quantized.QuantizedSkProvider;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class QuantizedDesignTest {
  @ParameterizedTest
  @CsvFileSource(resources = "quantized-sk.csv", numLinesToSkip = 1)
  void theScalarSchemeAndBothLimitsAreTheReferences(
      int frameBits,
      int bits,
      int rounds,
      double sigma2,
      double fer,
      double ebn0Db,
      double step,
      double openLoopDb,
      double shannonDb) {
    Settings keys = Settings.of(Map.of("bits", bits, "rounds", rounds, "quantizer", "scalar"));
    QuantizedDesign design = new SnrSearch(new QuantizedSkProvider(), keys, frameBits, sigma2, fer).design().orElseThrow();
    assertThat(design.ebn0Db()).isCloseTo(ebn0Db, within(0.001));
    assertThat(design.step()).isCloseTo(step, within(0.0015));
    assertThat(design.openLoopLimitEbn0Db()).isCloseTo(openLoopDb, within(0.001));
    assertThat(design.shannonEbn0Db()).isCloseTo(shannonDb, within(0.001));
    assertThat(design.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"scalar, 0.1", "trellis, 0.5"})
  void feedbackThatIsTooNoisyIsNamed(String quantizer, double sigma2) {
    Settings keys = Settings.of(Map.of("quantizer", quantizer));
    assertThat(QuantizedDesign.at(new QuantizedSkProvider(), keys, 1920, new ChannelQuality(3, sigma2)).warnings())
        .singleElement()
        .asString()
        .contains("too noisy", "chance-love");
    assertThat(new SnrSearch(new QuantizedSkProvider(), keys, 1920, sigma2, 1e-6).design()).isEmpty();
  }
}
