package backchannel.emulator.coordinator.count;

import backchannel.experiment.LinkDirection;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.design.AirInterface;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Journal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Joins the journals of the two ends, and counts them in frame order up to the exact frame at which
 * the experiment stops. So the counts do not depend on which end was heard first, or on how far the
 * stream ran on. It belongs to one thread.
 */
public final class FrameCounter implements Journal {
  private static final int MOST_OPEN_FRAMES = 1 << 22;

  /** A slot is late once the next is due, but a wake-up is always allowed this long. */
  private static final long LEAST_LATENESS_NANOS = 1_000_000;

  private final Schedule schedule;
  private final int groupFrames;
  private final long frameLimit;
  private final long errorLimit;

  /** No group that begins in this slot or later is counted. */
  private final long slotLimit;

  private final boolean spillsOver;
  private final long latenessNanos;
  private final Counters total;
  private final Responses responses;
  private double clockOffsetPpm = Double.NaN;
  private final List<Reader> readers = new ArrayList<>();

  private final SlotSet forwardLost = new SlotSet();
  private final SlotSet feedbackLost = new SlotSet();

  private GroupRecord[] open = new GroupRecord[0];
  private long nextGroup;
  private long newestReceivedSlot = -1;
  private long countedSlot;
  private boolean done;

  /** Follows the counting. */
  abstract static class Reader {
    /** A group's slots are counted. Its frames follow. */
    void group(long index, GroupRecord group) {}

    /** A frame is counted. Returns whether it should be the last. */
    boolean frame(long frame, GroupRecord group, int place) {
      return false;
    }
  }

  public FrameCounter(LinkDesign link) {
    AirInterface air = link.air();
    frameLimit = air.frameLimit();
    schedule = air.schedule();
    groupFrames = air.layout().frames();
    errorLimit = Objects.requireNonNullElse(link.experiment().stop().frameErrors(), Long.MAX_VALUE);
    spillsOver = air.waveform().spillsOver();
    responses = new Responses(link.experiment().waveform().equalizerTaps());
    total = new Counters(schedule, link.framesPerFade());
    Long durationNanos = link.experiment().stop().durationNanos();
    slotLimit =
        durationNanos == null || !schedule.adaptive()
            ? Long.MAX_VALUE
            : schedule.leadIn() + (long) Math.ceil(durationNanos / schedule.slotNanos());
    latenessNanos =
        schedule.realtime()
            ? Math.max(LEAST_LATENESS_NANOS, (long) schedule.slotNanos())
            : Long.MAX_VALUE;
    grow(schedule.groupsInFlight() + 1);
  }

  void add(Reader reader) {
    readers.add(reader);
  }

  /** The share of the experiment's stop that has been reached. */
  double fraction() {
    return Math.max(
        Math.max((double) nextGroup * groupFrames / frameLimit, (double) countedSlot / slotLimit),
        (double) total.errorsTowardsStop() / errorLimit);
  }

  /** Whether the last frame has been counted. */
  public boolean done() {
    return done;
  }

  public long groupsCounted() {
    return nextGroup;
  }

  public Tally tally() {
    return total.tally();
  }

  @Override
  public void sent(
      long slot,
      long number,
      int step,
      double power,
      int idleBefore,
      long dueNanos,
      long sentNanos) {
    if (done) {
      return;
    }
    GroupRecord group = recordOf(number);
    if (group.slots.size() == 0) {
      group.dueNanos = dueNanos;
    }
    group.addSlot(slot, step, power);
    group.idleSlots += idleBefore;
    group.lastSentNanos = sentNanos;
    group.sentLate += sentNanos - dueNanos > latenessNanos ? 1 : 0;
    count();
  }

  @Override
  public void unheard(long number, int step) {
    if (!done) {
      recordOf(number).markUnheard(step);
    }
  }

  @Override
  public void feedback(long slot, long number, long loopNanos, double noiseVariance) {
    if (!done && loopNanos == LOST) {
      feedbackLost.add(slot);
    }
    if (done || number == NO_GROUP) {
      return;
    }
    GroupRecord group = recordOf(number);
    group.answers++;
    if (loopNanos != LOST) {
      group.lastAnsweredSlot = slot;
      group.loopNanos.add(loopNanos);
      group.feedbackSnr += 1 / noiseVariance;
    }
    count();
  }

  @Override
  public void ended(long number) {
    if (!done) {
      recordOf(number).ended = true;
      count();
    }
  }

  @Override
  public void received(long slot, long number, double echoPower, double noiseVariance) {
    newestReceivedSlot = Math.max(newestReceivedSlot, slot);
    if (!done && number != NO_GROUP) {
      GroupRecord group = recordOf(number);
      group.received++;
      group.lastReceivedSlot = slot;
      if (!Double.isNaN(echoPower)) {
        group.echoPower += echoPower;
        group.echoes++;
      }
      group.forwardSnr += 1 / noiseVariance;
    }
    count();
  }

  @Override
  public void forwardLost(long slot) {
    if (!done) {
      forwardLost.add(slot);
    }
  }

  @Override
  public void relocked(long number, boolean forward) {
    if (!done) {
      GroupRecord group = recordOf(number);
      group.forwardRelocks += forward ? 1 : 0;
      group.feedbackRelocks += forward ? 0 : 1;
    }
  }

  @Override
  public void tap(boolean forward, int tap, double re, double im, double loss) {
    responses.set(forward ? LinkDirection.FORWARD : LinkDirection.FEEDBACK, tap, re, im, loss);
  }

  @Override
  public void paced(double ppm) {
    clockOffsetPpm = ppm;
  }

  /** NaN unless the transmitter has measured a radio's clock. */
  double clockOffsetPpm() {
    return clockOffsetPpm;
  }

  Responses responses() {
    return responses;
  }

  @Override
  public void decoded(long frame, FrameReport report) {
    if (done) {
      return;
    }
    GroupRecord group = recordOf(frame / groupFrames);
    group.frames[(int) (frame % groupFrames)].add(report);
    group.damaged |= schedule.transmissions() > 1 && report.bitErrors == FrameSink.DAMAGED;
    group.decodedSlot = group.lastReceivedSlot;
    group.reports++;
    count();
  }

  private GroupRecord recordOf(long group) {
    long ahead = group - nextGroup;
    if (ahead < 0) {
      throw new IllegalArgumentException(
          "a journal entry for group " + group + ", which is closed");
    }
    if (ahead >= open.length) {
      if (ahead >= MOST_OPEN_FRAMES / groupFrames + schedule.groupsInFlight()) {
        throw new RunFailedException(
            "The receiver fell millions of frames behind the transmitter; lower stream.sample_rate.");
      }
      grow((int) ahead + 1);
    }
    return open[(int) (group % open.length)];
  }

  private void grow(int least) {
    GroupRecord[] grown = new GroupRecord[Math.max(least, 2 * open.length)];
    for (int i = 0; i < grown.length; i++) {
      long group = nextGroup + i;
      grown[(int) (group % grown.length)] =
          i < open.length
              ? open[(int) (group % open.length)]
              : new GroupRecord(schedule, groupFrames);
    }
    open = grown;
  }

  /** Counts the groups that are complete, in order. A dropped frame counts towards the stop too. */
  private void count() {
    while (!done && recordOf(nextGroup).complete(newestReceivedSlot)) {
      GroupRecord group = recordOf(nextGroup);
      if (group.firstSlot() >= slotLimit) {
        done = true;
        return;
      }
      markLosses(group);
      // Indexed loops, because an iterator would be an allocation for each frame.
      total.addSlots(group);
      for (int i = 0; i < readers.size(); i++) {
        readers.get(i).group(nextGroup, group);
      }
      for (int place = 0; place < groupFrames && !done; place++) {
        long frame = nextGroup * groupFrames + place;
        total.addFrame(group, place);
        done = frame + 1 >= frameLimit || total.errorsTowardsStop() >= errorLimit;
        for (int i = 0; i < readers.size(); i++) {
          done |= readers.get(i).frame(frame, group, place);
        }
      }
      group.clear();
      nextGroup++;
    }
  }

  private void markLosses(GroupRecord group) {
    int brokenRound = -1;
    for (int i = 0; i < group.slots.size(); i++) {
      long slot = group.slots.get(i);
      SlotSequence.Stage stage = group.stage(i);
      if (!schedule.adaptive() && !stage.poll() && forwardLost.contains(slot)) {
        brokenRound = stage.round();
      }
      boolean cut =
          (spillsOver && forwardLost.contains(slot + 1))
              || (stage.poll() && stage.round() == brokenRound);
      group.mark(
          i,
          (forwardLost.contains(slot) ? GroupRecord.FORWARD_LOST : 0)
              | (feedbackLost.contains(slot) ? GroupRecord.FEEDBACK_LOST : 0)
              | (cut ? GroupRecord.ECHO_CUT : 0));
    }
    // Groups begin in order, so no later one has an earlier slot.
    countedSlot = group.firstSlot();
    forwardLost.forgetBefore(countedSlot);
    feedbackLost.forgetBefore(countedSlot);
  }
}
