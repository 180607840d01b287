package backchannel.transmitter;

import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Clock;

/**
 * The wall clock's pace, which gives way when the machines cannot keep up. Slots would then queue
 * up in the sockets, so that all feedback came late, or idle slots took the time of the others.
 *
 * <p>An answer that comes well after its time shows such a queue. From then on only a window of
 * slots may be on their way, until the stream has caught up with the clock.
 */
final class ThrottledPace implements Pace {
  /** An answer that is no later than this shows a short margin or a hiccup, and no overload. */
  private static final long SLACK_NANOS = 10_000_000;

  /** A window that gets no answer for so long, beyond its own time, is taken to be lost. */
  private static final long PATIENCE_NANOS = 500_000_000;

  /** A usual loop is longer than the quickest by about this much, for the threads to wake. */
  private static final long WAKING_NANOS = 500_000;

  private final Pace wall;
  private final Schedule schedule;
  private final Clock clock;
  private final long allowedNanos;
  private long slotsBack;
  private long heardNanos;
  private long quickestLoopNanos = Long.MAX_VALUE;
  private boolean overloaded;

  ThrottledPace(Schedule schedule, Clock clock) {
    this.clock = clock;
    this.schedule = schedule;
    wall = new Steady(schedule);
    allowedNanos = schedule.dueNanos(schedule.spacing());
    slotsBack = schedule.leadIn();
  }

  @Override
  public void start(long nanos) {
    wall.start(nanos);
  }

  @Override
  public long dueNanos(long slot) {
    return wall.dueNanos(slot);
  }

  @Override
  public long nanosUntil(long slot, int slots, Clock unused) {
    long nanos = wall.nanosUntil(slot, slots, clock);
    if (!overloaded) {
      return nanos;
    }
    if (slot + slots <= slotsBack + window()) {
      overloaded = nanos <= 0;
      return nanos;
    }
    long now = clock.nanos();
    long patienceNanos = heardNanos + allowedNanos + PATIENCE_NANOS - now;
    if (patienceNanos <= 0) {
      slotsBack = slot;
      heardNanos = now;
    }
    return Math.max(nanos, patienceNanos);
  }

  /**
   * A timetable needs each answer within a spacing. The adaptive schedule may have a longer loop
   * than its margin allows for, and could never catch up with a window that did not cover it.
   */
  private long window() {
    long loopSlots = (long) ((quickestLoopNanos + WAKING_NANOS) / schedule.slotNanos());
    return schedule.spacing() + (schedule.waitsForAnswers() ? 2 * loopSlots : 0);
  }

  @Override
  public void returned(long slot, Clock unused, long nextSlot) {
    lost(slot);
    overloaded |= heardNanos - dueNanos(slot) > allowedNanos + SLACK_NANOS;
  }

  /** These times count too: the first slots bring no lock, but may be all that met no queue. */
  @Override
  public void lost(long slot) {
    slotsBack = Math.max(slotsBack, slot + 1);
    heardNanos = clock.nanos();
    quickestLoopNanos = Math.min(quickestLoopNanos, Math.max(0, heardNanos - dueNanos(slot)));
  }
}
