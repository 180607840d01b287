package backchannel.emulator.coordinator.count;

/** Compares times from the clocks of the two ends. */
public interface EndClocks {
  /** For ends in one process. */
  EndClocks SHARED = new EndClocks() {};

  /** The time from a reading of the transmitter's clock to one of the receiver's. */
  default long between(long transmitterNanos, long receiverNanos) {
    return receiverNanos - transmitterNanos;
  }

  /** The most by which {@link #between} can be wrong. */
  default long uncertaintyNanos(long transmitterNanos, long receiverNanos) {
    return 0;
  }
}
