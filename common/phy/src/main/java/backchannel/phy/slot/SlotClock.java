package backchannel.phy.slot;

/** The clock of a radio that paces the stream. */
public interface SlotClock {
  /** When to give the port a slot, on the wall clock. The first call starts the stream. */
  long dueNanos(long slot);

  /** How much later than that it will still surely be sent. */
  long graceNanos();

  /** That of the wall, for which no slot is ever too late. */
  static SlotClock wall(Clock clock, double slotNanos) {
    return new SlotClock() {
      private boolean started;
      private long startNanos;

      @Override
      public long dueNanos(long slot) {
        startNanos = started ? startNanos : clock.nanos();
        started = true;
        return startNanos + (long) (slot * slotNanos);
      }

      @Override
      public long graceNanos() {
        return Long.MAX_VALUE;
      }
    };
  }
}
