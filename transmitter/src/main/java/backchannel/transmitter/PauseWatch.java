package backchannel.transmitter;

import backchannel.phy.schedule.Scheduler;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.Pause;

/**
 * Follows the times in which the transmitter has nothing in flight and nothing to send, and tells
 * the journal of them, since no frame then shows that the stream is alive.
 */
final class PauseWatch {
  private static final long TELL_NANOS = 10_000_000;

  private final Scheduler scheduler;
  private final Pace pace;
  private final Clock clock;
  private final Journal journal;
  private final Pause pause = new Pause();
  private final long lingerSlots;
  private long answersInPause;
  private boolean paused;
  private long toldNanos;

  /** The clock runs on until {@code lingerSlots} of a pause have been answered. */
  PauseWatch(Scheduler scheduler, Pace pace, long lingerSlots, Clock clock, Journal journal) {
    this.lingerSlots = lingerSlots;
    this.scheduler = scheduler;
    this.pace = pace;
    this.clock = clock;
    this.journal = journal;
  }

  /** The payload has nothing for that group, and {@code slot} is to leave next. */
  void starved(long group, long slot) {
    if (!scheduler.drained()) {
      return;
    }
    long now = clock.nanos();
    pause.waitedNanos += holdsClock() ? now - pause.nanos : 0;
    pause.nanos = now;
    if (!paused || now - toldNanos >= TELL_NANOS) {
      paused = true;
      toldNanos = now;
      pause.slot = slot;
      pause.dueNanos = pace.dueNanos(slot);
      scheduler.tellIdle(group);
      journal.paused(group, pause);
    }
  }

  /** The payload has given a group. */
  void fed() {
    paused = false;
    answersInPause = 0;
  }

  void answered(long slot) {
    pause.answeredSlot = slot;
    answersInPause += paused ? 1 : 0;
  }

  /** Whether no slot is due until the payload has something. */
  boolean holdsClock() {
    return paused && pace.waitsForPayload() && answersInPause >= lingerSlots;
  }
}
