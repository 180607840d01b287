package backchannel.coding.convolutional;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import backchannel.coding.Checksums;
import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import backchannel.coding.turbo.NoisyFrames;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PuncturedCodeTest {
  private static OuterCode code(int infoBits, String polynomials, String puncture) {
    return new ConvolutionalProvider()
        .create(
            Settings.of(
                Map.of(
                    "info_bits", infoBits,
                    "polynomials", List.of(polynomials.split(" ", -1)),
                    "puncture", List.of(puncture.split(" ", -1)))));
  }

  /** From cc_encoder and puncture_bb of GNU Radio 3.10, with 79 for 171 and 109 for 133. */
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "unpunctured, 171 133, 1, 840, 1633286603",
    "CCSDS, 171 -133, 1, 840, 2063968394",
    "Wi-Fi 2/3, 133 171, 1110, 630, 2363022626",
    "Wi-Fi 3/4, 133 171, 1 1 1 0 0 1, 560, 234603626",
    "Wi-Fi 5/6, 133 171, 1110011001, 504, 3519440633",
    "DVB-S 2/3, 171 133, 1101, 630, 2322430180",
    "DVB-S 3/4, 171 133, 110110, 560, 2553763517",
    "DVB-S 5/6, 171 133, 1101100110, 504, 2632629309",
    "DVB-S 7/8, 171 133, 11010101100110, 480, 3748650087",
    "inverted and punctured, −171 133, 111001, 560, 3577417"
  })
  void encodesAsGnuRadioDoes(
      String name, String polynomials, String puncture, int length, long checksum) {
    OuterCode code = code(414, polynomials, puncture);
    assertThat(code.length()).isEqualTo(length);
    assertThat(Checksums.ofCodewords(List.of(code))).isEqualTo(checksum);
    assertThat(code.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"171 -133, 1", "-133 171, 111001", "171 133, 11010101100110", "5 -7 7, 11011"})
  void findsTheLikeliestOfAllCodewords(String polynomials, String puncture) {
    OuterCode code = code(8, polynomials, puncture);
    OuterCode.Decoder decoder = code.newDecoder();
    NoisyFrames frames = new NoisyFrames(code, -3);
    byte[] decoded = new byte[8];
    for (int frame = 0; frame < 40; frame++) {
      decoder.decode(frames.next(), decoded);
      assertThat(decoded).isEqualTo(ConvolutionalCodeTest.likeliest(code, frames.softBits));
    }
  }

  /**
   * The message 1010… gives zeros from 5, and from 7 at every other step. One polynomial alone is
   * its own common factor. In the last, every other bit of the message is never sent.
   */
  @ParameterizedTest
  @CsvSource({"7 5, 1110, 0", "7 5, 1101, 1", "7 -5, 1101, 1", "171 133, 10, 1", "1 1, 1100, 1"})
  void warnsOfACatastrophicPattern(String polynomials, String puncture, int warnings) {
    assertThat(code(100, polynomials, puncture).warnings())
        .hasSize(warnings)
        .allMatch(warning -> warning.contains("catastrophic"));
  }

  @ParameterizedTest
  @CsvSource({
    "1 2, has '2'",
    "0 0, fewer bits than the message",
    "100, fewer bits than the message"
  })
  void refusesBadPatterns(String puncture, String cause) {
    assertThatThrownBy(() -> code(100, "171 133", puncture))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void refusesAPatternPastTheLimit() {
    assertThatThrownBy(() -> code(100, "171 133", "1".repeat(257)))
        .hasMessageContaining("the limit is 256");
  }
}
