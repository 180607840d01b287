package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.MinSumKernels.UNIT;
import static backchannel.coding.ldpc.NrCodes.nr;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import backchannel.coding.turbo.NoisyFrames;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class AutoDecoderTest {
  private static final Map<String, Object> MIN_SUM = Map.of("decoder", "min-sum");

  @Test
  void combiningIsWithinASixthOfTheTanhRule() {
    double worst = 0;
    for (int a = 0; a < 10 * UNIT; a++) {
      for (int b = 0; b < 10 * UNIT; b++) {
        double product = Math.tanh(a / 2.0 / UNIT) * Math.tanh(b / 2.0 / UNIT);
        double exact = UNIT * Math.log((1 + product) / (1 - product));
        worst = Math.max(worst, Math.abs(MinStar.combine(a, b) - exact));
      }
    }

    assertThat(worst).isLessThan(UNIT / 6.0);
  }

  static Stream<Arguments> hardCodes() {
    String geometry = MatrixWriter.ALIST.write(euclideanGeometry());
    return Stream.of(
        code("column weight 16", keys -> Codes.fromText(geometry, keys), 2.0),
        code("base graph 1 at rate 1/3", keys -> nr(528, 1584, withGraphOne(keys)), 0.4),
        code("base graph 2 at rate 1/5", keys -> nr(320, 1600, keys), 0.1));
  }

  private static Arguments code(
      String name, Function<Map<String, Object>, OuterCode> code, double ebn0Db) {
    return Arguments.argumentSet(name, code, ebn0Db);
  }

  private static Map<String, Object> withGraphOne(Map<String, Object> keys) {
    return Map.of("base_graph", "1", "decoder", keys.getOrDefault("decoder", "auto"));
  }

  /** Both decoders meet the same noise, so the comparison needs no tolerance. */
  @ParameterizedTest
  @MethodSource("hardCodes")
  void losesUnderATenthOfADecibelWhereMinSumWarns(
      Function<Map<String, Object>, OuterCode> code, double ebn0Db) {
    double exact = new NoisyFrames(code.apply(Codes.SUM_PRODUCT), ebn0Db).frameErrorRate(200);
    OuterCode byDefault = code.apply(Map.of());

    assertThat(exact).isBetween(0.05, 0.5);
    assertThat(new NoisyFrames(byDefault, ebn0Db + 0.1).frameErrorRate(200)).isLessThan(exact);
    assertThat(byDefault.warnings()).isEmpty();
    assertThat(code.apply(MIN_SUM).warnings()).singleElement().asString().contains("auto");
  }

  @Test
  void wimaxKeepsMinSumWithNoWarning() {
    assertThat(WimaxMatrices.RATES)
        .map(rate -> Codes.wimax(rate, 576, Map.of()))
        .allMatch(code -> code.options().minSum() && code.warnings().isEmpty());
  }

  @Test
  void isSumProductWhereSixteenBitsAreTooFew() {
    DecoderOptions auto = DecoderOptions.of(Settings.of(Map.of()));

    assertThat(auto.newDecoder(withColumnWeight(32))).isInstanceOf(MinSumDecoder.class);
    assertThat(auto.newDecoder(withColumnWeight(34))).isInstanceOf(SumProductDecoder.class);
  }

  private static CodeGraph withColumnWeight(int weight) {
    return Codes.fromText("1 1 0\n1 0 1\n".repeat(weight / 2), Map.of()).graph();
  }

  /** The (255, 175) code: the cyclic shifts of the line α + GF(16) in GF(256). */
  private static ParityMatrix euclideanGeometry() {
    int[] powers =
        IntStream.iterate(1, x -> x < 128 ? 2 * x : (2 * x) ^ 0x11d).limit(255).toArray();
    int[] line =
        IntStream.range(0, 255)
            .filter(
                i ->
                    i == 1
                        || IntStream.range(0, 15).anyMatch(j -> (powers[17 * j] ^ 2) == powers[i]))
            .toArray();
    int[][] rows = new int[255][];
    Arrays.setAll(rows, row -> Arrays.stream(line).map(i -> (i + row) % 255).sorted().toArray());
    return new ParityMatrix(255, rows);
  }
}
