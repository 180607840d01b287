package backchannel.transmitter;

import backchannel.experiment.Experiment;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.Journal;

/**
 * Follows a radio's clock. Slots that are sent too fast wait longer and longer in its buffer, so
 * the pace is steered to hold the loop's delay where it began. Only the least delay in each window
 * counts, since all else that holds a slot up can only add to it.
 */
final class RadioPace implements Pace {
  private static final double LEAST_WINDOW_NANOS = 250e6;
  private static final int LEAST_WINDOW_SLOTS = 16;

  /** The time constant of the loop, which is critically damped. */
  private static final int SETTLING_WINDOWS = 40;

  private static final double MOST_STRETCH = Experiment.Stream.MOST_RADIO_PPM / 1e6;

  /** A slip costs at least this share of the slots that are allowed for a lock: 4 segments. */
  private static final double SLIP_SHARE = 1.0 / 16;

  private final double slotNanos;
  private final long cushionNanos;
  private final Journal journal;
  private final long leadIn;
  private final long windowSlots;

  /** After so many slots in a row have not come back, samples may have slipped. */
  private final int gapSlots;

  private final ClockOffsetMeter offset;

  private long startNanos;

  /** Slots are due at the present pace from this one, which is this late by the wall clock. */
  private long anchorSlot;

  private double anchorLateNanos;
  private double stretch;
  private double steadyStretch;
  private double targetNanos = Double.NaN;

  private long lastSlot;
  private long windowStart;
  private long windowStartNanos;
  private long quickestSlot;
  private double leastDelayNanos = Double.POSITIVE_INFINITY;

  /** The stream starts {@code cushionNanos} ahead of the radio. */
  RadioPace(Schedule schedule, int lockSlots, long cushionNanos, Journal journal) {
    this.cushionNanos = cushionNanos;
    this.journal = journal;
    slotNanos = schedule.slotNanos();
    leadIn = schedule.leadIn();
    windowSlots = Math.max(LEAST_WINDOW_SLOTS, (long) (LEAST_WINDOW_NANOS / slotNanos));
    windowStart = leadIn;
    gapSlots = Math.max(1, (int) (SLIP_SHARE * lockSlots));
    offset = new ClockOffsetMeter(slotNanos);
  }

  @Override
  public void start(long nanos) {
    startNanos = nanos - cushionNanos;
  }

  /** For a slot that was sent at an earlier pace, this is off by under 0.2% of its age. */
  @Override
  public long dueNanos(long slot) {
    return startNanos + (long) (slot * slotNanos + lateNanos(slot));
  }

  private double lateNanos(long slot) {
    return anchorLateNanos + (slot - anchorSlot) * slotNanos * stretch;
  }

  @Override
  public void returned(long slot, Clock clock, long nextSlot) {
    if (slot < leadIn) {
      return;
    }
    long now = clock.nanos();
    if (slot - lastSlot > gapSlots) {
      offset.slipped();
      beginWindow(slot, now);
    }
    lastSlot = slot;
    double delayNanos = (double) (now - dueNanos(slot));
    if (delayNanos < leastDelayNanos) {
      leastDelayNanos = delayNanos;
      quickestSlot = slot;
    }
    // A large buffer returns many slots at once, and a window must hold the last of them.
    if (slot - windowStart >= windowSlots && now - windowStartNanos > windowSlots * slotNanos / 2) {
      offset.add(quickestSlot * slotNanos, lateNanos(quickestSlot) + leastDelayNanos);
      journal.paced(offset.ppm(), offset.uncertaintyPpm());
      steer(nextSlot);
      beginWindow(slot, now);
    }
  }

  private void beginWindow(long slot, long nanos) {
    windowStart = slot;
    windowStartNanos = nanos;
    leastDelayNanos = Double.POSITIVE_INFINITY;
  }

  private void steer(long nextSlot) {
    if (Double.isNaN(targetNanos)) {
      targetNanos = leastDelayNanos;
    }
    double error = (leastDelayNanos - targetNanos) / (SETTLING_WINDOWS * windowSlots * slotNanos);
    anchorLateNanos = lateNanos(nextSlot);
    anchorSlot = nextSlot;
    double wanted = steadyStretch + 2 * error;
    stretch = Math.max(-MOST_STRETCH, Math.min(MOST_STRETCH, wanted));
    if (stretch == wanted) {
      steadyStretch += error / SETTLING_WINDOWS;
    }
  }
}
