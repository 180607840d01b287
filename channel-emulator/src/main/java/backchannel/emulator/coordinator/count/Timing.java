package backchannel.emulator.coordinator.count;

import backchannel.coding.theory.Decibels;
import backchannel.emulator.statistics.Latencies;
import backchannel.experiment.Direction;
import backchannel.experiment.Payload;
import backchannel.experiment.document.Json;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Counts;
import backchannel.experiment.result.LatencyRow;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.TimelineRow;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Pause;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * What the counter shows over time: latency, throughput and the timeline. On the virtual clock no
 * slot is ever due, so there is no latency.
 */
final class Timing extends FrameCounter.Reader {
  private static final long ROW_NANOS = 100_000_000;

  private final int slotSamples;
  private final Schedule schedule;
  private final Direction forward;
  private final boolean bitsKnown;
  private final EndClocks clocks;
  private final Consumer<TimelineRow> timeline;
  private final Latencies loop = new Latencies();
  private final Latencies frame = new Latencies();
  private final Latencies rowLoop = new Latencies();
  private final Latencies rowFrame = new Latencies();

  private final TrafficRows traffic;
  private Counters rowCounters;
  private long rowBytes;
  private boolean begun;
  private long row;
  private long slotsSent;
  private long lastSlot;
  private long firstDueNanos;
  private double elapsedNanos;
  private long uncertaintyNanos;
  private long firstDecodedNanos;
  private long decodingNanos;

  Timing(
      LinkDesign link,
      Payload payload,
      LongSupplier transmitterSlot,
      EndClocks clocks,
      Consumer<TimelineRow> timeline) {
    slotSamples = link.air().waveform().slotSamples();
    schedule = link.air().schedule();
    forward = link.experiment().forward().direction();
    rowCounters = new Counters(schedule, 0);
    bitsKnown = payload.bitsKnown();
    traffic = new TrafficRows(payload.kind(), () -> rowOf(transmitterSlot.getAsLong()));
    this.clocks = clocks;
    this.timeline = timeline;
  }

  TrafficRows traffic() {
    return traffic;
  }

  private long rowOf(long slot) {
    return schedule.dueNanos(slot) / ROW_NANOS;
  }

  @Override
  void group(long index, GroupRecord group) {
    reach(group.firstSlot(), group.dueNanos, group.sums.get(Count.STARVED) > 0);
    rowCounters.addSlots(group);
    slotsSent += group.slots.size();

    if (!schedule.realtime()) {
      return;
    }
    if (group.lastSlot() >= lastSlot) {
      lastSlot = group.lastSlot();
      elapsedNanos = (group.lastSentNanos - firstDueNanos) + schedule.slotNanos();
    }
    for (int i = 0; i < group.loopNanos.size(); i++) {
      loop.record(group.loopNanos.get(i));
      rowLoop.record(group.loopNanos.get(i));
    }
  }

  @Override
  void pause(Pause pause) {
    reach(pause.slot, pause.dueNanos, true);
    lastSlot = pause.slot - 1;
    elapsedNanos =
        Math.max(
            elapsedNanos,
            (double) Math.max(pause.dueNanos - firstDueNanos, pause.nanos - firstDueNanos));
  }

  /** Ends the rows before that slot's. Those that the payload left empty are written too. */
  private void reach(long slot, long dueNanos, boolean starved) {
    long slotRow = rowOf(slot);
    if (!begun) {
      begun = true;
      firstDueNanos = dueNanos;
      row = slotRow;
    }
    while (row < slotRow) {
      endRow(row);
      row = starved ? row + 1 : slotRow;
    }
  }

  @Override
  boolean frame(long index, GroupRecord group, int place) {
    rowCounters.addFrame(group, place);
    rowBytes += group.frames[place].bytesDelivered;
    long decodedNanos = group.frames[place].decodedNanos;
    if (!schedule.realtime()) {
      elapsedNanos = Math.max(elapsedNanos, (double) clocks.between(firstDueNanos, decodedNanos));
    } else if (!group.dropped()) {
      long nanos = withAirTime(group, clocks.between(group.dueNanos, decodedNanos));
      firstDecodedNanos = frame.count() == 0 ? decodedNanos : firstDecodedNanos;
      decodingNanos = Math.max(decodingNanos, decodedNanos - firstDecodedNanos);
      frame.record(nanos);
      rowFrame.record(nanos);
      uncertaintyNanos =
          Math.max(uncertaintyNanos, clocks.uncertaintyNanos(group.dueNanos, decodedNanos));
    }
    return false;
  }

  /**
   * A slot crosses the emulator in one burst, so the air time of a frame's last slot is in no
   * measurement. An outside medium may have taken that time, or may not: there it is only a floor.
   */
  private long withAirTime(GroupRecord group, long measuredNanos) {
    long airNanos = Math.round(schedule.slotNanos());
    long earlierRoundsNanos = schedule.dueNanos(group.decodedSlot - group.firstSlot());
    return !forward.outside()
        ? measuredNanos + airNanos
        : Math.max(measuredNanos, earlierRoundsNanos + airNanos + forward.delayNanos());
  }

  /** Writes the last row, which may be short. */
  void finish() {
    if (begun) {
      endRow(Long.MAX_VALUE);
    }
  }

  private void endRow(long lastTrafficRow) {
    Tally tally = rowCounters.tally();
    timeline.accept(
        new TimelineRow(
            row / 10.0,
            Counts.of(tally::count, Count.Section.values()),
            bitsKnown ? tally.count(Count.BIT_ERRORS) : null,
            Json.finite(Math.rint(Decibels.toDb(tally.snr()) * 1e4) / 1e4),
            rowLoop.micros(50),
            rowLoop.micros(99),
            rowLoop.micros(100),
            rowFrame.micros(50),
            rowFrame.micros(99),
            rowFrame.micros(100),
            traffic.take(lastTrafficRow, rowBytes)));
    rowBytes = 0;

    rowCounters = new Counters(schedule, 0);
    if (schedule.realtime()) {
      rowLoop.reset();
      rowFrame.reset();
    }
  }

  /** The time over which the rates are taken, or NaN if none has passed. */
  double seconds() {
    return elapsedNanos > 0 ? elapsedNanos / 1e9 : Double.NaN;
  }

  /** Samples a second, or NaN before the first frame. */
  double samplesPerSecond() {
    // On the wall clock the idle slots among the first and last groups take their time like any
    // other, so the stream's pace is what counts. The virtual clock gets no credit for them.
    double slots =
        schedule.realtime()
            ? lastSlot - schedule.leadIn() + 1
            : slotsSent / schedule.turns().forward().share();
    return elapsedNanos > 0 ? 1e9 * slots * slotSamples / elapsedNanos : Double.NaN;
  }

  /** The decoder's pace over the stream's, up to 1. Its queue hides for a while that it is slow. */
  double decoderPace() {
    return decodingNanos > elapsedNanos ? elapsedNanos / decodingNanos : 1;
  }

  Result.Latency latency() {
    return new Result.Latency(
        loop.percentiles(),
        frame.percentiles(),
        frame.count() == 0 ? null : Math.ceil(uncertaintyNanos / 100.0) / 10);
  }

  /** Percentiles evenly spaced on the usual axis of 1/(1 − p), as far as the counts reach. */
  List<LatencyRow> curve() {
    List<LatencyRow> rows = new ArrayList<>();
    long count = Math.max(loop.count(), frame.count());
    for (int step = 0; Math.pow(10, step / 10.0) <= count; step++) {
      double percentile = Math.rint(1e10 * (1 - Math.pow(10, -step / 10.0))) / 1e8;
      rows.add(new LatencyRow(percentile, loop.micros(percentile), frame.micros(percentile)));
    }
    if (count > 0) {
      rows.add(new LatencyRow(100, loop.micros(100), frame.micros(100)));
    }
    return rows;
  }
}
