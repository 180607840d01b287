package backchannel.lab.local;

import static backchannel.lab.local.Links.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** posterior on the whole link. */
class PosteriorLinkTest {
  private static final String SCHEME = "inner.scheme=posterior outer.code=uncoded stream.margin=0 ";
  private static final String USUAL =
      SCHEME + "outer.info_bits=1920 forward.ebn0_db=1.83 feedback.noise_variance=0.001 ";

  @ParameterizedTest
  @CsvSource({"scalar, 10, 12, 0.01, 3.9, optimal", "trellis, 10, 12, 0.01, 4.1, 0.25"})
  void errorsAndPowersAreThosePredicted(
      String quantizer, int bits, int rounds, double sigma2, double esn0Db, String step) {
    int frames = 4_000_000 / (512 * rounds);
    Result result =
        run(
            SCHEME
                + "inner.quantizer=%s inner.bits=%d inner.rounds=%d inner.step=%s feedback.noise_variance=%s forward.esn0_db=%s outer.info_bits=%d stop.frames=%d"
                    .formatted(quantizer, bits, rounds, step, sigma2, esn0Db, 512 * bits, frames));
    Result.Inner inner = result.inner();
    double expected = inner.blockErrorRatePredicted() * inner.blocks();

    assertThat(expected).isGreaterThan(quantizer.equals("trellis") ? 500 : 100);
    assertThat(inner.blockErrors() / expected).isBetween(0.6, 1.4);
    assertThat(inner.powerRatio()).isCloseTo(1, within(0.005));
    if (rounds == 1) {
      assertThat(result.measured().feedbackPowerRatio()).as("with no answer").isNull();
    } else {
      assertThat(result.measured().feedbackPowerRatio()).isCloseTo(1, within(0.005));
    }
    assertThat(result.warnings()).noneMatch(warning -> warning.contains("predicted"));
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "scalar, 1, 1, 0, 6, optimal",
    "scalar, 5, 6, 0.001, 4.36, optimal",
    "scalar, 3, 9, 0.01, -1, 0.5",
    "scalar, 48, 58, 0, 3.25, optimal",
    "trellis, 3, 9, 0.0066, -1.8, optimal",
    "trellis, 10, 12, 0.001, 3.7, optimal",
    "trellis, 10, 12, 0.15, 4.6, optimal",
    "trellis, 40, 48, 0.01, 3.55, optimal"
  })
  void soTheyAreAtMoreSizes(
      String quantizer, int bits, int rounds, double sigma2, double esn0Db, String step) {
    errorsAndPowersAreThosePredicted(quantizer, bits, rounds, sigma2, esn0Db, step);
  }

  @Test
  @Tag("slow")
  void twelveRoundsLoseUnderOneFrameInFiveHundred() {
    Result result = run(USUAL + "stream.schedule=adaptive stop.frames=4000");

    assertThat(result.measured().ebn0Db()).isCloseTo(1.83, within(0.02));
    assertThat(result.ferInterval().get(1)).isLessThan(0.002);
  }

  @ParameterizedTest
  @CsvSource({
    "feedback.loss=1, 1.5",
    "feedback.noise_variance=1000 inner.design.noise_variance=0.001, 10"
  })
  void withoutTheFeedbackSamplesItFailsAtABoundedPower(String withheld, double maxPower) {
    Result result = run(USUAL + "stop.frames=30 " + withheld);

    assertThat(result.inner().blockErrors()).isGreaterThan(result.inner().blocks() * 9 / 10);
    assertThat(result.inner().powerRatio()).isLessThan(maxPower);
    assertThat(result.count(Count.FORWARD_VALUES_LIMITED)).isZero();
  }

  @Test
  void aLostAnswerCostsOnlyItsGroup() {
    Result result = run(USUAL + "stream.schedule=fixed feedback.loss=0.02 stop.frames=300");

    assertThat(result.frameErrors()).isPositive();
    assertThat(result.frameErrors()).isLessThanOrEqualTo(result.count(Count.FRAMES_DISTURBED));
    assertThat(result.inner().powerRatio()).isLessThan(1.3);
  }

  @Test
  void aConverterThatWouldClipItsPeaksIsNamed() {
    String keys = USUAL + "stop.frames=3 forward.quantizer.bits=14 forward.quantizer.headroom_db=";

    assertThat(run(keys + 15).warnings()).anyMatch(warning -> warning.contains("peaks are 16."));
    assertThat(run(keys + 20).warnings()).noneMatch(warning -> warning.contains("headroom_db"));
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(
      strings = {
        "forward.esn0_db=150 feedback.noise_variance=0",
        "forward.esn0_db=60 inner.bits=48 inner.rounds=256",
        "forward.esn0_db=60 feedback.noise_variance=0 waveform.samples_per_symbol=2",
        "forward.esn0_db=5 waveform.sync=pilots forward.phase_deg=40 feedback.gain_db=-7 stream.schedule=adaptive feedback.loss=0.02"
      })
  void itHoldsAtTheExtremesAndWithPilots(String settings) {
    Result result = run(SCHEME + "outer.info_bits=1920 stop.frames=100 " + settings);

    assertThat(result.frameErrors()).isZero();
    assertThat(result.count(Count.FORWARD_VALUES_LIMITED)).isZero();
  }

  @Test
  @Tag("slow")
  void anOuterCodeCorrectsItsBlocks() {
    Result result =
        run(
            "inner.scheme=posterior inner.bits=5 inner.rounds=6 forward.esn0_db=3.5 stop.frames=200");

    assertThat(result.inner().blockErrors()).isGreaterThan(2000);
    assertThat(result.frameErrors()).isZero();
  }
}
