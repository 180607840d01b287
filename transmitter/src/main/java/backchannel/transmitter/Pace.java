package backchannel.transmitter;

import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Clock;

/** When each slot is due on the transmitter's clock. */
interface Pace {
  /** Sets the time at which the stream starts. */
  void start(long nanos);

  long dueNanos(long slot);

  /** A slot has just come back, while {@code nextSlot} is still to be sent. */
  default void returned(long slot, Clock clock, long nextSlot) {}

  /** That of the wall clock. */
  final class Steady implements Pace {
    private final Schedule schedule;
    private long startNanos;

    Steady(Schedule schedule) {
      this.schedule = schedule;
    }

    @Override
    public void start(long nanos) {
      startNanos = nanos;
    }

    @Override
    public long dueNanos(long slot) {
      return startNanos + schedule.dueNanos(slot);
    }
  }
}
