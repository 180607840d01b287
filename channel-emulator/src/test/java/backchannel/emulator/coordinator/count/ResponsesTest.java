package backchannel.emulator.coordinator.count;

import static backchannel.experiment.LinkDirection.FEEDBACK;
import static backchannel.experiment.LinkDirection.FORWARD;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ResponsesTest {
  private static final int TAPS = 21;

  private final Responses responses = new Responses(TAPS);

  private void report(double... losses) {
    for (double loss : losses) {
      for (int tap = 0; tap < TAPS; tap++) {
        responses.set(FORWARD, tap, 1, 0, loss);
      }
    }
  }

  @Test
  void aRoughDesignAtTheEndOfARunDoesNotRaiseTheLoss() {
    report(1.1, 1.1, 1.1, 1.2);
    assertThat(responses.loss(FORWARD)).isEqualTo(1.1);
    assertThat(responses.loss(FEEDBACK)).isEqualTo(1);
  }

  @Test
  void theLossFollowsEchoesThatHaveChanged() {
    report(2, 2, 2, 2, 2, 2, 2, 2, 2, 1.1, 1.1, 1.1, 1.1);
    assertThat(responses.loss(FORWARD)).isEqualTo(1.1);
  }
}
