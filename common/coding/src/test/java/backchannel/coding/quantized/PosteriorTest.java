package backchannel.coding.quantized;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.Settings;
import backchannel.coding.theory.Decibels;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PosteriorTest {
  private static final Settings LONG = Settings.of(Map.of("bits", 40, "rounds", 48));

  /** Eb/N0 = 1.57 dB. */
  private static final ChannelQuality CHANNEL = new ChannelQuality(2.3925, 0.01);

  /**
   * The figures are those of an independent simulation in numpy, with a scalar grid, no splitting
   * and 100,000 to 800,000 blocks. Its errors are good to 10%.
   */
  @ParameterizedTest
  @CsvSource({
    "5, 6, 4.36, 2.43, 1.57, 2.5, 0.3, 0.9993, 7.88e-4",
    "3, 9, -0.93, 0.92, 9.85, 5.4, 1.2, 0.9991, 8.0e-11",
    "40, 48, 3.73, 2.31, 2.72, 4.6, 0.75, 1.0010, 3.4e-8"
  })
  void aTrialSpendsAndErrsAsAPlainSimulationDoes(
      int bits,
      int rounds,
      double rhoDb,
      double kappa,
      double growth,
      double z,
      double step,
      double power,
      double error) {
    double noise = 1 + step * step / 12;
    SpacingRule rule = new SpacingRule(kappa / noise, growth, z, 1e9, 1e9);
    Trial trial =
        Trial.pool(IntStream.range(0, 12).mapToObj(n -> Trial.run(bits, rounds, rule, n)).toList());

    assertThat((noise * trial.energy() + trial.lastEnergy(rule)) / rounds / Decibels.fromDb(rhoDb))
        .isCloseTo(power, within(0.005));
    assertThat(trial.error(rule) / error).isBetween(0.85, 1.15);
  }

  @Test
  void fortyBitsInFortyEightRoundsPredictOneFrameInAMillion() {
    assertThat(new PosteriorProvider().design(LONG, 528, CHANNEL).errorRate(CHANNEL, 48))
        .isBetween(1e-9, 1e-6);
  }

  @Test
  void theLastOfManyRoundsKeepsItsEnergy() {
    Settings keys = Settings.of(Map.of("bits", 48, "rounds", 144));
    ChannelQuality channel = new ChannelQuality(Decibels.fromDb(-2.1), 0.0061);
    assertThat(new PosteriorProvider().design(keys, 512, channel).errorRate(channel, 1))
        .isLessThan(
            new QuantizedSkProvider().design(keys, 512, channel).errorRate(channel, 1) / 1000);
  }

  /** Both ends must get these bits on any JDK, and so must the replay of a stored run. */
  @Test
  void theDesignNeverChanges() {
    assertThat(new PosteriorProvider().design(LONG, 528, CHANNEL).parameters())
        .containsEntry("kappa", 2.3257917748734642)
        .containsEntry("z", 5.58288288500604);
  }

  @Test
  void itPredictsForOtherFeedbackNoiseButNotForOtherForwardNoise() {
    FeedbackCode code = new PosteriorProvider().create(LONG, CHANNEL);

    assertThat(code.blockErrorRate(528, new ChannelQuality(CHANNEL.rho(), 0.02)).orElseThrow())
        .isGreaterThan(1000 * code.blockErrorRate(528, CHANNEL).orElseThrow());
    assertThat(code.blockErrorRate(528, new ChannelQuality(2.38, 0.01))).isEmpty();
    assertThat(code.blockErrorRate(528, new ChannelQuality(CHANNEL.rho(), 10))).isEmpty();
  }

  @Test
  void aDecoderThatHeardNothingKnowsNothing() {
    FeedbackCode.Decoder decoder =
        new PosteriorProvider().create(LONG, CHANNEL).newDecoder(528, CHANNEL);
    float[] softBits = new float[528 * 40];
    softBits[7] = 1;

    decoder.start();
    decoder.decode(softBits);

    assertThat(softBits).containsOnly(0);
  }
}
