package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.emulator.coordinator.count.FrameCounter;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.power.OverspendStop;
import backchannel.phy.power.PowerLimiter;
import backchannel.phy.power.PowerWatch;
import backchannel.phy.schedule.SlotHeader;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PowerLimitTest {
  private static final LinkDesign LINK = LinkDesign.of(Experiments.of("inner.rounds=20"));

  @Test
  void valuesBeyond40DbAreClippedAndThoseThatAreNoNumbersSilenced() {
    float[] symbols = LINK.air().headers().newSlot();
    float[] given = {1, 140, 142, -1e30f, Float.POSITIVE_INFINITY, Float.NaN};
    System.arraycopy(given, 0, symbols, 0, given.length);
    SlotLayout layout = LINK.air().layout();
    PowerLimiter limiter =
        new PowerLimiter(
            layout, new FrameCounter(LINK), Count.FORWARD_VALUES_LIMITED, PowerWatch.NONE);

    double power = limiter.limit(new SlotHeader().set(0, 0), symbols, layout.power(symbols), 4);

    assertThat(symbols)
        .startsWith(new float[] {1, 140, 141.42f, -141.42f, 141.42f, 0}, within(0.01f));
    assertThat(power).isCloseTo((1 + 140 * 140 + 3 * 20_000) / 1152.0, within(0.01));
  }

  /** Each end hears 100 dB more than it expects, and the code would send that on. */
  @ParameterizedTest
  @CsvSource({"forward, receiver", "feedback, transmitter"})
  void aResultCountsWhatAnEndLimited(String direction, String end) {
    Result result = Links.run("stop.frames=10 waveform.sync=none " + direction + ".gain_db=100");

    Count limited =
        end.equals("receiver") ? Count.FEEDBACK_VALUES_LIMITED : Count.FORWARD_VALUES_LIMITED;
    assertThat(result.count(limited)).isGreaterThan(10 * 2200);
    assertThat(result.inner().powerRatio()).isLessThan(1e4);
    assertThat(result.measured().feedbackPowerRatio()).isLessThan(1e4);
    assertThat(result.warnings())
        .anyMatch(warning -> warning.startsWith("The " + end + " limited"));
  }

  private static PowerWatch newStop() {
    return new OverspendStop(
        LinkDirection.FORWARD, LINK.air().frames(), LINK.air().schedule().sequence());
  }

  @Test
  void allOfATransmissionsEnergyInItsFirstRoundIsNoOverspending() {
    PowerWatch stop = newStop();

    assertThatCode(() -> IntStream.range(0, 1000).forEach(group -> stop.sending(0, 20)))
        .doesNotThrowAnyException();
  }

  @Test
  void overspendingThatBeginsLateStillStopsTheRun() {
    PowerWatch stop = newStop();
    IntStream.range(0, 200_000).forEach(slot -> stop.sending(slot % 20, 9));

    assertThatThrownBy(() -> IntStream.range(0, 2000).forEach(slot -> stop.sending(slot % 20, 15)))
        .isInstanceOf(RunFailedException.class);
  }
}
