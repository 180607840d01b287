package backchannel.coding.polar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.BadInputException;
import backchannel.coding.Checksums;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCode.Checks;
import backchannel.coding.Settings;
import backchannel.coding.turbo.NoisyFrames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NrPolarTest {
  private static OuterCode code(int infoBits, int length, int list) {
    return new NrPolarProvider()
        .create(Settings.of(Map.of("info_bits", infoBits, "length", length, "list", list)));
  }

  private static List<OuterCode> manySizes() {
    List<OuterCode> codes = new ArrayList<>();
    for (int infoBits = 20; infoBits <= 1012; infoBits += 31) {
      for (int length = infoBits + 12; length < 1088; length += 37) {
        codes.add(code(infoBits, length, 2));
      }
    }
    return codes;
  }

  @ParameterizedTest
  @CsvSource({
    "20, 32, none, 3993283293",
    "64, 128, none, 815863414",
    "64, 140, repetition, 1694264460",
    "30, 45, shortening, 3404796527",
    "28, 70, repetition, 27134571",
    "29, 127, puncturing, 3941370798",
    "40, 180, puncturing, 2619885076",
    "200, 600, puncturing, 700346023",
    "20, 8192, repetition, 2945970741",
    "359, 2000, repetition, 4114100892",
    "512, 1024, none, 4176536734",
    "700, 900, shortening, 2497345120",
    "1012, 1087, repetition, 1867117524"
  })
  void encodesAsSrsranDoes(int infoBits, int length, String matching, long checksum) {
    OuterCode code = code(infoBits, length, 8);
    assertThat(Checksums.ofCodewords(List.of(code))).isEqualTo(checksum);
    assertThat(code.details()).containsEntry("rate_matching", matching);
  }

  @Test
  void encodesAsSrsranDoesAndDecodesAtManySizes() {
    List<OuterCode> codes = manySizes();
    assertThat(Checksums.ofCodewords(codes)).isEqualTo(3082754968L);
    for (OuterCode code : codes) {
      NoisyFrames frames = new NoisyFrames(code, 10);
      assertThat(frames.frameErrorRate(1)).as("%s in %s", code.infoBits(), code.length()).isZero();
    }
  }

  /** The counts of Sionna's tutorial "5G Channel Coding and Rate-Matching", for a list of 8. */
  @ParameterizedTest
  @CsvSource({"1, 4330, 10000, 2000", "2.5, 1082, 30000, 6000"})
  void frameErrorRateMatchesSionna(double ebn0Db, int itsErrors, int itsFrames, int frames) {
    double fer = (double) itsErrors / itsFrames;
    double deviation = Math.sqrt(fer * (1 - fer) * (1.0 / frames + 1.0 / itsFrames));
    assertThat(new NoisyFrames(code(64, 128, 8), ebn0Db).frameErrorRate(frames))
        .isCloseTo(fer, within(3 * deviation));
  }

  /** Maunder's polar-3gpp-matlab needs Es/N0 = 3.39 dB with QPSK for a rate of 0.001 here. */
  @Test
  void aLongShortenedCodeWorksWhereItShould() {
    double ebn0Db = 3.39 - 10 * Math.log10(2 * 512 / 864.0);
    // Five errors or more in 500 frames have a chance of 2 in 10,000.
    assertThat(new NoisyFrames(code(512, 864, 8), ebn0Db).frameErrorRate(500)).isLessThan(0.01);
  }

  @Test
  void tellsWhetherTheCrcWasMetAndForgetsEarlierFrames() {
    OuterCode code = code(100, 300, 4);
    OuterCode.Decoder decoder = code.newDecoder();
    NoisyFrames frames = new NoisyFrames(code, 0.5);
    byte[] decoded = new byte[100];
    byte[] afresh = new byte[100];
    int failed = 0;
    int undetected = 0;
    for (int frame = 0; frame < 200; frame++) {
      decoder.decode(frames.next(), decoded);
      code.newDecoder().decode(frames.softBits, afresh);
      assertThat(decoded).isEqualTo(afresh);
      failed += decoder.lastChecks() == Checks.FAILED ? 1 : 0;
      undetected +=
          decoder.lastChecks() == Checks.MET && !Arrays.equals(decoded, frames.message) ? 1 : 0;
    }
    assertThat(failed).isBetween(20, 180);
    // Each of 4 wrong paths meets the CRC once in 2048.
    assertThat(undetected).isLessThan(3);
  }

  @ParameterizedTest
  @CsvSource({"64, 128", "30, 45", "40, 180", "20, 600"})
  void takesSoftBitsOfAnyScaleWithInfinitiesAmongThem(int infoBits, int length) {
    OuterCode code = code(infoBits, length, 8);
    OuterCode.Decoder decoder = code.newDecoder();
    NoisyFrames frames = new NoisyFrames(code, 6);
    byte[] decoded = new byte[infoBits];
    for (float gain : new float[] {1e-40f, 0.01f, 16, 1e36f}) {
      for (int knownOfTen : new int[] {0, 1, 9, 10}) {
        float[] softBits = frames.next();
        for (int i = 0; i < length; i++) {
          float known = (1 - 2 * frames.codeword[i]) * Float.POSITIVE_INFINITY;
          softBits[i] = i % 10 < knownOfTen ? known : softBits[i] * gain;
        }
        decoder.decode(softBits, decoded);
        assertThat(decoded).as("times %s, %s known", gain, knownOfTen).isEqualTo(frames.message);
        assertThat(decoder.lastChecks()).isEqualTo(Checks.MET);
      }
    }
    for (int i = 0; i < length; i++) {
      frames.softBits[i] = (1 - 2 * frames.codeword[i]) * (i == 7 ? -1 : 1);
    }
    decoder.decode(frames.softBits, decoded);
    assertThat(decoded).as("±1 with an error").isEqualTo(frames.message);
  }

  @ParameterizedTest
  @CsvSource({"360, 1088, two segments", "64, 74, need at least 75"})
  void refusesWhatItLacks(int infoBits, int length, String cause) {
    assertThatThrownBy(() -> code(infoBits, length, 8))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
