package backchannel.transmitter;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.keys.Experiments;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;

/** Slots of 1 ms, with a spacing of 21 to 23. */
class ThrottledPaceTest {
  private static final long MILLIS = 1_000_000;
  private static final long NEVER = -1;

  private long now;
  private final Clock clock = () -> now;

  /** The slots sent in 5 s, given the loop of a slot that leaves in each millisecond. */
  private long slotsSent(String setting, LongUnaryOperator loopMillis) {
    Schedule schedule =
        LinkDesign.of(Experiments.of("stream.sample_rate=1152k", "stream.schedule=fixed", setting))
            .air()
            .schedule();
    Pace pace = new ThrottledPace(schedule, true, clock);
    Deque<long[]> onTheirWay = new ArrayDeque<>();
    long slot = 0;
    pace.start(0);
    for (now = 0; now < 5000 * MILLIS; now += MILLIS) {
      while (!onTheirWay.isEmpty() && onTheirWay.element()[1] <= now) {
        pace.returned(onTheirWay.remove()[0], clock, slot);
      }
      for (; pace.nanosUntil(slot, 1, clock) <= 0; slot++) {
        long loop = loopMillis.applyAsLong(now / MILLIS);
        if (loop != NEVER) {
          onTheirWay.add(new long[] {slot, now + loop * MILLIS});
        }
      }
    }
    return slot;
  }

  @Test
  void aMarginThatIsALittleTooShortHoldsNothingBack() {
    assertThat(slotsSent("inner.rounds=2", millis -> 30)).isEqualTo(5000);
  }

  @Test
  void anOutageHoldsNothingBack() {
    assertThat(slotsSent("inner.rounds=2", millis -> millis < 1000 ? 3 : NEVER)).isEqualTo(5000);
  }

  @Test
  void theAdaptiveScheduleKeepsToTheClockOverALoopThatIsFarLongerThanItsMargin() {
    assertThat(slotsSent("stream.schedule=adaptive", millis -> 200)).isEqualTo(5000);
  }

  @Test
  void soDoesAnOpenLoop() {
    assertThat(slotsSent("inner.rounds=1", millis -> 200)).isEqualTo(5000);
  }

  @Test
  void aWindowThatIsLostWhileItWaitsIsGivenUp() {
    assertThat(
            slotsSent("inner.rounds=2", millis -> millis < 500 ? 100 : millis < 1500 ? NEVER : 3))
        .isEqualTo(5000);
  }
}
