package backchannel.lab.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.ChannelQuality;
import backchannel.coding.Settings;
import backchannel.coding.quantized.QuantizedSkProvider;
import backchannel.lab.Invocation;
import backchannel.lab.command.DesignCommand;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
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
    QuantizedDesign design =
        new SnrSearch(new QuantizedSkProvider(), keys, frameBits, sigma2, fer)
            .design()
            .orElseThrow();
    assertThat(design.ebn0Db()).isCloseTo(ebn0Db, within(0.001));
    assertThat(design.step()).isCloseTo(step, within(0.0015));
    assertThat(design.openLoopLimitEbn0Db()).isCloseTo(openLoopDb, within(0.001));
    assertThat(design.shannonEbn0Db()).isCloseTo(shannonDb, within(0.001));
    assertThat(design.warnings()).isEmpty();
  }

  /** An independent simulation in numpy has 6·10⁻⁶ of these blocks wrong at 1.80 dB. */
  @Test
  void posteriorIsFoundToAHundredthOfADbAndStatesItsTerms() throws IOException {
    JsonNode design =
        Invocation.of(
                new DesignCommand(),
                "--scheme=posterior",
                "--quantizer=scalar",
                "--sigma2=0.001",
                "--fer=0.00115",
                "--json")
            .json();

    assertThat(design.get("ebn0_db").asDouble()).isCloseTo(1.80, within(0.015));
    assertThat(design.get("fer").asDouble()).isBetween(0.0005, 0.00115);
    assertThat(design.get("peak_db").asDouble()).isBetween(14.5, 17.0);
    assertThat(design.get("terms").asText()).contains("more than echo", "overspent");
  }

  @ParameterizedTest
  @CsvSource({"scalar, 0.1", "trellis, 0.5"})
  void feedbackThatIsTooNoisyIsNamed(String quantizer, double sigma2) {
    Settings keys = Settings.of(Map.of("quantizer", quantizer));
    assertThat(
            QuantizedDesign.at(new QuantizedSkProvider(), keys, 1920, new ChannelQuality(3, sigma2))
                .warnings())
        .singleElement()
        .asString()
        .contains("too noisy", "chance-love");
    assertThat(new SnrSearch(new QuantizedSkProvider(), keys, 1920, sigma2, 1e-6).design())
        .isEmpty();
  }
}
