package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.NrCodes.nr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import backchannel.coding.OuterCode;
import backchannel.coding.signal.RandomBits;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NrEncoderTest {
  private static final byte FILLER = -1;

  private static byte[] message(int bits) {
    byte[] message = new byte[bits];
    RandomBits.fill(1, 0, bits, message);
    return message;
  }

  private static byte[] encode(OuterCode code) {
    byte[] codeword = new byte[code.length()];
    code.newEncoder().encode(message(code.infoBits()), codeword);
    return codeword;
  }

  /** The checksums are of codewords that srsRAN_4G's encoder gives for the same messages. */
  @ParameterizedTest
  @CsvSource({"ONE, 2410548069", "TWO, 1427491776"})
  void everyLiftingSizeGivesItsPinnedCodeword(NrBaseGraph graph, long checksum) {
    var crc = new CRC32();
    for (int z : NrBaseGraph.liftingSizes().toArray()) {
      var block = new NrCodeBlock(graph, graph.infoColumns() * z, graph.lift(z));
      byte[] codeword = new byte[block.bufferBits()];
      new NrEncoder(block, new NrInterleaver(codeword.length, 1), 0)
          .encode(message(block.infoBits()), codeword);
      crc.update(codeword);
    }

    assertThat(NrBaseGraph.liftingSizes()).hasSize(51);
    assertThat(crc.getValue()).isEqualTo(checksum);
  }

  @Test
  void rateMatchingIsThatOfTheStandard() {
    Random random = new Random(1);
    for (int trial = 0; trial < 80; trial++) {
      int graph = 1 + trial % 2;
      int version = trial / 2 % 4;
      int infoBits = 12 + random.nextInt(trial < 40 ? 60 : 700);
      int qm = 1 + random.nextInt(8);
      int length = (infoBits + random.nextInt(12 * infoBits) + qm) / qm * qm;
      NrLdpcCode code =
          nr(infoBits, length, Map.of("base_graph", Integer.toString(graph), "version", version));
      int z = code.block().z();
      int k0 = z * new int[][] {{0, 17, 33, 56}, {0, 13, 25, 43}}[graph - 1][version];

      assertThat(encode(code.orderedFor(qm)))
          .as("graph %d, version %d, (%d, %d), Qm %d", graph, version, length, infoBits, qm)
          .isEqualTo(rateMatch(bufferWithFillers(code.block()), k0, length, qm));
    }
  }

  /** The sequence d of §5.3.2, from the same block with zeros in place of its fillers. */
  private static byte[] bufferWithFillers(NrCodeBlock block) {
    var full =
        new NrCodeBlock(block.baseGraph(), block.infoBits() + block.fillerBits(), block.matrix());
    byte[] d = new byte[full.bufferBits()];
    new NrEncoder(full, new NrInterleaver(d.length, 1), 0)
        .encode(Arrays.copyOf(message(block.infoBits()), full.infoBits()), d);
    Arrays.fill(d, block.infoBits() - 2 * block.z(), full.infoBits() - 2 * block.z(), FILLER);
    return d;
  }

  /** §5.4.2.1 and §5.4.2.2, bit by bit. */
  private static byte[] rateMatch(byte[] d, int k0, int length, int qm) {
    int[] e =
        IntStream.iterate(k0, j -> j + 1)
            .map(j -> d[j % d.length])
            .filter(bit -> bit != FILLER)
            .limit(length)
            .toArray();
    byte[] f = new byte[length];
    for (int k = 0; k < length; k++) {
      f[k] = (byte) e[k % qm * length / qm + k / qm];
    }
    return f;
  }

  @ParameterizedTest
  @CsvSource({
    "12, 36, 2, 2",
    "192, 200, 2, 32",
    "193, 400, 2, 26",
    "292, 300, 2, 40",
    "293, 300, 1, 14",
    "560, 1200, 2, 72",
    "561, 1200, 2, 64",
    "640, 1280, 2, 72",
    "650, 1300, 2, 72",
    "670, 1000, 2, 72",
    "671, 1000, 1, 32",
    "3824, 7000, 2, 384",
    "3825, 7000, 1, 176",
    "3840, 15359, 1, 176",
    "3840, 15360, 2, 384",
    "8448, 25344, 1, 384"
  })
  void choosesTheBaseGraphAndLiftingSize(int infoBits, int length, int graph, int z) {
    assertThat(nr(infoBits, length).details())
        .containsEntry("base_graph", graph)
        .containsEntry("lifting_size", z);
  }

  @ParameterizedTest
  @CsvSource({
    "2000, 1998, auto, too few bits",
    "3841, 8000, 2, holds at most 3840",
    "4000, 16002, auto, at rates up to 1/4",
    "100, 200, auto, take 198 or 204"
  })
  void refusesWhatIsNoCodeBlock(int infoBits, int length, String graph, String why) {
    assertThatThrownBy(() -> nr(infoBits, length, Map.of("base_graph", graph)).orderedFor(6))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(why);
  }

  @Test
  void anOrderReplacesTheOneBefore() {
    NrLdpcCode code = nr(100, 240);

    assertThat(encode(code.orderedFor(4))).isNotEqualTo(encode(code));
    assertThat(encode(code.orderedFor(4).orderedFor(1))).isEqualTo(encode(code));
  }
}
