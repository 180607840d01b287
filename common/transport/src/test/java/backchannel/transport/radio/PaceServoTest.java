package backchannel.transport.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaceServoTest {
  private static final double RATE = 1e6;

  /** An hour of slots that come in bursts, each late by a random time with this mean. */
  @ParameterizedTest
  @CsvSource({
    "50, 2600, 300, 1000",
    "-50, 2600, 300, 1000",
    "100, 2600, 2000, 3500",
    "-50, 131072, 10000, 12000"
  })
  void itTakesUpTheOtherClockWithNoJumpAndNoSuddenChangeOfRate(
      double ppm, int burst, double meanLateness, double maxError) {
    double window = Math.max(0.25 * RATE, 3 * burst);
    PaceServo servo = PaceServo.byArrivals(window, window, RATE);
    Random random = new Random(1);
    double tolerance = 5000 + burst / 2.0;
    double sent = Double.NaN;
    double worst = 0;
    double second = 0;
    double ratioThen = 1;
    int jumps = 0;
    for (double time = 0; time < 3600 * RATE; time += burst) {
      double phase = time * ppm / 1e6;
      sent += burst * (servo.ratio() - 1);
      double to =
          servo.observe(
              time, phase + meanLateness * Math.log(random.nextDouble()), sent, tolerance);
      if (!Double.isNaN(to)) {
        jumps++;
        sent = to;
      }
      worst = jumps > 0 ? Math.max(worst, Math.abs(sent - phase)) : 0;
      if (time - second >= 2 * RATE) {
        assertThat(Math.abs(servo.ratio() - ratioThen)).isLessThan(2.5e-6 * (time - second) / RATE);
        second = time;
        ratioThen = servo.ratio();
      }
    }
    assertThat(jumps).as("only the start").isEqualTo(1);
    assertThat(worst).isLessThan(maxError);
  }
}
