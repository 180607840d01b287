package backchannel.phy.slot;

/** How far a transmitter has come that has nothing to send. It is reused. */
public final class Pause {
  /** The slot that is to leave next. */
  public long slot;

  /** When that slot is due, and the time now. */
  public long dueNanos;

  public long nanos;

  /** The newest slot whose answer was heard. */
  public long answeredSlot;

  /** The wall time for which the virtual clock has stood still, in this and all earlier pauses. */
  public long waitedNanos;

  public void set(Pause other) {
    slot = other.slot;
    dueNanos = other.dueNanos;
    nanos = other.nanos;
    answeredSlot = other.answeredSlot;
    waitedNanos = other.waitedNanos;
  }
}
