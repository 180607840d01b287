package backchannel.transport.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClockTrackerTest {
  @ParameterizedTest
  @CsvSource({
    "100, 0.1, 0.1, 0.1",
    "-100, 5, 5, 0.5",
    "400, 0.1, 0.1, 0.5",
    "100, 6, 0.1, 3.5",
    "-100, 0.1, 20, 10.5"
  })
  void errorIsSmallOnASymmetricPathAndAlwaysWithinTheUncertainty(
      double ppm, double outMillis, double backMillis, double mostErrorMillis) {
    LongUnaryOperator peer = local -> Long.MAX_VALUE / 2 + local + (long) (local * ppm * 1e-6);
    Random random = new Random(1);
    ClockTracker tracker = new ClockTracker();
    for (long sent = 0; sent < 600_000_000_000L; sent += 100_000_000) {
      long there = sent + (long) (1e6 * outMillis + queueing(random));
      long back = there + (long) (1e6 * backMillis + queueing(random));
      tracker.ping(sent, peer.applyAsLong(there), back);

      long moment = back + 50_000_000;
      long error = Math.abs(tracker.toLocal(peer.applyAsLong(moment)) - moment);
      assertThat(error).isLessThanOrEqualTo(tracker.uncertaintyNanos(peer.applyAsLong(moment)));
      if (sent > 3_000_000_000L) {
        assertThat(error / 1e6).isLessThan(mostErrorMillis);
        assertThat(tracker.uncertaintyNanos(peer.applyAsLong(moment)) / 1e6)
            .isLessThan((outMillis + backMillis) / 2 + 1);
      }
    }
  }

  /** Some tens of microseconds, and now and then a stall. */
  private static double queueing(Random random) {
    return -50_000 * Math.log(random.nextDouble())
        + (random.nextInt(20) == 0 ? 30e6 * random.nextDouble() : 0);
  }
}
