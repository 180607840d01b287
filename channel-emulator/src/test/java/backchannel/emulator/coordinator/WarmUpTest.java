package backchannel.emulator.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.keys.Experiments;
import backchannel.phy.design.LinkDesign;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WarmUpTest {
  private static final long WINDOW_MILLIS = 250;

  private static List<WarmUp> of(String... settings) {
    return WarmUp.of(LinkDesign.of(Experiments.of(settings)), false);
  }

  /** How long it lasts with so many groups a window, and compilers that are busy until then. */
  private static long millis(WarmUp warmUp, long groups, long busyMillis) {
    for (long window = 1; ; window++) {
      long now = window * WINDOW_MILLIS;
      if (warmUp.enough(window * groups, now * 1_000_000, () -> Math.min(now, busyMillis))) {
        return now;
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    // At 1 MS/s, 326 groups in a window are three times the stream's rate.
    "0, 326, 99999, 250",
    "0, 325, 99999, 8000",
    "0, 325, 1000, 1500",
    // With 108 or fewer it is behind the stream, which could not yet begin.
    "0, 109, 99999, 8000",
    "0, 108, 12000, 12500",
    "0, 108, 99999, 30000",
    "0, 0, 0, 30000",
    "1, 0, 99999, 2500",
    "1, 200, 500, 1000",
    "1, 200, 99999, 2500"
  })
  void itEndsOnceItIsFastOrTheCompilersAreQuiet(
      int which, long groups, long busyMillis, long expectedMillis) {
    assertThat(millis(of("stream.schedule=fixed").get(which), groups, busyMillis))
        .isEqualTo(expectedMillis);
  }

  @Test
  void aSlowStreamThatWaitsForItsAnswersHasOnlyOne() {
    assertThat(of("stream.schedule=adaptive")).hasSize(1);
    assertThat(of("stream.schedule=adaptive", "stream.sample_rate=10M")).hasSize(2);
  }

  @Test
  void onTheVirtualClockOnlyALongRunHasAny() {
    assertThat(of("stream.clock=virtual")).isEmpty();
    assertThat(of("stream.clock=virtual", "stop.frames=100000")).hasSize(2);
  }
}
