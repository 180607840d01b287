package backchannel.transport.radio;

/** The receiving side of a device. Full scale is ±1. */
public interface RadioInput extends RadioStream {
  /** What {@link #read} gives when the device has dropped samples. */
  int OVERFLOW = -1;

  /**
   * Fills the array from its start, I and Q in turn, and gives the samples read: 0 on a time-out.
   */
  int read(float[] samples, long timeoutNanos);

  /** The time of the first sample that was last read, or {@link #NO_TIME}. */
  long readTime();
}
