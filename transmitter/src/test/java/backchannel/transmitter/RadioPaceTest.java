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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ten minutes through a buffer that a converter empties at its own pace, in simulated time. */
class RadioPaceTest {
  private static final long CUSHION_NANOS = 20_000_000;
  private static final int LOCK_SLOTS = 64;
  private static final Schedule SCHEDULE =
      LinkDesign.of(Experiments.of("waveform.sync=pilots")).air().schedule();

  private final DoubleSummaryStatistics waitMillis = new DoubleSummaryStatistics();
  private double reportedPpm = Double.NaN;
  private double uncertaintyPpm = Double.NaN;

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
            (proxy, paced, values) -> {
              reportedPpm = (Double) values[0];
              uncertaintyPpm = (Double) values[1];
              return null;
            });
  }

  @ParameterizedTest
  @ValueSource(doubles = {200, -200, 0, 600})
  void theBufferStaysLevelAndTheOffsetIsFound(double ppm) {
    run(new RadioPace(SCHEDULE, LOCK_SLOTS, CUSHION_NANOS, journal()), ppm);
    assertThat(waitMillis.getMin()).isGreaterThan(14);
    assertThat(waitMillis.getMax()).isLessThan(25);
    assertThat(reportedPpm).isCloseTo(ppm, within(0.1));
    assertThat(uncertaintyPpm).isLessThan(10);
  }

  /**
   * A radio that hears in whole buffers, by a second clock. A stall makes the sending one run dry,
   * which shifts the stream by a buffer or more and costs a relock. Other stalls only hold up what
   * has been heard.
   */
  private void runBuffered(
      double ppm, int bufferSamples, double seconds, double stallsPerSecond, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Pace pace = new RadioPace(SCHEDULE, LOCK_SLOTS, CUSHION_NANOS, journal());
    double bufferNanos = 1e3 * bufferSamples / (1 + (ppm - 15) / 1e6);
    double playedNanos = random.nextDouble(bufferNanos);
    double backNanos = 0;
    pace.start(0);
    for (long slot = 0; slot < SCHEDULE.leadIn() + seconds * 1e9 / SCHEDULE.slotNanos(); slot++) {
      playedNanos += SCHEDULE.slotNanos() / (1 + ppm / 1e6);
      if (random.nextDouble() < stallsPerSecond * SCHEDULE.slotNanos() / 1e9) {
        playedNanos += bufferNanos * random.nextInt(1, 4);
        int lost = random.nextInt(4, 12);
        slot += lost;
        playedNanos += lost * SCHEDULE.slotNanos() / (1 + ppm / 1e6);
      }
      double heardNanos = Math.ceil(playedNanos / bufferNanos) * bufferNanos;
      double busyNanos = random.nextDouble() < stallsPerSecond / 1e3 ? 4e8 : 1e5;
      backNanos = Math.max(backNanos, heardNanos + random.nextDouble(busyNanos));
      long back = (long) backNanos;
      pace.returned(slot, () -> back, slot + 1);
    }
  }

  /** A slot is 1224 samples, so some of these buffers stay in step with it for long. */
  @ParameterizedTest
  @ValueSource(ints = {256, 1020, 1224, 1225, 4096, 16384, 131072, 1 << 20})
  void theTruthLiesWithinTheUncertainty(int bufferSamples) {
    for (double seconds : new double[] {1, 2, 5, 30}) {
      for (int seed = 0; seed < 12; seed++) {
        reportedPpm = Double.NaN;
        double ppm = seed % 2 == 0 ? 40 : -900;
        double stallsPerSecond = seed % 3 * 0.2;
        runBuffered(ppm, bufferSamples, seconds, stallsPerSecond, seed);

        if (!Double.isNaN(reportedPpm)) {
          assertThat(reportedPpm)
              .as("%s s, seed %d", seconds, seed)
              .isCloseTo(ppm, within(uncertaintyPpm));
        }
        if (seconds == 30 && stallsPerSecond == 0) {
          assertThat(uncertaintyPpm).isLessThan(250);
        }
      }
    }
  }

  @Test
  void aWrongSampleRateIsMeasuredBeyondDoubt() {
    runBuffered(-40_000, 4096, 5, 0, 1);

    assertThat(reportedPpm).isCloseTo(-40_000, within(uncertaintyPpm));
    assertThat(uncertaintyPpm).isLessThan(2000);
  }

  @ParameterizedTest
  @ValueSource(doubles = {200, -200})
  void onTheWallClockItRunsDryOrFills(double ppm) {
    run(new Pace.Steady(SCHEDULE), ppm);
    assertThat(ppm > 0 ? waitMillis.getMin() < 0 : waitMillis.getMax() > 119).isTrue();
  }
}
