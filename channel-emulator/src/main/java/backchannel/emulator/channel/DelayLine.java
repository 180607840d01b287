package backchannel.emulator.channel;

import backchannel.coding.signal.Seeds;
import backchannel.experiment.LinkDirection;
import backchannel.phy.RandomStreams;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.SlotSink;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Holds each slot on the wall clock for the delay, and for an even share of the jitter. Slots keep
 * their order. On the virtual clock nothing is held, since the schedule has paid for the delay.
 */
final class DelayLine implements SlotSink {
  /** Room for the slots that bunch up behind a stall, before the sender is made to wait. */
  private static final int SPARE_VALUES = 1 << 20;

  private final long seed;
  private final long jitterStream;
  private final long delayNanos;
  private final long jitterNanos;
  private final int values;
  private final int capacity;
  private final Clock clock;
  private final SlotSink out;
  private final Deque<Held> held = new ArrayDeque<>();
  private final Deque<Held> spare = new ArrayDeque<>();

  private static final class Held {
    final float[] samples;
    long index;
    long releaseNanos;
    boolean lost;

    Held(int values) {
      samples = new float[values];
    }
  }

  DelayLine(ChannelSpec spec, LinkDirection direction, Clock clock, SlotSink out) {
    jitterStream = RandomStreams.jitter(direction);
    this.clock = clock;
    this.out = out;
    seed = spec.seed();
    delayNanos = spec.stream().realtime() ? spec.keys(direction).delayNanos() : 0;
    jitterNanos = spec.stream().realtime() ? spec.keys(direction).jitterNanos() : 0;
    values = 2 * spec.format().slotSamples();
    int usual = (int) Math.ceil((delayNanos + jitterNanos) / spec.format().slotNanos());
    capacity = usual + 2 + SPARE_VALUES / values;
    while (spare.size() < usual) {
      spare.push(new Held(values));
    }
  }

  @Override
  public void slot(long index, float[] samples) {
    if (delayNanos + jitterNanos == 0) {
      out.slot(index, samples);
    } else {
      System.arraycopy(samples, 0, hold(index, false).samples, 0, values);
    }
  }

  @Override
  public void lost(long index) {
    if (delayNanos + jitterNanos == 0) {
      out.lost(index);
    } else {
      hold(index, true);
    }
  }

  private Held hold(long index, boolean lost) {
    Held slot = spare.isEmpty() ? new Held(values) : spare.pop();
    slot.index = index;
    slot.lost = lost;
    slot.releaseNanos =
        clock.nanos()
            + delayNanos
            + (long) (jitterNanos * Seeds.uniform(seed, jitterStream, index));
    held.add(slot);
    return slot;
  }

  /** Passes on the slots whose time has come. */
  void release() {
    while (nanosToNext() <= 0) {
      Held slot = held.remove();
      if (slot.lost) {
        out.lost(slot.index);
      } else {
        out.slot(slot.index, slot.samples);
      }
      spare.push(slot);
    }
  }

  /** The time until the next slot is due; {@link Long#MAX_VALUE} if none is held. */
  long nanosToNext() {
    return held.isEmpty() ? Long.MAX_VALUE : held.element().releaseNanos - clock.nanos();
  }

  boolean full() {
    return held.size() >= capacity;
  }
}
