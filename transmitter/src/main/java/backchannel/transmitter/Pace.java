package backchannel.transmitter;

import backchannel.experiment.Experiment;
import backchannel.phy.design.AirInterface;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.SlotClock;
import backchannel.transport.wire.DutyCycle;
import org.jspecify.annotations.Nullable;

/** When each slot is due, on whichever clock paces the stream. */
interface Pace {
  /** Sets the time at which the stream starts. */
  void start(long nanos);

  /** On the transmitter's clock. */
  long dueNanos(long slot);

  /** The time until so many slots may leave, from that one on. */
  default long nanosUntil(long slot, int slots, Clock clock) {
    return dueNanos(slot + slots - 1) - clock.nanos();
  }

  /** How long the stream has run when that slot leaves, given how long it has on the wall clock. */
  default long streamNanos(long slot, long wallNanos) {
    return wallNanos;
  }

  /** A slot has just come back, while {@code nextSlot} is still to be sent. */
  default void returned(long slot, Clock clock, long nextSlot) {}

  /**
   * Whether the slot is so late that only an idle one, which takes no time to make, can catch up.
   */
  default boolean overdue(long slot, Clock clock) {
    return false;
  }

  /** Whether the clock stands still while there is nothing to send, or idle slots mark its time. */
  default boolean waitsForPayload() {
    return false;
  }

  /** A slot is known not to come back. */
  default void lost(long slot) {}

  static Pace of(
      Experiment.Stream stream,
      @Nullable SlotClock port,
      AirInterface air,
      Clock clock,
      Journal journal) {
    Schedule schedule = air.schedule();
    if (port != null) {
      return new PortPace(port, schedule, journal);
    }
    return switch (stream.clock()) {
      // An outside medium may keep samples until more come, so no slot may wait for it.
      case REALTIME ->
          air.outside().isEmpty()
              ? new ThrottledPace(schedule, stream.datagrams(), clock)
              : new Steady(schedule);
      case VIRTUAL -> new Virtual(schedule, clock);
      case RADIO ->
          new RadioPace(schedule, air.waveform().lockSlots(), stream.cushionNanos(), journal);
    };
  }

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

  /** A slot is due as soon as the feedback that it could need has had its turn. */
  final class Virtual implements Pace {
    private final Schedule schedule;
    private final Clock clock;
    private long slotsBack;

    Virtual(Schedule schedule, Clock clock) {
      this.schedule = schedule;
      this.clock = clock;
      slotsBack = schedule.leadIn();
    }

    @Override
    public void start(long nanos) {}

    @Override
    public long dueNanos(long slot) {
      return clock.nanos();
    }

    @Override
    public long nanosUntil(long slot, int slots, Clock unused) {
      return slot < slotsBack + schedule.spacing() ? 0 : DutyCycle.IDLE;
    }

    @Override
    public boolean waitsForPayload() {
      return true;
    }

    @Override
    public long streamNanos(long slot, long wallNanos) {
      return schedule.dueNanos(slot);
    }

    @Override
    public void returned(long slot, Clock unused, long nextSlot) {
      lost(slot);
    }

    @Override
    public void lost(long slot) {
      slotsBack = Math.max(slotsBack, slot + 1);
    }
  }
}
