package backchannel.phy.slot;

/** The clock of a radio that paces the stream. */
public interface SlotClock {
  /** When to give the port a slot, on the wall clock. The first call starts the stream. */
  long dueNanos(long slot);

  /** How much later than that it will still surely be sent. */
  long graceNanos();
}
