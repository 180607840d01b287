package backchannel.coding.turbo;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.OuterCode;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TurboSoftBitsTest {
  private static byte[] decode(OuterCode code, float[] softBits) {
    byte[] decoded = new byte[code.infoBits()];
    Arrays.fill(decoded, (byte) 7);
    float[] before = softBits.clone();
    code.newDecoder().decode(softBits, decoded);
    assertThat(softBits).isEqualTo(before);
    return decoded;
  }

  @ParameterizedTest
  @EnumSource
  void correctsErrorsAtSizesAcrossTheRange(Algorithm algorithm) {
    for (int size = 40; size <= 5114; size += 1 + size / 25) {
      UmtsTurbo code = new UmtsTurbo(size, algorithm, 10, true);
      NoisyFrames frames = new NoisyFrames(code, size < 200 ? 5 : 3);
      assertThat(decode(code, frames.next())).as("%s bits", size).isEqualTo(frames.message);
    }
  }

  @ParameterizedTest
  @EnumSource
  void decodesHugeSoftBitsAndCertainOnes(Algorithm algorithm) {
    UmtsTurbo code = new UmtsTurbo(1000, algorithm, 10, false);
    NoisyFrames frames = new NoisyFrames(code, 2);
    for (float gain : new float[] {100, 1e12f, 1e37f}) {
      float[] softBits = frames.next();
      for (int i = 0; i < softBits.length; i++) {
        softBits[i] *= gain;
      }
      assertThat(decode(code, softBits)).as("times %s", gain).isEqualTo(frames.message);
    }
    for (float size :
        new float[] {Float.MIN_VALUE, 1e-20f, 1, Float.MAX_VALUE, Float.POSITIVE_INFINITY}) {
      for (int i = 0; i < code.length(); i++) {
        frames.softBits[i] = frames.codeword[i] == 0 ? size : -size;
      }
      assertThat(decode(code, frames.softBits)).as("all %s", size).isEqualTo(frames.message);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SCALED_MAX_LOG_MAP", "MAX_LOG_MAP"})
  void maxLogCorrectsErrorsInTinySoftBits(Algorithm algorithm) {
    UmtsTurbo code = new UmtsTurbo(1000, algorithm, 10, true);
    NoisyFrames frames = new NoisyFrames(code, 1.5);
    for (float gain : new float[] {1e-2f, 1e-20f, 1e-42f}) {
      float[] softBits = frames.next();
      for (int i = 0; i < softBits.length; i++) {
        softBits[i] *= gain;
      }
      assertThat(decode(code, softBits)).as("times %s", gain).isEqualTo(frames.message);
    }
  }

  @ParameterizedTest
  @EnumSource
  void knownAndFadedBitsLeaveTheOthersTheirWeight(Algorithm algorithm) {
    UmtsTurbo code = new UmtsTurbo(1000, algorithm, 10, true);
    NoisyFrames frames = new NoisyFrames(code, 3);
    float[] softBits = frames.next();
    for (int i = 0; i < softBits.length; i++) {
      if (i < softBits.length / 2) {
        softBits[i] = frames.codeword[i] == 0 ? 1e30f : -1e30f;
      } else if (i % 4 == 0) {
        softBits[i] *= 1e-30f;
      }
    }
    assertThat(decode(code, softBits)).isEqualTo(frames.message);
  }

  @ParameterizedTest
  @CsvSource({"SCALED_MAX_LOG_MAP, 1e-3", "MAX_LOG_MAP, 16", "LOG_MAP, 1"})
  void howeverManyBitsAreInfiniteTheOthersCount(Algorithm algorithm, float gain) {
    UmtsTurbo code = new UmtsTurbo(5000, algorithm, 10, true);
    NoisyFrames frames = new NoisyFrames(code, 3);
    for (double known : new double[] {0.2, 0.89}) {
      float[] softBits = frames.next();
      for (int i = 0; i < softBits.length; i++) {
        float certain = (1 - 2 * frames.codeword[i]) * Float.POSITIVE_INFINITY;
        softBits[i] = i < known * softBits.length ? certain : softBits[i] * gain;
      }
      assertThat(decode(code, softBits)).as("%s known", known).isEqualTo(frames.message);
    }
  }

  @ParameterizedTest
  @EnumSource
  void countsItsIterations(Algorithm algorithm) {
    assertThat(iterations(new UmtsTurbo(1000, algorithm, 7, false), 12)).isEqualTo(7);
    assertThat(iterations(new UmtsTurbo(1000, algorithm, 7, true), 12)).isEqualTo(1);
    assertThat(iterations(new UmtsTurbo(1000, algorithm, 20, true), 1.5)).isBetween(2, 8);
    assertThat(iterations(new UmtsTurbo(1000, algorithm, 7, true), -3)).isEqualTo(7);
  }

  private static int iterations(OuterCode code, double ebn0Db) {
    OuterCode.Decoder decoder = code.newDecoder();
    decoder.decode(new NoisyFrames(code, ebn0Db).next(), new byte[code.infoBits()]);
    return decoder.lastIterations();
  }

  @ParameterizedTest
  @EnumSource
  void givesZerosWhenNothingIsKnown(Algorithm algorithm) {
    UmtsTurbo code = new UmtsTurbo(1000, algorithm, 10, true);
    assertThat(decode(code, new float[code.length()])).containsOnly(0);
  }

  @ParameterizedTest
  @EnumSource
  void forgetsEarlierFrames(Algorithm algorithm) {
    UmtsTurbo code = new UmtsTurbo(1000, algorithm, 3, true);
    OuterCode.Decoder used = code.newDecoder();
    NoisyFrames frames = new NoisyFrames(code, -1);
    byte[] decoded = new byte[code.infoBits()];
    for (int frame = 0; frame < 5; frame++) {
      used.decode(frames.next(), decoded);
      assertThat(decoded).isNotEqualTo(frames.message).isEqualTo(decode(code, frames.softBits));
    }
  }
}
