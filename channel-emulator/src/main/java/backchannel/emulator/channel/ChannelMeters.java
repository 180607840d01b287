package backchannel.emulator.channel;

import backchannel.coding.signal.SampleKernels;
import backchannel.experiment.LinkDirection;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.SlotReadings;
import backchannel.phy.slot.SlotSink;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the emulator reads from the samples of each slot: the power that was sent, and the gain with
 * which it reached the noise. The data loop writes, and the frame counter reads.
 */
public final class ChannelMeters {
  /** Room for the slots by which the count may be behind the channel. */
  private static final int SPARE_SLOTS = 1 << 16;

  private final int lagSamples;
  private final SlotReadings powers;
  private final Map<LinkDirection, SlotReadings> gains = new EnumMap<>(LinkDirection.class);

  public ChannelMeters(ChannelSpec spec) {
    Schedule schedule = spec.headers().schedule();
    int slots =
        Math.toIntExact(SPARE_SLOTS + schedule.transmissions() * schedule.leastFrameSlots());
    lagSamples = spec.waveform().lagSamples();
    powers = new SlotReadings(slots);
    // Paths after an outside medium scale its noise too, and so change no SNR.
    spec.directions()
        .forEach(
            (direction, keys) -> {
              if (!keys.outside() && keys.impairments().hasPaths()) {
                gains.put(direction, new SlotReadings(slots));
              }
            });
  }

  /** The mean power of a forward slot's samples as they came in; NaN if they did not. */
  public double sentPower(long slot) {
    return powers.get(slot);
  }

  /** The power gain of the paths that a slot took; NaN if no signal of it took them. */
  public double gain(LinkDirection direction, long slot) {
    SlotReadings readings = gains.get(direction);
    return readings == null ? 1 : readings.get(slot);
  }

  /** Where a direction's gains go, or null if they are always 1. */
  @Nullable SlotReadings gains(LinkDirection direction) {
    return gains.get(direction);
  }

  /** The first stage of a direction. */
  public SlotSink entry(LinkDirection direction, SlotSink next) {
    return direction == LinkDirection.FORWARD ? new Entry(next) : next;
  }

  /** A block's first {@code lagSamples} are the end of the slot before. */
  private final class Entry implements SlotSink {
    private final SlotSink next;

    Entry(SlotSink next) {
      this.next = next;
    }

    @Override
    public void slot(long index, float[] samples) {
      double head = SampleKernels.energy(samples, 0, Math.min(samples.length, 2 * lagSamples));
      if (head > 0) {
        powers.put(index - 1, powers.get(index - 1) + 2 * head / samples.length);
      }
      powers.put(index, 2 * (SampleKernels.INSTANCE.energy(samples) - head) / samples.length);
      next.slot(index, samples);
    }

    @Override
    public void lost(long index) {
      next.lost(index);
    }
  }
}
