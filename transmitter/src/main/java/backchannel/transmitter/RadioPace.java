package backchannel.transmitter;

import backchannel.experiment.Experiment;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.Journal;
import org.apache.commons.math3.stat.regression.SimpleRegression;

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

  /** After so many slots in a row have not come back, samples may have slipped. */
  private static final int GAP_SLOTS = 4;

  private final double slotNanos;
  private final long cushionNanos;
  private final Journal journal;
  private final long leadIn;
  private final long windowSlots;

  /** How late slots come back by the wall clock, against their time, since the last gap. */
  private final SimpleRegression drift = new SimpleRegression();

  private double earlierProducts;
  private double earlierSquares;

  private long startNanos;

  /** Slots are due at the present pace from this one, which is this late by the wall clock. */
  private long anchorSlot;

  private double anchorLateNanos;
  private double stretch;
  private double steadyStretch;
  private double targetNanos = Double.NaN;

  private long lastSlot;
  private long windowStart;
  private long quickestSlot;
  private double leastDelayNanos = Double.POSITIVE_INFINITY;

  /** The stream starts {@code cushionNanos} ahead of the radio. */
  RadioPace(Schedule schedule, long cushionNanos, Journal journal) {
    this.cushionNanos = cushionNanos;
    this.journal = journal;
    slotNanos = schedule.slotNanos();
    leadIn = schedule.leadIn();
    windowSlots = Math.max(LEAST_WINDOW_SLOTS, (long) (LEAST_WINDOW_NANOS / slotNanos));
    windowStart = leadIn;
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
    if (slot - lastSlot > GAP_SLOTS) {
      earlierProducts += drift.getSumOfCrossProducts();
      earlierSquares += drift.getN() < 2 ? 0 : drift.getXSumSquares();
      drift.clear();
      beginWindow(slot);
    }
    lastSlot = slot;
    double delayNanos = (double) (clock.nanos() - dueNanos(slot));
    if (delayNanos < leastDelayNanos) {
      leastDelayNanos = delayNanos;
      quickestSlot = slot;
    }
    if (slot - windowStart >= windowSlots) {
      measureOffset();
      steer(nextSlot);
      beginWindow(slot);
    }
  }

  private void beginWindow(long slot) {
    windowStart = slot;
    leastDelayNanos = Double.POSITIVE_INFINITY;
  }

  private void measureOffset() {
    drift.addData(quickestSlot * slotNanos, lateNanos(quickestSlot) + leastDelayNanos);
    if (drift.getN() > 2) {
      double slope =
          (earlierProducts + drift.getSumOfCrossProducts())
              / (earlierSquares + drift.getXSumSquares());
      journal.paced(1e6 * (1 / (1 + slope) - 1));
    }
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
