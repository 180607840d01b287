package backchannel.coding.convolutional;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.BadInputException;
import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import backchannel.coding.turbo.NoisyFrames;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConvolutionalCodeTest {
  private static OuterCode code(int infoBits, String polynomials) {
    return new ConvolutionalProvider()
        .create(
            Settings.of(
                Map.of("info_bits", infoBits, "polynomials", List.of(polynomials.split(" ", -1)))));
  }

  private static byte[] encode(OuterCode code, byte[] message) {
    byte[] codeword = new byte[code.length()];
    code.newEncoder().encode(message, codeword);
    return codeword;
  }

  private static byte[] decode(OuterCode code, float[] softBits) {
    byte[] decoded = new byte[code.infoBits()];
    code.newDecoder().decode(softBits, decoded);
    return decoded;
  }

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "itpp-frames.csv", numLinesToSkip = 2)
  void encodesAndErrsAsItppDoes(
      String polynomials, String message, String codeword, String received, String decoded) {
    OuterCode code = code(message.length(), polynomials);
    assertThat(encode(code, NoisyFrames.bits(message))).isEqualTo(NoisyFrames.bits(codeword));
    String[] words = received.split(" ", -1);
    float[] softBits = new float[words.length];
    for (int i = 0; i < words.length; i++) {
      softBits[i] = Float.parseFloat(words[i]);
    }
    assertThat(decode(code, softBits)).isEqualTo(NoisyFrames.bits(decoded));
  }

  /** IT++ 4.3.1 took these many frames of 256 bits to reach 1000 frame errors. */
  @ParameterizedTest
  @CsvSource({"171 133, 2, 5628, 3000", "557 663 711, 2, 28656, 3000"})
  void frameErrorRateMatchesItpp(String polynomials, double ebn0Db, int itsFrames, int frames) {
    double fer = 1000.0 / itsFrames;
    double deviation = Math.sqrt(fer * (1 - fer) * (1.0 / frames + 1.0 / itsFrames));
    assertThat(new NoisyFrames(code(256, polynomials), ebn0Db).frameErrorRate(frames))
        .isCloseTo(fer, within(3 * deviation));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1 1", "3 1", "7 5", "6 4", "171 133", "561 753", "1 2 3 4 5 6 7 777", "247 371"})
  void findsTheLikeliestOfAllCodewords(String polynomials) {
    for (int infoBits : new int[] {1, 3, 9}) {
      OuterCode code = code(infoBits, polynomials);
      OuterCode.Decoder decoder = code.newDecoder();
      NoisyFrames frames = new NoisyFrames(code, -3);
      byte[] decoded = new byte[infoBits];
      for (int frame = 0; frame < 40; frame++) {
        decoder.decode(frames.next(), decoded);
        assertThat(decoded).isEqualTo(likeliest(code, frames.softBits));
      }
    }
  }

  static byte[] likeliest(OuterCode code, float[] softBits) {
    byte[] best = new byte[0];
    double least = Double.POSITIVE_INFINITY;
    for (int number = 0; number < 1 << code.infoBits(); number++) {
      byte[] message = new byte[code.infoBits()];
      for (int bit = 0; bit < message.length; bit++) {
        message[bit] = (byte) (number >> bit & 1);
      }
      byte[] codeword = encode(code, message);
      double cost = 0;
      for (int i = 0; i < codeword.length; i++) {
        cost += codeword[i] * softBits[i];
      }
      if (cost < least) {
        least = cost;
        best = message;
      }
    }
    return best;
  }

  @ParameterizedTest
  @ValueSource(floats = {Float.MAX_VALUE, Float.POSITIVE_INFINITY})
  void takesSoftBitsOfAnySizeInOneFrame(float known) {
    OuterCode code = code(256, "171 133");
    NoisyFrames frames = new NoisyFrames(code, 5);
    float[] softBits = frames.next();
    for (int i = 0; i < softBits.length; i++) {
      float certain = frames.codeword[i] == 0 ? known : -known;
      softBits[i] = i < 100 || i % 50 == 0 ? certain : softBits[i] * 1e-40f;
    }
    assertThat(decode(code, softBits)).isEqualTo(frames.message);
    assertThat(decode(code, new float[code.length()])).containsOnly(0);
  }

  @Test
  void aHugeWrongSoftBitDoesNotSpoilTheRestOfTheFrame() {
    OuterCode code = code(256, "171 133");
    NoisyFrames frames = new NoisyFrames(code, 5);
    float[] softBits = frames.next();
    // Both polynomials tap the newest bit, so no codeword starts with 0 and 1.
    softBits[0] = 1e30f;
    softBits[1] = -1e30f;
    assertThat(decode(code, softBits)).endsWith(Arrays.copyOfRange(frames.message, 40, 256));
  }

  @Test
  void readsTheUsualWaysToWriteOctal() {
    byte[] message = NoisyFrames.bits("1011");
    assertThat(encode(code(4, "0o171 0133"), message))
        .isEqualTo(encode(code(4, "171 133"), message));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          171                     | 2 to 8 octal numbers
          1 2 3 4 5 6 7 10 11     | but it has 9
          171 139                 | '139' is not octal
          0x79 133                | '0x79' is not octal
          171 --133               | '--133' is not octal
          79 109                  | its [79, 109] is [171, 133] here
          171  133                | '' is not octal
          171 000                 | '000' has no taps
          1167 1545               | constraint length of 9
          171 7777777777777777777 | constraint length of 9
          6 5                     | share the factor 3 (octal), so the code is catastrophic
          171 171                 | share the factor 171
          16 22 34                | share the factor 7
          """)
  void refusesBadPolynomials(String polynomials, String cause) {
    assertThatThrownBy(() -> code(10, polynomials))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
