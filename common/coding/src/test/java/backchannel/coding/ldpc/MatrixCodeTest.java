package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.MatrixCases.arrayCode;
import static backchannel.coding.ldpc.MatrixCases.ifPresent;
import static backchannel.coding.ldpc.MatrixCases.ours;
import static backchannel.coding.ldpc.MatrixCases.withPuncturedColumns;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import backchannel.coding.turbo.NoisyFrames;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixCodeTest {
  @Property(seed = "1", tries = 200)
  void theDimensionIsTheColumnsLessTheRank(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 200) int rows,
      @ForAll @IntRange(min = 4, max = 200) int columns,
      @ForAll @IntRange(min = 1, max = 6) int weight) {
    ParityMatrix checks = Codes.random(new Random(seed), rows, columns, weight / 2 + 1, weight);
    int dimension = columns - rank(checks);

    if (dimension == 0) {
      assertThatThrownBy(() -> Codes.of(checks)).hasMessageContaining("no information bits");
    } else {
      LdpcCode code = Codes.of(checks);
      assertThat(code.infoBits()).isEqualTo(dimension);
      Codes.assertEncodes(code, checks);
    }
  }

  private static int rank(ParityMatrix checks) {
    List<BigInteger> basis = new ArrayList<>();
    for (List<Integer> columns : Codes.rows(checks)) {
      BigInteger row = BigInteger.ZERO;
      for (int column : columns) {
        row = row.setBit(column);
      }
      for (BigInteger known : basis) {
        row = row.min(row.xor(known));
      }
      if (row.signum() != 0) {
        basis.add(row);
      }
    }
    return basis.size();
  }

  /** An array code with j rows of blocks of side p has j - 1 redundant checks: rank jp - j + 1. */
  static Stream<Arguments> dimensions() {
    ParityMatrix array = arrayCode(4, 13).expand();
    return Stream.concat(
            Stream.of(MatrixWriter.values())
                .map(
                    format ->
                        ours("an array code as " + format, format.write(array), 169 - 49, 169)),
            Stream.of(
                ours(
                    "a long array code",
                    MatrixWriter.ALIST.write(arrayCode(6, 47).expand()),
                    2209 - 277,
                    2209),
                ours(
                    "WiMAX with punctured columns",
                    withPuncturedColumns(WimaxMatrices.of("1/2", 576)),
                    288,
                    576),
                ifPresent("CCSDS_64_128.alist", 64, 128),
                ifPresent("WIFI_540_648.alist", 540, 648),
                ifPresent("MACKAY_504_1008.alist", 504, 1008),
                ifPresent("10GBPS-ETHERNET_1723_2048.alist", 1723, 2048),
                ifPresent("AR4JA_4096_8192.qc", 4096, 8192)))
        .flatMap(Optional::stream);
  }

  @ParameterizedTest
  @MethodSource("dimensions")
  void matrixFilesHaveTheirTrueDimension(String text, int infoBits, int length) {
    LdpcCode code = Codes.fromText(text, Map.of());
    LdpcCode unpunctured = Codes.of(code.graph().checks());

    assertThat(code.infoBits()).isEqualTo(infoBits);
    assertThat(code.length()).isEqualTo(length);
    Codes.assertEncodes(unpunctured, code.graph().checks());
  }

  @Test
  void aStandardMatrixGivesTheStandardCodewords() {
    LdpcCode builtIn = Codes.wimax("3/4B", 672, Map.of());
    LdpcCode loaded = Codes.of(builtIn.graph().checks());

    assertThat(new NoisyFrames(loaded, 3).next()).isEqualTo(new NoisyFrames(builtIn, 3).next());
    assertThat(loaded.details()).isEqualTo(builtIn.details()).containsEntry("circulant_size", 28);
  }

  @Test
  void saysWhereTheInformationBitsAre() {
    assertThat(Codes.fromText("1001101\n0101011\n0010111", Map.of()).details())
        .containsEntry("info_positions", List.of("3-6"));
    assertThat(Codes.fromText("110000\n001110\n000011\n111101", Map.of()).details())
        .containsEntry("rank", 3)
        .containsEntry("info_positions", List.of("0", "2", "4"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"min-sum", "sum-product"})
  void puncturedBitsAreNotSentYetAreDecoded(String decoder) {
    LdpcCode code = Codes.fromText(Codes.randomQc(new Random(1), 40), Map.of("decoder", decoder));
    var sent = new NoisyFrames(code, 10);
    var whole = new NoisyFrames(Codes.of(code.graph().checks()), 10);
    sent.next();
    whole.next();

    assertThat(code.details())
        .containsEntry("punctured_positions", List.of("0-39"))
        .containsEntry("info_positions", List.of("0-159"));
    assertThat(sent.codeword).isEqualTo(Arrays.copyOfRange(whole.codeword, 40, 360));
    assertThat(sent.frameErrorRate(50)).isZero();
  }

  /** With no gap, encoding is one pass over the ones. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStaircaseOfTheSizeOfDvbS2NeedsNoDenseAlgebra(boolean shuffled) {
    int half = 32_400;
    ParityMatrix left = Codes.random(new Random(1), half, half, 3, 8).transposed();
    List<int[]> columns = new ArrayList<>();
    IntStream.range(0, half).forEach(i -> columns.add(left.row(i)));
    IntStream.range(0, half)
        .forEach(i -> columns.add(IntStream.range(i, Math.min(half, i + 2)).toArray()));
    if (shuffled) {
      Collections.shuffle(columns, new Random(2));
    }
    ParityMatrix checks = new ParityMatrix(half, columns.toArray(int[][]::new)).transposed();
    LdpcCode code = Codes.fromText(MatrixWriter.ALIST.write(checks), Map.of());

    assertThat(new MatrixEncoding(checks, "h").gap()).isZero();
    assertThat(code.infoBits()).isEqualTo(half);
    Codes.assertEncodes(code, checks);
    assertThat(new NoisyFrames(code, 2.5).frameErrorRate(2)).isZero();
  }

  @Test
  void refusesAMatrixThatIsTooCostlyToEncode() {
    ParityMatrix checks = Codes.random(new Random(1), 20_000, 30_000, 20, 20);

    assertThatThrownBy(() -> new MatrixEncoding(checks, "h"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("too costly", "8192");
  }

  @Test
  void minSumRefusesAVeryHeavyColumn() {
    String text = "1 1 0\n1 0 1\n".repeat(64);

    assertThatThrownBy(() -> Codes.fromText(text, Map.of("decoder", "min-sum")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("128 ones", "sum-product");
    assertThat(new NoisyFrames(Codes.fromText(text, Map.of()), 15).frameErrorRate(50)).isZero();
  }
}
