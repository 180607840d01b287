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

  /**
   * Timestamps of the 8 slots of a turn, each off by 0.1 samples. The crystal gains 10 ppm as it
   * warms up, and then swings by 1 ppm. A guard is a slot, of which a turn may stray a quarter.
   */
  @ParameterizedTest
  @CsvSource({
    "1e6, 50, 24, 7200",
    "20e6, -50, 15, 600",
    "1e5, 200, 11, 7200",
    "1e6, 50, 800, 7200"
  })
  void byTimestampsTurnsKeepTheirPlaceAtASteadyRate(
      double rate, double ppm, int cycle, int seconds) {
    int slot = 2600;
    PaceServo servo = PaceServo.byTimestamps(0.1 * rate, (double) cycle * slot, rate);
    Random random = new Random(1);
    double sent = Double.NaN;
    double before = 0;
    double worst = 0;
    double worstKink = 0;
    int jumps = 0;
    for (double turn = 0; turn < seconds * rate; turn += cycle * slot) {
      double ratio = servo.ratio();
      for (double time = turn; time < turn + 8 * slot; time += slot) {
        double t = time / rate;
        double micros = ppm * t + 10 * (t + 300 * Math.expm1(-t / 300)) - 100 * Math.cos(t / 100);
        double phase = micros * rate / 1e6;
        sent += (time - before) * (servo.ratio() - 1);
        before = time;
        double to = servo.steer(time, phase + 0.1 * random.nextGaussian(), sent, slot / 4.0);
        jumps += Double.isNaN(to) ? 0 : 1;
        sent = Double.isNaN(to) ? sent : to;
        worst = jumps > 0 ? Math.max(worst, Math.abs(sent - phase)) : 0;
      }
      // What a far end that coasts across the silence would be off by.
      double kink = Math.abs(servo.ratio() - ratio) * (cycle - 8) * slot;
      worstKink = turn > 2 * Math.max(rate, cycle * slot) ? Math.max(worstKink, kink) : 0;
    }
    assertThat(jumps).as("only the start").isEqualTo(1);
    assertThat(worst).isLessThan(slot / 40.0);
    assertThat(worstKink).isLessThan(cycle < 100 ? 0.01 : 0.5);
  }
}
