package backchannel.coding.ldpc;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.OuterCode;
import backchannel.coding.OuterCode.Checks;
import backchannel.coding.turbo.NoisyFrames;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@CsvSource({
  "auto, true",
  "auto, false",
  "min-sum, true",
  "min-sum, false",
  "sum-product, true",
  "sum-product, false"
})
class LdpcSoftBitsTest {
  private final OuterCode code;
  private final OuterCode.Decoder decoder;
  private final NoisyFrames frames;
  private final boolean earlyStop;

  LdpcSoftBitsTest(String name, boolean earlyStop) {
    this.earlyStop = earlyStop;
    code = Codes.wimax("1/2", 576, Map.of("decoder", name, "early_stop", earlyStop));
    decoder = code.newDecoder();
    frames = new NoisyFrames(code, 3.5);
  }

  private byte[] decode(float[] softBits) {
    float[] before = softBits.clone();
    byte[] decoded = new byte[code.infoBits()];
    decoder.decode(softBits, decoded);
    assertThat(softBits).isEqualTo(before);
    return decoded;
  }

  @ParameterizedTest
  @ValueSource(floats = {1e-38f, 1e-12f, 1e-3f, 1, 1e3f, 1e12f, 1e37f})
  void correctsErrorsAtAnyScale(float scale) {
    for (int frame = 0; frame < 10; frame++) {
      float[] softBits = frames.next();
      for (int i = 0; i < softBits.length; i++) {
        softBits[i] *= scale;
      }
      assertThat(decode(softBits)).isEqualTo(frames.message);
    }
  }

  /** A shortened code has such frames, and so has a fading channel. */
  @ParameterizedTest
  @ValueSource(ints = {1, 100, 450})
  void certainBitsDoNotDrownTheOthers(int certain) {
    for (int frame = 0; frame < 10; frame++) {
      float[] softBits = frames.next();
      for (int i = 0; i < certain; i++) {
        softBits[i] = frames.codeword[i] == 0 ? Float.MAX_VALUE : -Float.MAX_VALUE;
      }
      assertThat(decode(softBits)).isEqualTo(frames.message);
    }
  }

  @ParameterizedTest
  @ValueSource(floats = {Float.MIN_VALUE, 20, 1e12f})
  void fillsErasuresAndOverturnsACertainError(float size) {
    float[] softBits = frames.next();
    for (int i = 0; i < softBits.length; i++) {
      softBits[i] = i % 7 == 0 ? 0 : size * (1 - 2 * frames.codeword[i]);
    }
    softBits[50] = -softBits[50];

    assertThat(decode(softBits)).isEqualTo(frames.message);
  }

  /** The part that arrives says that the word of zeros was sent, but cannot prove it. */
  @ParameterizedTest
  @ValueSource(ints = {0, 100})
  void aLostFrameIsNotTakenForTheWordOfZeros(int arrived) {
    float[] softBits = new float[code.length()];
    Arrays.fill(softBits, 0, arrived, 1e6f);

    byte[] decoded = decode(softBits);

    int ones = 0;
    for (byte bit : decoded) {
      ones += bit;
    }
    double unknown = code.infoBits() - arrived;
    assertThat(Math.abs(ones - unknown / 2)).isLessThan(2 * Math.sqrt(unknown));
  }

  @Test
  void reportsItsIterationsAndChecks() {
    decode(new NoisyFrames(code, 20).next());
    assertThat(decoder.lastIterations()).isEqualTo(earlyStop ? 0 : 100);
    assertThat(decoder.lastChecks()).isEqualTo(Checks.MET);

    decode(frames.next());
    assertThat(decoder.lastIterations()).isBetween(earlyStop ? 1 : 100, earlyStop ? 10 : 100);
    assertThat(decoder.lastChecks()).isEqualTo(Checks.MET);

    for (float[] lost : List.of(new NoisyFrames(code, -1).next(), new float[code.length()])) {
      decode(lost);
      assertThat(decoder.lastIterations()).isEqualTo(100);
      assertThat(decoder.lastChecks()).isEqualTo(Checks.FAILED);
    }
  }

  @Test
  void aFrameDoesNotDependOnTheOneBefore() {
    var hopeless = new NoisyFrames(code, -1);
    float[] softBits = hopeless.next().clone();
    byte[] first = decode(softBits);

    assertThat(decode(hopeless.next())).isNotEqualTo(first);
    assertThat(decode(softBits)).isEqualTo(first);
  }
}
