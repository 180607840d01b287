package backchannel.transport.radio;

import backchannel.phy.slot.Clock;
import java.util.BitSet;
import java.util.function.LongConsumer;

/** A sending radio on a fake clock, which keeps all that it played. */
final class FakeOutput implements RadioOutput {
  static final long EPOCH = 7_000_000_123L;

  /** I and Q at each of its samples since the fake clock's zero. */
  final float[] air;

  /** The samples that it was given, zeros too. */
  final BitSet keyed = new BitSet();

  final boolean timestamps;
  private final int buffer;
  private final int capacity;
  private final double samplesPerNano;
  private final Clock clock;
  private final LongConsumer wait;
  private long next = -1;
  private Event event = Event.NONE;
  private boolean dropping;
  boolean reports = true;
  boolean dead;

  /** Those that were ended late, or not at all. */
  int burstsRunDry;

  /** {@code wait} lets so many nanoseconds pass. */
  FakeOutput(
      boolean timestamps, int buffer, double rate, double seconds, Clock clock, LongConsumer wait) {
    this.timestamps = timestamps;
    this.buffer = buffer;
    this.clock = clock;
    this.wait = wait;
    capacity = (timestamps ? 1000 : 4) * buffer;
    samplesPerNano = rate / 1e9;
    air = new float[2 * ((int) (rate * (seconds + 1)) + 8 * buffer)];
  }

  long played() {
    return (long) (clock.nanos() * samplesPerNano);
  }

  @Override
  public long now() {
    return timestamps ? EPOCH + played() : NO_TIME;
  }

  @Override
  public int write(float[] samples, int from, int count, long time, long timeoutNanos) {
    if (dead) {
      wait.accept(timeoutNanos);
      return 0;
    }
    if (time != NO_TIME) {
      burstsRunDry += inBurst() ? 1 : 0;
      next = time - EPOCH;
      dropping = next < played();
      event = dropping ? Event.LATE_BURST : event;
    } else if (next < played() && !dropping) {
      event = next < 0 ? event : Event.UNDERFLOW;
      next = played() + 1;
    }
    if (dropping) {
      return count;
    }
    // Room comes a whole buffer at a time.
    while (played() / buffer * buffer + capacity <= next) {
      wait.accept(50_000);
    }
    int taken = (int) Math.min(count, played() / buffer * buffer + capacity - next);
    System.arraycopy(samples, 2 * from, air, 2 * (int) next, 2 * taken);
    keyed.set((int) next, (int) next + taken);
    next += taken;
    return taken;
  }

  @Override
  public boolean endBurst(long timeoutNanos) {
    burstsRunDry += inBurst() && next < played() ? 1 : 0;
    next = -1;
    return true;
  }

  boolean inBurst() {
    return next >= 0;
  }

  @Override
  public Event poll() {
    Event told = reports ? event : Event.NONE;
    event = Event.NONE;
    return told;
  }

  @Override
  public String hardware() {
    return "fake";
  }

  @Override
  public double gainDb() {
    return 0;
  }

  @Override
  public int bufferSamples() {
    return buffer;
  }

  @Override
  public void activate() {}

  @Override
  public void deactivate() {}
}
