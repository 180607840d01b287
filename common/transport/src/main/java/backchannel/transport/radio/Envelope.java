package backchannel.transport.radio;

/**
 * The greatest recent value of something that delays can only lower, such as how far a device's
 * count of samples is ahead of the wall clock when it is read. It spans one to two windows.
 */
final class Envelope {
  private final long windowNanos;
  private long windowStartNanos;
  private double current = Double.NEGATIVE_INFINITY;
  private double previous = Double.NEGATIVE_INFINITY;

  Envelope(long windowNanos) {
    this.windowNanos = windowNanos;
  }

  void add(long nanos, double value) {
    if (nanos - windowStartNanos > windowNanos) {
      windowStartNanos = nanos;
      previous = current;
      current = value;
    } else {
      current = Math.max(current, value);
    }
  }

  /** Forgets all but this value. */
  void reset(long nanos, double value) {
    windowStartNanos = nanos;
    previous = value;
    current = value;
  }

  double value() {
    return Math.max(current, previous);
  }
}
