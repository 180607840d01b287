package backchannel.phy.waveform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.phy.slot.Survey;
import backchannel.phy.slot.Turn;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A survey rests on 66,000 samples, which show a power to 0.4%, and the floor to about 3%. */
class SurveyorTest {
  private static Survey surveyOf(TestChannel channel) {
    assertThat(channel.receive().surveys).hasSize(1);
    return channel.surveys.get(0);
  }

  private static TestChannel constant(float value) {
    TestChannel channel = TestChannel.pilots(1152, 2, 1).send(50);
    Arrays.fill(channel.wire, value);
    return channel;
  }

  @Test
  void noiseWithADcSpikeHasNoBandToneOrPreamble() {
    Survey survey = surveyOf(constant(0).addNoise(0.005).offset(1, 0, 0, 0.1));

    assertThat(survey.power()).isCloseTo(0.03, withinPercentage(2));
    assertThat(survey.noisePower()).isCloseTo(0.01, withinPercentage(2));
    assertThat(survey.dcPower()).isCloseTo(0.02, withinPercentage(2));
    assertThat(survey.band().power() + survey.tone().power()).isZero();
    assertThat(survey.extremeShare()).isLessThan(1e-4);
    assertThat(survey.preambleMatch()).isBetween(0.1, 0.25);
  }

  @Test
  void aToneIsNoBand() {
    Survey survey = surveyOf(constant(1).addNoise(1e-4).offset(1, 0, -0.333, 0));

    assertThat(survey.tone().power()).isCloseTo(2, withinPercentage(2));
    assertThat(survey.tone().centre()).isCloseTo(-0.1665, within(1e-3));
    assertThat(survey.band().power()).isZero();
  }

  /** An idle stream is 6% pilots, whose spectrum is ragged. */
  @ParameterizedTest
  @CsvSource({"false, 1, 0.01", "true, 0.0588, 0.03"})
  void aStreamBeyondTheRangeShowsItsPlaceWidthAndPower(boolean idle, double power, double doubt) {
    TestChannel channel = TestChannel.pilots(1152, 2, 2);
    Survey survey =
        surveyOf(
            (idle ? channel.idleAtFirst() : channel).send(50).addNoise(0.01).offset(1, 0, 0.7, 0));

    assertThat(survey.band().centre()).isCloseTo(0.35, within(doubt));
    assertThat(survey.band().width()).isCloseTo(0.5, within(2 * doubt));
    assertThat(survey.band().power()).isCloseTo(power, withinPercentage(4));
    assertThat(survey.noisePower()).isCloseTo(0.02, withinPercentage(6));
  }

  /** At the transmitter the silence is blanked, and at a receiver with no lock it is noise. */
  @ParameterizedTest
  @CsvSource({"24, 14, false", "24, 8, true", "300, 100, false"})
  void aStreamInTurnsShowsThePowerOfItsTurns(int cycle, int slots, boolean blanked) {
    Turn turn = new Turn(cycle, 3, slots);
    TestChannel channel = TestChannel.pilots(1152, 2, 2).inTurns(turn).send(3 * cycle + 200);
    channel.addNoise(0.01).offset(1, 0, 0.7, 0);
    int values = 2 * channel.waveform.slotSamples();
    for (int i = 0; blanked && i < channel.wire.length; i++) {
      channel.wire[i] *= turn.onAir(i / values) ? 1 : 0;
    }

    assertThat(channel.receive().surveys.stream().skip(1))
        .isNotEmpty()
        .allSatisfy(
            survey -> {
              assertThat(survey.band().power()).isCloseTo(1, withinPercentage(4));
              assertThat(survey.noisePower()).isCloseTo(0.02, withinPercentage(15));
            });
  }

  /** Half of the turn lies in each of two blocks. Four turns show its power to 2%. */
  @Test
  void aTurnOfOneSlotShowsItsPowerAtAnyShift() {
    Turn turn = new Turn(13, 5, 1);
    TestChannel channel = TestChannel.pilots(1152, 2, 2).inTurns(turn).send(110).slip(0, 1224);
    Survey survey = surveyOf(channel.addNoise(0.01).offset(1, 0, 0.7, 0).blank(turn, 1224));

    assertThat(survey.band().power()).isCloseTo(1, withinPercentage(8));
    assertThat(survey.band().centre()).isCloseTo(0.35, within(0.02));
  }

  /** The search then looks at single rows, in which noise matches far better than in four. */
  @Test
  void noiseBetweenTheZerosOfAnEndThatSendsIsStillNoise() {
    Turn turn = new Turn(13, 5, 1);
    TestChannel channel = TestChannel.pilots(1152, 2, 1).inTurns(turn).send(110);
    Arrays.fill(channel.wire, 0);
    Survey survey = surveyOf(channel.addNoise(0.005).offset(1, 0, 0, 0.1).blank(turn, 0));

    assertThat(survey.noisePower()).isCloseTo(0.01, withinPercentage(5));
    assertThat(survey.dcPower()).isCloseTo(0.02, withinPercentage(5));
    assertThat(survey.band().power() + survey.tone().power()).isZero();
    assertThat(survey.preambleMatch()).isLessThan(0.25);
  }

  /** A Gaussian is beyond one standard deviation 31.7% of the time. */
  @Test
  void clippingShowsAsValuesAtTheExtremes() {
    TestChannel channel = constant(0).addNoise(1);
    for (int i = 0; i < channel.wire.length; i++) {
      channel.wire[i] = Math.max(-1, Math.min(1, channel.wire[i]));
    }

    assertThat(surveyOf(channel).extremeShare()).isCloseTo(0.317, within(0.006));
  }

  @Test
  void aStreamThatLocksIsNeverSurveyed() {
    assertThat(TestChannel.pilots(1152, 2, 3).send(120).receive().surveys).isEmpty();
  }
}
