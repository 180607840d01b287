package backchannel.coding.turbo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import backchannel.coding.modulation.Modulation;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TurboErrorRateTest {
  private static OuterCode code(int infoBits, String decoder) {
    return new UmtsTurboProvider()
        .create(Settings.of(Map.of("info_bits", infoBits, "decoder", decoder)));
  }

  /** Measured with AFF3CT 3.0.2. At 500 frames, each side is some three deviations clear. */
  @ParameterizedTest
  @CsvSource({"scaled-max-log-map, 0.3, 0.24"})
  void isWithinFiveHundredthsOfADecibelOfAff3ct(String decoder, double ebn0Db, double fer) {
    OuterCode code = code(5114, decoder);
    assertThat(new NoisyFrames(code, ebn0Db + 0.05).frameErrorRate(500)).isLessThan(fer);
    assertThat(new NoisyFrames(code, ebn0Db - 0.05).frameErrorRate(500, fer)).isGreaterThan(fer);
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "max-log-map, 0.5, 0.455",
    "max-log-map, 0.6, 0.162",
    "scaled-max-log-map, 0.4, 0.0554"
  })
  void soItIsAtMorePoints(String decoder, double ebn0Db, double fer) {
    isWithinFiveHundredthsOfADecibelOfAff3ct(decoder, ebn0Db, fer);
  }

  /** Counted with Turbo_Codec of IT++ 4.3.1: LOGMAP, 10 iterations. */
  @ParameterizedTest
  @CsvSource({"40, 1.0, 1000, 4266, 5000", "640, 0.4, 400, 2423, 1000"})
  void logMapMatchesItpp(int infoBits, double ebn0Db, double errors, int itsFrames, int frames) {
    double fer = errors / itsFrames;
    double deviation = Math.sqrt(fer * (1 - fer) * (1.0 / frames + 1.0 / itsFrames));
    assertThat(new NoisyFrames(code(infoBits, "log-map"), ebn0Db).frameErrorRate(frames))
        .isCloseTo(fer, within(3 * deviation));
  }

  @ParameterizedTest
  @EnumSource
  void stoppingEarlySpoilsNoFrame(Algorithm algorithm) {
    UmtsTurbo code = new UmtsTurbo(200, algorithm, 10, false);
    OuterCode.Decoder full = code.newDecoder();
    OuterCode.Decoder early = new UmtsTurbo(200, algorithm, 10, true).newDecoder();
    NoisyFrames frames = new NoisyFrames(code, 1);
    byte[] decoded = new byte[200];
    int right = 0;
    for (int frame = 0; frame < 2000; frame++) {
      full.decode(frames.next(), decoded);
      if (Arrays.equals(decoded, frames.message)) {
        right++;
        early.decode(frames.softBits, decoded);
        assertThat(decoded).isEqualTo(frames.message);
      }
    }
    assertThat(right).isBetween(1500, 1990);
  }

  /** Soft bits then differ a thousandfold within a symbol, which tries the 16-bit range. */
  @Test
  void sixteenBitsStayNearLogMapOnTheLargestConstellation() {
    double exact =
        new NoisyFrames(code(1000, "log-map"), 9.8, Modulation.QAM4096).frameErrorRate(200);
    double fixed =
        new NoisyFrames(code(1000, "scaled-max-log-map"), 10.3, Modulation.QAM4096)
            .frameErrorRate(200);
    assertThat(exact).isBetween(0.1, 0.9);
    assertThat(fixed).isLessThan(exact);
  }
}
