package backchannel.coding.soft;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.OuterCode;
import backchannel.coding.OuterCode.Checks;
import backchannel.coding.Settings;
import backchannel.coding.TextFile;
import backchannel.coding.ldpc.LdpcProvider;
import backchannel.coding.ldpc.NrLdpcProvider;
import backchannel.coding.ldpc.WimaxProvider;
import backchannel.coding.turbo.NoisyFrames;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"auto", "min-sum", "sum-product"})
class AnyScaleDecoderTest {
  private final String decoderName;
  private final OuterCode wimax;

  AnyScaleDecoderTest(String decoderName) {
    this.decoderName = decoderName;
    wimax =
        new WimaxProvider()
            .create(Settings.of(Map.of("rate", "1/2", "length", 576, "decoder", decoderName)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"known-bits", "one-flip"})
  void takesSignsOfAnySizeWithInfinitiesAmongThem(String name) throws IOException {
    assertDecodesEveryLine(wimax, name);
  }

  @Test
  void takesIntegersThatAreClippedToEightBits() throws IOException {
    var matrix = new TextFile("raptor.qc", resource("raptor.qc"));

    assertDecodesEveryLine(
        new LdpcProvider().create(Settings.of(Map.of("matrix", matrix, "decoder", decoderName))),
        "raptor");
  }

  @ParameterizedTest
  @ValueSource(floats = {1e-30f, 0.02f, 0.3f, 5, 30, 1e30f})
  void correctsNoiseAtAnyScaleBesideHugeValues(float scale) {
    Map<String, Object> keys =
        Map.of("info_bits", 200, "length", 600, "iterations", 30, "decoder", decoderName);
    OuterCode code = new NrLdpcProvider().create(Settings.of(keys));
    var frames = new NoisyFrames(code, 2.2);
    var decoder = new AnyScaleDecoder(code);
    byte[] decoded = new byte[code.infoBits()];

    for (int frame = 0; frame < 10; frame++) {
      float[] softBits = frames.next();
      for (int i = 0; i < softBits.length; i++) {
        softBits[i] = i % 30 == 0 ? 1e38f * (1 - 2 * frames.codeword[i]) : softBits[i] * scale;
      }
      decoder.decode(softBits, decoded);
      assertThat(decoded).isEqualTo(frames.message);
    }
  }

  /** At face value, nearly twice the true scale costs this code some tenths of a decibel. */
  @Test
  void aSmallFactorCostsNothingEither() {
    OuterCode code =
        new NrLdpcProvider().create(Settings.of(Map.of("iterations", 30, "decoder", decoderName)));
    var frames = new NoisyFrames(code, 1.3);
    var decoder = new AnyScaleDecoder(code);
    byte[] decoded = new byte[code.infoBits()];

    for (int frame = 0; frame < 10; frame++) {
      float[] softBits = frames.next();
      for (int i = 0; i < softBits.length; i++) {
        softBits[i] *= 1.9f;
      }
      decoder.decode(softBits, decoded);
      assertThat(decoded).isEqualTo(frames.message);
    }
  }

  @Test
  void trueSoftBitsNearTheLimitComeOutAsInARun() {
    var frames = new NoisyFrames(wimax, 1.2);
    OuterCode.Decoder plain = wimax.newDecoder();
    var decoder = new AnyScaleDecoder(wimax);
    byte[] expected = new byte[wimax.infoBits()];
    byte[] decoded = new byte[wimax.infoBits()];
    int failures = 0;

    for (int frame = 0; frame < 20; frame++) {
      plain.decode(frames.next(), expected);
      decoder.decode(frames.softBits, decoded);
      assertThat(decoded).isEqualTo(expected);
      assertThat(decoder.lastIterations()).isEqualTo(plain.lastIterations());
      failures += decoder.lastChecks() == Checks.FAILED ? 1 : 0;
    }
    assertThat(failures).isPositive();
  }

  @ParameterizedTest
  @ValueSource(floats = {0, Float.MIN_VALUE, 1, Float.MAX_VALUE})
  void signsThatAreNoCodewordFailTheChecks(float size) {
    float[] softBits = new NoisyFrames(wimax, -20).next();
    for (int i = 0; i < softBits.length; i++) {
      softBits[i] = Math.copySign(size, softBits[i]);
    }
    var decoder = new AnyScaleDecoder(wimax);

    decoder.decode(softBits, new byte[wimax.infoBits()]);

    assertThat(decoder.lastChecks()).isEqualTo(Checks.FAILED);
  }

  private static void assertDecodesEveryLine(OuterCode code, String name) throws IOException {
    byte[] message = NoisyFrames.bits(resource(name + ".message").strip());
    var decoder = new AnyScaleDecoder(code);
    byte[] decoded = new byte[code.infoBits()];
    String text = resource(name + ".soft").replace("inf", Float.toString(Float.MAX_VALUE));
    assertThat(text.lines())
        .hasSizeGreaterThan(1)
        .allSatisfy(
            line -> {
              decoder.decode(floats(line), decoded);
              assertThat(decoded).isEqualTo(message);
              assertThat(decoder.lastChecks()).isEqualTo(Checks.MET);
            });
  }

  private static float[] floats(String line) {
    double[] values = Arrays.stream(line.split(" ")).mapToDouble(Float::parseFloat).toArray();
    float[] floats = new float[values.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = AnyScaleDecoderTest.class.getResourceAsStream(name)) {
      return new String(Objects.requireNonNull(in).readAllBytes(), US_ASCII);
    }
  }
}
