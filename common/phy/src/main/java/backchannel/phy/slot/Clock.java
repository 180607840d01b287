package backchannel.phy.slot;

/** Monotonic time. Only differences mean anything, and a step of the system's date is not seen. */
@FunctionalInterface
public interface Clock {
  Clock SYSTEM = System::nanoTime;

  long nanos();
}
