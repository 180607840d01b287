package backchannel.transmitter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.experiment.keys.Experiments;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Journal;
import java.util.ArrayDeque;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ten minutes through a buffer that a converter empties at its own pace, in simulated time. */
class RadioPaceTest {
  private static final long CUSHION_NANOS = 20_000_000;
  private static final Schedule SCHEDULE =
      LinkDesign.of(Experiments.of("waveform.sync=pilots")).air().schedule();

  private final DoubleSummaryStatistics waitMillis = new DoubleSummaryStatistics();
  private double reportedPpm = Double.NaN;

  /** Each slot reaches the buffer, and later the transmitter, up to 3 ms late. */
  private void run(Pace pace, double ppm) {
    SplittableRandom random = new SplittableRandom(1);
    ArrayDeque<long[]> returning = new ArrayDeque<>();
    double playedNanos = 0;
    pace.start(0);
    for (long slot = 0; slot < 600e9 / SCHEDULE.slotNanos(); slot++) {
      long due = pace.dueNanos(slot);
      double arrived = Math.max(0, due) + random.nextDouble(3e6);
      if (slot > SCHEDULE.leadIn()) {
        waitMillis.accept((playedNanos - arrived) / 1e6);
      }
      playedNanos = Math.max(playedNanos, arrived) + SCHEDULE.slotNanos() / (1 + ppm / 1e6);
      returning.add(new long[] {slot, (long) (playedNanos + random.nextDouble(3e6))});
      while (returning.element()[1] < due) {
        long[] back = returning.remove();
        pace.returned(back[0], () -> back[1], slot + 1);
      }
    }
  }

  private Journal journal() {
    return (Journal)
        java.lang.reflect.Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Journal.class},
            (proxy, paced, values) -> reportedPpm = (Double) values[0]);
  }

  @ParameterizedTest
  @ValueSource(doubles = {200, -200, 0, 600})
  void theBufferStaysLevelAndTheOffsetIsFound(double ppm) {
    run(new RadioPace(SCHEDULE, CUSHION_NANOS, journal()), ppm);
    assertThat(waitMillis.getMin()).isGreaterThan(14);
    assertThat(waitMillis.getMax()).isLessThan(25);
    assertThat(reportedPpm).isCloseTo(ppm, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {200, -200})
  void onTheWallClockItRunsDryOrFills(double ppm) {
    run(new Pace.Steady(SCHEDULE), ppm);
    assertThat(ppm > 0 ? waitMillis.getMin() < 0 : waitMillis.getMax() > 119).isTrue();
  }
}
