package backchannel.transmitter;

import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Clock;
import backchannel.transport.wire.DutyCycle;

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

  /** A usual loop is longer than the quickest by about this much, for the threads to wake. */
  private static final long WAKING_NANOS = 500_000;

  private final Pace wall;
  private final Schedule schedule;
  private final boolean lossy;
  private final Clock clock;
  private final long allowedNanos;
  private long slotsBack;
  private long quietSinceNanos;
  private long probeSlot = -1;
  private long quickestLoopNanos = Long.MAX_VALUE;
  private boolean overloaded;

  /** Over a {@code lossy} network, a slot may fail to come back even as lost. */
  ThrottledPace(Schedule schedule, boolean lossy, Clock clock) {
    this.lossy = lossy;
    this.clock = clock;
    this.schedule = schedule;
    wall = new Steady(schedule);
    allowedNanos = schedule.dueNanos(schedule.spacing()) + SLACK_NANOS;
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
    return lossy ? Math.max(nanos, nanosUntilProbe(slot)) : DutyCycle.IDLE;
  }

  /** Only a later slot shows that one was lost, so after a silence one more may leave. */
  private long nanosUntilProbe(long slot) {
    long now = clock.nanos();
    if (now - quietSinceNanos >= allowedNanos) {
      probeSlot = slot;
      quietSinceNanos = now;
    }
    return slot == probeSlot ? 0 : quietSinceNanos + allowedNanos - now;
  }

  /**
   * A timetable needs any feedback within a spacing. Other links may have a longer loop than their
   * margin allows for, and could never catch up with a window that did not cover it.
   */
  private long window() {
    long loopSlots = (long) ((quickestLoopNanos + WAKING_NANOS) / schedule.slotNanos());
    boolean hasDeadline = !schedule.waitsForAnswers() && schedule.sequence().feedbackSlots() > 0;
    return schedule.spacing() + (hasDeadline ? 0 : 2 * loopSlots);
  }

  @Override
  public void returned(long slot, Clock unused, long nextSlot) {
    lost(slot);
    overloaded |= quietSinceNanos - dueNanos(slot) > allowedNanos;
  }

  /** These times count too: the first slots bring no lock, but may be all that met no queue. */
  @Override
  public void lost(long slot) {
    slotsBack = Math.max(slotsBack, slot + 1);
    quietSinceNanos = clock.nanos();
    quickestLoopNanos = Math.min(quickestLoopNanos, Math.max(0, quietSinceNanos - dueNanos(slot)));
  }
}
