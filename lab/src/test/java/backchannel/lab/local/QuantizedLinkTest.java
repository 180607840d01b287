package backchannel.lab.local;

import static backchannel.lab.local.Links.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.theory.OpenLoopLimit;
import backchannel.emulator.statistics.Intervals;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Summary;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** quantized-sk on the whole link. */
class QuantizedLinkTest {
  private static final String SCHEME =
      "inner.scheme=quantized-sk outer.code=uncoded stream.margin=0 ";
  private static final String USUAL = SCHEME + "outer.info_bits=1920 ";

  /** Late slips are often harmless, and doubles start to round at 47 bits. */
  @ParameterizedTest
  @CsvSource({"scalar, 1, 3, 0.03, 1", "scalar, 40, 48, 0.01, 3.68", "trellis, 10, 12, 0, 3.7"})
  void errorsAndPowersAreThoseOfTheFormula(
      String quantizer, int bits, int rounds, double sigma2, double esn0Db) {
    int frames = 4_000_000 / (512 * rounds);
    Result result =
        run(
            SCHEME
                + "inner.quantizer=%s inner.bits=%d inner.rounds=%d feedback.noise_variance=%s forward.esn0_db=%s outer.info_bits=%d stop.frames=%d"
                    .formatted(quantizer, bits, rounds, sigma2, esn0Db, 512 * bits, frames));
    Result.Inner inner = result.inner();
    double expected = inner.blockErrorRatePredicted() * inner.blocks();
    double chance = 4 * Math.sqrt(expected * (quantizer.equals("trellis") ? 5 : 1));
    assertThat(inner.blocks()).isEqualTo(512L * frames);
    assertThat(expected).isGreaterThan(100);
    assertThat((double) inner.blockErrors())
        .isBetween(0.6 * expected - chance, 1.3 * expected + chance);
    assertThat(inner.powerRatio()).isCloseTo(1, within(0.003));
    assertThat(result.measured().feedbackPowerRatio()).isCloseTo(1, within(0.003));
    assertThat(inner.powerByRound())
        .hasSize(rounds)
        .allSatisfy(
            power -> assertThat(power).isCloseTo(1, within(5 * Math.sqrt(2.0 / inner.blocks()))));
    assertThat(result.warnings()).isEmpty();
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "scalar, 1, 1, 0, 6",
    "scalar, 2, 3, 0.001, 4",
    "scalar, 10, 12, 0.01, 3.9",
    "scalar, 17, 51, 0.03, -1.4",
    "scalar, 40, 48, 0, 3.45",
    "scalar, 47, 56, 0.001, 3.52",
    "scalar, 48, 48, 0, 4.83",
    "scalar, 48, 58, 0.03, 4",
    "trellis, 40, 48, 0.01, 3.56",
    "trellis, 20, 24, 0.03, 3.85"
  })
  void soTheyAreAtMoreSizes(String quantizer, int bits, int rounds, double sigma2, double esn0Db) {
    errorsAndPowersAreThoseOfTheFormula(quantizer, bits, rounds, sigma2, esn0Db);
  }

  @Test
  void itIsBelowTheOpenLoopLimit() {
    Result result = run(USUAL + "forward.ebn0_db=1.53 stream.schedule=adaptive stop.frames=6000");
    assertThat(new OpenLoopLimit(1920, 5.0 / 3).ebn0Db(result.ferInterval().get(1)))
        .isGreaterThan(result.measured().ebn0Db());
    assertThat(Summary.of(result))
        .contains("Block errors", "Power by round")
        .doesNotContain("SNR", "Feedback gain", "qpsk");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "feedback.loss=1",
        "feedback.noise_variance=1000 inner.design.noise_variance=0.01"
      })
  void withoutTheFeedbackSamplesItFails(String withheld) {
    Result result = run(USUAL + "forward.ebn0_db=6 stop.frames=50 " + withheld);
    assertThat(result.inner().blockErrors()).isEqualTo(result.inner().blocks());
  }

  @ParameterizedTest
  @ValueSource(strings = {"forward", "feedback"})
  void behindAConverterThatClipsItsBlocksFallSilent(String direction) {
    Result result =
        run(
            USUAL
                + "forward.ebn0_db=1.53 stop.frames=44 %1$s.quantizer.bits=12 %1$s.quantizer.headroom_db=3"
                    .formatted(direction));

    assertThat(result.inner().blockErrors()).isPositive();
    assertThat(result.inner().powerRatio()).isLessThan(2);
    // 2·Q(√2) of a Gaussian lies beyond 3 dB.
    assertThat(result.warnings())
        .anyMatch(warning -> warning.startsWith(direction + ".quantizer clips 16%"));
  }

  @Test
  void aBlockThatDivergesDisturbsNeitherTheOthersNorThePilots() {
    Result result =
        run(
            USUAL
                + "forward.ebn0_db=2.2 stop.frames=64 forward.quantizer.bits=12 forward.quantizer.headroom_db=3 waveform.sync=pilots waveform.samples_per_symbol=2");

    assertThat(result.inner().blockErrors()).isBetween(1L, result.inner().blocks() / 5);
    assertThat(result.count(Count.FRAMES_DISTURBED)).isZero();
  }

  @Test
  void bothEndsPassOverALostRound() {
    Result result =
        run(USUAL + "forward.ebn0_db=4 inner.step=0.5 forward.loss=0.03 stop.frames=220");
    assertThat(result.count(Count.FRAMES_DISTURBED)).isGreaterThan(100);
    assertThat(result.frameErrors()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "forward.esn0_db=150 feedback.noise_variance=0",
        "forward.esn0_db=60 inner.rounds=256",
        "forward.esn0_db=4.6 waveform.sync=pilots forward.phase_deg=40 feedback.gain_db=-7 stream.schedule=adaptive feedback.loss=0.02"
      })
  void itHoldsAtTheExtremesAndWithPilots(String settings) {
    assertThat(run(USUAL + "stop.frames=100 " + settings).frameErrors()).isZero();
  }

  @Test
  void anOuterCodeCorrectsItsBlocksAndTheFillIsPaidFor() {
    Result result =
        run(
            "inner.scheme=quantized-sk inner.bits=5 inner.rounds=6 forward.esn0_db=3.5 stop.frames=200");
    assertThat(result.bitsPerSample()).isEqualTo(1920 / (461 * 3.0));
    assertThat(result.inner().blockErrors()).isGreaterThan(2000);
    assertThat(result.frameErrors()).isZero();
  }

  @Test
  void harqSendsAgainTheFramesWithAWrongBlock() {
    Result result =
        run(
            SCHEME
                + "outer.info_bits=1880 inner.quantizer=scalar forward.esn0_db=3.76 harq.transmissions=6 harq.combining=none stop.frames=1000");
    double fer =
        1 - Math.pow(1 - (double) result.inner().blockErrors() / result.inner().blocks(), 47);
    assertThat(fer).isBetween(0.05, 0.5);
    Links.assertShare(1000 - result.harq().framesByTransmissions().get(0), 1000, fer);
    assertThat(result.frameErrors()).isLessThan(10);
  }

  @Test
  void slipsThatSpoilNeighbouringFramesWidenTheInterval() {
    Result result =
        run(SCHEME + "outer.info_bits=40 inner.step=0.26 forward.ebn0_db=2 stop.frames=40000");

    assertThat(result.warnings()).anyMatch(warning -> warning.contains("fail together"));
    assertThat(result.ferInterval().get(1))
        .isGreaterThan(1.05 * Intervals.exact(result.frameErrors(), result.frames()).get(1));
  }
}
