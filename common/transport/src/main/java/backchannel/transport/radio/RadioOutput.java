package backchannel.transport.radio;

/** The sending side of a device. Full scale is ±1. It is silent once it is deactivated. */
public interface RadioOutput extends RadioStream {
  /** What a device can report of the samples that it was given. */
  enum Event {
    NONE,
    UNDERFLOW,
    LATE_BURST
  }

  /**
   * The device's time now, while it is active; or {@link #NO_TIME}. Asking may take a millisecond.
   */
  long now();

  /**
   * Queues up to {@code count} samples from sample {@code from} on, and gives the number taken: 0
   * if the queue stayed full. With {@link #NO_TIME} they follow those before. Otherwise any burst
   * is ended, and they begin one at that time.
   */
  int write(float[] samples, int from, int count, long time, long timeoutNanos);

  /** Ends any burst, so that no underflow follows it. It is false if the queue stayed full. */
  boolean endBurst(long timeoutNanos);

  /** The next event, without waiting. Some drivers report none. */
  Event poll();
}
