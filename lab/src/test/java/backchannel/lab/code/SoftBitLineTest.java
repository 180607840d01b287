package backchannel.lab.code;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoftBitLineTest {
  private static float[] fit(double... line) {
    float[] softBits = new float[line.length];
    SoftBitLine.fit(line, 0.5, softBits);
    return softBits;
  }

  @Test
  void trueSoftBitsAreLeftAsTheyAreAndInfinityIsCertainty() {
    assertThat(fit(4.5, -0.25, 0, Double.NEGATIVE_INFINITY, 1e99))
        .containsExactly(4.5f, -0.25f, 0, -1e30f, 1e30f);
    assertThat(fit(0, 0)).containsOnly(0);
  }

  @Test
  void aLineThatIsTooFaintOrTooLargeKeepsItsProportions() {
    assertThat(fit(0x1p-500, -0x3p-500, 0, 1e30)).containsExactly(2, -6, 0, 1e30f);
    assertThat(fit(0x1p500, -0x3p500, 0)).containsExactly(0x1p60f, -0x3p60f, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "0 1 1 0, true",
    "1 1 1, true",
    "0 0 0, true",
    "255 0 0, true",
    "1 -1 1, false",
    "0 -1, false",
    "-1 -1, false",
    "4 4 4, false",
    "0 3.5 2, false"
  })
  void knowsHardBits(String line, boolean hard) {
    double[] values = Stream.of(line.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    assertThat(SoftBitLine.looksLikeHardBits(values)).isEqualTo(hard);
  }
}
