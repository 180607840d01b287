package backchannel.transport.radio;

/** Counts a fault once, however many signs of it follow each other closely. */
final class Episodes {
  private final long gapNanos;
  private long lastNanos;
  private long count;

  Episodes(long gapNanos) {
    this.gapNanos = gapNanos;
  }

  /** Takes a sign, and tells whether it begins an episode. */
  boolean add(long nanos) {
    boolean begins = count == 0 || nanos - lastNanos > gapNanos;
    lastNanos = nanos;
    count += begins ? 1 : 0;
    return begins;
  }

  long count() {
    return count;
  }
}
