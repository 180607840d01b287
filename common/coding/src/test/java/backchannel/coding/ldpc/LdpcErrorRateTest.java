package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.MatrixCases.ifPresent;
import static backchannel.coding.ldpc.MatrixCases.ours;
import static backchannel.coding.ldpc.MatrixCases.shuffled;
import static backchannel.coding.ldpc.MatrixCases.withPuncturedColumns;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.OuterCode;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.turbo.NoisyFrames;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The reference rates are AFF3CT's, measured or published, each from about 100 errors. */
@Execution(ExecutionMode.CONCURRENT)
class LdpcErrorRateTest {

  private static final int ERRORS = 100;
  private static final BaseMatrix WIMAX = WimaxMatrices.of("1/2", 576);

  /** Two standard deviations of the logarithm of a ratio of two such counts. */
  private static double tolerance(double fer) {
    return Math.exp(2 * Math.sqrt(2 * (1 - fer) / ERRORS));
  }

  private static int frames(double fer) {
    return (int) (ERRORS / fer);
  }

  private static double measure(OuterCode code, Modulation modulation, double ebn0Db, double near) {
    return new NoisyFrames(code, ebn0Db, modulation).frameErrorRate(frames(near));
  }

  @ParameterizedTest
  @CsvSource({"5/6, 2304, BPSK, 2.75, 0.671", "1/2, 576, BPSK, 1.5, 0.105"})
  void sumProductIsWithinFiveHundredthsOfADecibel(
      String rate, int length, Modulation modulation, double ebn0Db, double fer) {
    OuterCode code = Codes.wimax(rate, length, Codes.SUM_PRODUCT);

    assertThat(measure(code, modulation, ebn0Db + 0.05, fer)).isLessThan(fer * tolerance(fer));
    double least = fer / tolerance(fer);
    assertThat(new NoisyFrames(code, ebn0Db - 0.05, modulation).frameErrorRate(frames(fer), least))
        .isGreaterThan(least);
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "5/6, 2304, BPSK, 3.0, 0.289",
    "5/6, 2304, BPSK, 3.25, 0.0452",
    "5/6, 2304, QAM16, 6.5, 0.0545",
    "1/2, 2304, BPSK, 1.25, 0.064",
    "1/2, 576, BPSK, 2.0, 0.0116"
  })
  void soItIsAtLowerErrorRates(
      String rate, int length, Modulation modulation, double ebn0Db, double fer) {
    sumProductIsWithinFiveHundredthsOfADecibel(rate, length, modulation, ebn0Db, fer);
  }

  /** These are the rates of sum-product, further down the curves. */
  @ParameterizedTest
  @CsvSource({"5/6, 2304, QAM16, 6.75, 0.00695, 0.05"})
  void minSumKeepsUpWithTheReference(
      String rate, int length, Modulation modulation, double ebn0Db, double fer, double lossDb) {
    OuterCode code = Codes.wimax(rate, length, Map.of());

    assertThat(measure(code, modulation, ebn0Db + lossDb, fer)).isLessThan(fer * tolerance(fer));
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"5/6, 2304, BPSK, 3.5, 0.00268, 0.05", "1/2, 2304, BPSK, 1.5, 0.0062, 0.15"})
  void soItDoesOnOtherCurves(
      String rate, int length, Modulation modulation, double ebn0Db, double fer, double lossDb) {
    minSumKeepsUpWithTheReference(rate, length, modulation, ebn0Db, fer, lossDb);
  }

  /** Both decoders meet the same noise, so the comparison needs no tolerance. */
  @ParameterizedTest
  @CsvSource({"1/2, BPSK, 1.15, 0.15", "5/6, QAM4096, 22.8, 0.05"})
  void minSumLosesLittleToSumProduct(
      String rate, Modulation modulation, double ebn0Db, double lossDb) {
    OuterCode exact = Codes.wimax(rate, 2304, Codes.SUM_PRODUCT);
    OuterCode fast = Codes.wimax(rate, 2304, Map.of());

    double fer = new NoisyFrames(exact, ebn0Db, modulation).frameErrorRate(400);
    assertThat(fer).isBetween(0.03, 0.7);
    assertThat(new NoisyFrames(fast, ebn0Db + lossDb, modulation).frameErrorRate(400))
        .isLessThanOrEqualTo(fer);
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "2/3A, BPSK, 1.9, 0.15",
    "2/3B, BPSK, 1.9, 0.15",
    "3/4A, BPSK, 2.4, 0.15",
    "3/4B, BPSK, 2.35, 0.15",
    "5/6, BPSK, 3.1, 0.05",
    "1/2, QAM4096, 15.5, 0.15"
  })
  void soItDoesAtEveryRate(String rate, Modulation modulation, double ebn0Db, double lossDb) {
    minSumLosesLittleToSumProduct(rate, modulation, ebn0Db, lossDb);
  }

  /** A decoder that clips its beliefs fails here, where they grow for many iterations. */
  @ParameterizedTest
  @CsvSource({"5/6, 4.5", "5/6, 12", "1/2, 3", "3/4B, 8"})
  void saturationMakesNoErrors(String rate, double ebn0Db) {
    OuterCode code = Codes.wimax(rate, 2304, Map.of("early_stop", false));

    assertThat(new NoisyFrames(code, ebn0Db).frameErrorRate(1000)).isZero();
  }

  /** These are one WiMAX code in different forms, so they share its reference. */
  static Stream<Arguments> errorRates() {
    return Stream.of(
            ours(
                "WiMAX as Matrix Market",
                MatrixWriter.MARKET_PATTERN.write(WIMAX.expand()),
                100,
                1.5,
                0.105),
            ours("WiMAX as a table", MatrixWriter.CSV.write(WIMAX.expand()), 100, 1.5, 0.105),
            ours(
                "WiMAX with no structure",
                MatrixWriter.ALIST.write(shuffled(WIMAX.expand())),
                100,
                1.5,
                0.105),
            ours("WiMAX with punctured columns", withPuncturedColumns(WIMAX), 100, 1.5, 0.105))
        .flatMap(Optional::stream);
  }

  static Stream<Arguments> outsideErrorRates() {
    return Stream.of(
            ifPresent("CCSDS_64_128.alist", 50, 2.5, 0.141),
            ifPresent("CCSDS_64_128.alist", 50, 3.5, 0.0103),
            ifPresent("WIFI_540_648.alist", 40, 3.5, 0.0653),
            ifPresent("WIFI_540_648.alist", 40, 4.0, 0.00439),
            ifPresent("10GBPS-ETHERNET_1723_2048.alist", 100, 3.4, 0.0658),
            ifPresent("AR4JA_4096_8192.qc", 100, 1.0, 0.0959))
        .flatMap(Optional::stream);
  }

  @ParameterizedTest
  @MethodSource("errorRates")
  void matrixFilesLoseAtMostATenthOfADecibel(
      String text, int iterations, double ebn0Db, double fer) {
    for (String decoder : DecoderOptions.DECODER.choices()) {
      OuterCode code = Codes.fromText(text, Map.of("decoder", decoder, "iterations", iterations));

      assertThat(measure(code, Modulation.BPSK, ebn0Db + 0.1, fer))
          .as(decoder)
          .isLessThan(fer * tolerance(fer));
    }
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @Tag("slow")
  @MethodSource("outsideErrorRates")
  void soDoPublishedOnes(String text, int iterations, double ebn0Db, double fer) {
    matrixFilesLoseAtMostATenthOfADecibel(text, iterations, ebn0Db, fer);
  }
}
