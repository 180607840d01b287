package backchannel.transport.radio;

/** Counts a fault once, however many signs of it follow each other closely. */
final class Episodes {
  private final long gapNanos;
  private long lastNanos;
  private volatile long count;

  Episodes(long gapNanos) {
    this.gapNanos = gapNanos;
  }

  /** Takes a sign, and tells whether it begins an episode. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes, and any may read the count.
  boolean add(long nanos) {
    boolean begins = count == 0 || nanos - lastNanos > gapNanos;
    lastNanos = nanos;
    if (begins) {
      count++;
    }
    return begins;
  }

  long count() {
    return count;
  }
}
