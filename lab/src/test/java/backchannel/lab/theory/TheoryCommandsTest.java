package backchannel.lab.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.lab.Invocation;
import backchannel.lab.command.DesignCommand;
import backchannel.lab.command.ExponentCommand;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TheoryCommandsTest {
  private static Invocation design(String args) {
    return Invocation.of(new DesignCommand(), args.split(" "));
  }

  private static Invocation exponent(String args) {
    return Invocation.of(new ExponentCommand(), args.split(" "));
  }

  @Test
  void designTakesDecibelsAndGivesTheMatrices() throws IOException {
    JsonNode design = design("--rounds 2 --rho 0dB --sigma2 -10dB --json").json();
    assertThat(design.get("gamma").asDouble()).isCloseTo(0.2131445, within(1e-7));
    assertThat(design.get("beta").asDouble()).isCloseTo(0.7146028, within(1e-7));
    assertThat(design.get("snr").asDouble()).isCloseTo(2.834785, within(1e-6));
    assertThat(design.get("snr_bound").asDouble()).isCloseTo(22, within(1e-9));
    assertThat(design.get("snr_bound_butman").asDouble()).isCloseTo(42.77507, within(1e-5));

    JsonNode again =
        design(
                "--rounds 2 --rho 1 --sigma2 0.1 --json --scheme matrix --F "
                    + design.get("F")
                    + " --g "
                    + design.get("g"))
            .json();
    assertThat(again.get("snr").asDouble()).isCloseTo(2.834785, within(1e-6));
  }

  @Test
  void whatIsInfiniteIsNull() throws IOException {
    JsonNode design = design("--rounds 64 --rho 1e12 --sigma2 0 --json").json();
    assertThat(design.get("snr").isNull()).isTrue();
    assertThat(design.get("snr_bound").isNull()).isTrue();
    assertThat(exponent("--rate 0.1 --rho 1 --sigma2 0 --json").json().get("lower").isNull())
        .isTrue();
  }

  @Test
  void designWarnsOfExcessPowerAndOfASearchCutShort() {
    assertThat(design("--rounds 4 --rho 1 --sigma2 1 --scheme schalkwijk-kailath").out())
        .contains("sends 1.75 times the power allowed");
    assertThat(design("--rounds 8 --rho 1 --sigma2 0.1 --optimize --max-steps 2").out())
        .contains("has not converged after 2 steps");
    assertThat(design("--rounds 8 --rho 1 --sigma2 0.1 --optimize").out())
        .contains("converged in")
        .doesNotContain("Warning");
    assertThat(design("--rounds 1 --rho 1 --sigma2 0.1 --optimize").out())
        .contains("converged in 0 steps");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--rounds 65 --rho 1 --sigma2 0 | --rounds must be from 1 to 64",
        "--rounds 2 --rho NaN --sigma2 0 | --rho must be a plain number",
        "--rounds 2 --rho 0 --sigma2 0 | --rho must be from",
        "--rounds 2 --rho 1 --sigma2 -1 | --sigma2 must be 0, or",
        "--rounds 2 --rho 1 --sigma2 0 --gamma 1 | below 1",
        "--rounds 2 --rho 1 --sigma2 0 --scheme magic | 'magic'",
        "--rounds 2 --rho 1 --sigma2 0 --scheme repetition --gamma 0.5 | --gamma goes only with",
        "--rounds 2 --rho 1 --sigma2 0 --scheme matrix --F [[0,0],[1,0]] --g [1,x] | --g takes"
      })
  void designRefusesBadInput(String args, String words) {
    design(args).assertRefused(words);
  }

  @Test
  void exponentGivesBothPairsOfBounds() throws IOException {
    JsonNode bounds = exponent("--rate 0.03 --rho 1 --sigma2 0.01 --json").json();
    assertThat(bounds.get("open_lower").asDouble()).isCloseTo(0.189654, within(1e-6));
    assertThat(bounds.get("open_upper").asDouble()).isCloseTo(0.215897, within(1e-6));
    assertThat(bounds.get("lower").asDouble()).isCloseTo(2.65833, within(1e-5));
    assertThat(bounds.get("upper").asDouble()).isCloseTo(4.15773, within(1e-5));
    assertThat(bounds.get("best_rounds").asInt()).isEqualTo(15);
    assertThat(exponent("--rate 0 --rho 1 --sigma2 0.01").out())
        .containsPattern("With feedback +25.25\n");
    assertThat(exponent("--rate 0.4 --rho 1 --sigma2 0.01").out()).contains("every exponent is 0");
    exponent("--rate -1 --rho 1 --sigma2 0").assertRefused("--rate must be");
  }
}
