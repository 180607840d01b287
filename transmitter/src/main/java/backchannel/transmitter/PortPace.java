package backchannel.transmitter;

import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.SlotClock;

/** Follows the clock of the transmitter's own port. */
final class PortPace implements Pace {
  private static final long METER_NANOS = 250_000_000;

  /** How late a reading of the radio's time may steadily be. */
  private static final double READING_NANOS = 100_000;

  private final SlotClock port;
  private final double slotNanos;
  private final Journal journal;
  private final ClockOffsetMeter offset = new ClockOffsetMeter(READING_NANOS);
  private long startNanos;
  private long meteredNanos;

  PortPace(SlotClock port, Schedule schedule, Journal journal) {
    this.port = port;
    this.journal = journal;
    slotNanos = schedule.slotNanos();
  }

  @Override
  public void start(long nanos) {
    startNanos = port.dueNanos(0);
    meteredNanos = startNanos;
  }

  @Override
  public long dueNanos(long slot) {
    return port.dueNanos(slot);
  }

  @Override
  public boolean overdue(long slot, Clock clock) {
    return clock.nanos() - dueNanos(slot) > port.graceNanos();
  }

  @Override
  public void returned(long slot, Clock clock, long nextSlot) {
    long due = dueNanos(nextSlot);
    if (due - meteredNanos >= METER_NANOS) {
      meteredNanos = due;
      offset.add(nextSlot * slotNanos, (due - startNanos) - nextSlot * slotNanos);
      journal.paced(offset.ppm(), offset.uncertaintyPpm());
    }
  }
}
