package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.NrCodes.nr;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.OuterCode;
import backchannel.coding.OuterCode.Checks;
import backchannel.coding.harq.CircularBufferCode;
import backchannel.coding.harq.CircularBufferCode.SoftBuffer;
import backchannel.coding.signal.RandomBits;
import backchannel.coding.turbo.NoisyFrames;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NrDecoderTest {
  /**
   * AFF3CT's published rates for layered sum-product with 10 iterations. Here 0.15 dB is a factor
   * of about 2 on the short code and 10 on the long one, which these frames tell apart.
   */
  @ParameterizedTest
  @CsvSource({"512, 1024, 1.5, 0.0738, 1500", "6144, 12288, 1.2, 0.0664, 150"})
  void followsThePublishedCurves(int infoBits, int length, double ebn0Db, double fer, int frames) {
    OuterCode code = nr(infoBits, length, Map.of("iterations", 10));

    assertThat(new NoisyFrames(code, ebn0Db + 0.15).frameErrorRate(frames)).isLessThan(fer);
    assertThat(new NoisyFrames(code, ebn0Db - 0.15).frameErrorRate(frames, fer)).isGreaterThan(fer);
  }

  /** Fillers, repetition, a start that leaves a hole, and the least and greatest sizes. */
  @ParameterizedTest
  @CsvSource({
    "12, 120, 2, 0, 1, auto",
    "30, 400, 1, 1, 4, sum-product",
    "500, 1500, 2, 3, 6, auto",
    "1000, 2400, 1, 2, 2, min-sum",
    "8448, 9504, 1, 0, 8, auto"
  })
  void correctsNoise(int infoBits, int length, String graph, int version, int qm, String decoder) {
    OuterCode code =
        nr(infoBits, length, Map.of("base_graph", graph, "version", version, "decoder", decoder));

    assertThat(new NoisyFrames(code.orderedFor(qm), 8).frameErrorRate(5)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"8448, 9504, 0, 5", "8448, 9216, 0, 4", "8448, 25344, 0, 46", "8448, 9504, 3, 14"})
  void skipsTheRowsThatAreNotSent(int infoBits, int length, int version, int rows) {
    NrLdpcCode code = nr(infoBits, length, Map.of("version", version));
    NrCodeBlock block = code.block();

    assertThat(code.details()).containsEntry("rows_decoded", rows);
    assertThat(block.graph(block.rowsSent(code.firstStart(), length)).checks().rows())
        .isEqualTo(rows * block.z());
  }

  @ParameterizedTest
  @CsvSource({"0, 1100, true", "3, 1300, true", "2, 1100, false", "0, 1000, false"})
  void warnsJustWhenACleanFrameCannotBeDecoded(int version, int length, boolean decodable) {
    OuterCode code = nr(1000, length, Map.of("version", version));

    assertThat(new NoisyFrames(code, 20).frameErrorRate(2)).isEqualTo(decodable ? 0 : 1);
    assertThat(code.warnings()).hasSize(decodable ? 0 : 1);
  }

  /** The noise is such that some frames fail, and those must agree bit for bit too. */
  @ParameterizedTest
  @CsvSource({"auto, 1, 0, 360, 1", "auto, 2, 3, 1200, 4", "sum-product, 2, 0, 360, 6"})
  void twoTransmissionsInARowAreTheCodeOfTwiceTheLength(
      String name, String graph, int version, int length, int qm) {
    Map<String, Object> keys =
        Map.of("decoder", name, "base_graph", graph, "version", version, "iterations", 20);
    NrLdpcCode whole = nr(300, 2 * length, keys);
    NrLdpcCode half = nr(300, length, keys).orderedFor(qm);
    var frames = new NoisyFrames(whole, 0.7);
    OuterCode.Decoder reference = whole.newDecoder();
    CircularBufferCode.Decoder decoder = half.newDecoder();
    SoftBuffer buffer = half.newSoftBuffer();
    byte[] expected = new byte[300];
    byte[] decoded = new byte[300];
    int failures = 0;

    for (int frame = 0; frame < 20; frame++) {
      reference.decode(frames.next(), expected);
      buffer.clear();
      for (int part = 0, start = half.firstStart(); part < 2; part++, start = half.end(start)) {
        byte[] sent = new byte[length];
        half.newEncoder().encode(frames.message, start, sent);
        float[] softBits = new float[length];
        for (int i = 0; i < length; i++) {
          int inWhole = part * length + i % qm * length / qm + i / qm;
          assertThat(sent[i]).isEqualTo(frames.codeword[inWhole]);
          softBits[i] = frames.softBits[inWhole];
        }
        buffer.add(softBits, start);
        decoder.decode(buffer, decoded);
      }
      assertThat(decoded).isEqualTo(expected);
      assertThat(decoder.lastIterations()).isEqualTo(reference.lastIterations());
      failures += Arrays.equals(decoded, frames.message) ? 0 : 1;
    }
    assertThat(failures).isBetween(1, 19);
  }

  @Test
  void versionsThatFailAloneDecodeTogether() {
    NrLdpcCode code = nr(1000, 1100);
    byte[] message = new byte[code.infoBits()];
    RandomBits.fill(1, 0, 0, message);
    CircularBufferCode.Decoder decoder = code.newDecoder();
    SoftBuffer both = code.newSoftBuffer();
    byte[] decoded = new byte[message.length];

    for (int version : new int[] {0, 2}) {
      float[] softBits = signs(code, message, version, 3);
      for (int i = 0; i < softBits.length; i += 25) {
        softBits[i] = -softBits[i];
      }
      SoftBuffer alone = code.newSoftBuffer();
      alone.add(softBits, code.start(version));
      decoder.decode(alone, decoded);
      assertThat(decoder.lastChecks()).isEqualTo(Checks.FAILED);
      both.add(softBits, code.start(version));
    }
    decoder.decode(both, decoded);

    assertThat(decoded).isEqualTo(message);
    assertThat(decoder.lastChecks()).isEqualTo(Checks.MET);
  }

  @Test
  void certainBitsAddUpToFiniteSums() {
    NrLdpcCode code = nr(100, 300);
    var buffer = (NrSoftBuffer) code.newSoftBuffer();

    for (int copy = 0; copy < 3; copy++) {
      buffer.add(signs(code, new byte[100], 0, Float.MAX_VALUE), 0);
    }

    assertThat(buffer.sums()).containsOnly(Float.MAX_VALUE, 0);
  }

  private static float[] signs(NrLdpcCode code, byte[] message, int version, float size) {
    byte[] sent = new byte[code.length()];
    code.newEncoder().encode(message, code.start(version), sent);
    float[] softBits = new float[sent.length];
    for (int i = 0; i < sent.length; i++) {
      softBits[i] = size * (1 - 2 * sent[i]);
    }
    return softBits;
  }
}
