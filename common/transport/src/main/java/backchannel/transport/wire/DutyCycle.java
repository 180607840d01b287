package backchannel.transport.wire;

/** A role's work between two rounds of socket reads. */
@FunctionalInterface
public interface DutyCycle {
  /** Nothing is due until a socket has data. */
  long IDLE = Long.MAX_VALUE;

  DutyCycle NONE = () -> IDLE;

  /** Does what is due, and returns the nanoseconds until more will be. */
  long work();
}
