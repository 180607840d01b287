package backchannel.emulator.coordinator.count;

import backchannel.emulator.channel.ChannelMeters;
import backchannel.emulator.channel.ChannelSpec;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Count;
import backchannel.phy.design.AirInterface;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.Pause;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.Survey;
import backchannel.phy.slot.TrafficJournal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Joins the journals of the two ends, and counts them in frame order up to the exact frame at which
 * the experiment stops. So the counts do not depend on which end was heard first, or on how far the
 * stream ran on. It belongs to one thread.
 */
public final class FrameCounter implements Journal {
  private static final int MAX_OPEN_FRAMES = 1 << 22;

  /** A slot is late once the next is due, but a wake-up is always allowed this long. */
  private static final long MIN_LATENESS_NANOS = 1_000_000;

  private final Schedule schedule;
  private final FrameFormat format;
  private final int groupFrames;
  private final long frameLimit;
  private final ErrorEvents errorLimit;

  /** No group that begins in this slot or later is counted. */
  private final long slotLimit;

  private final boolean spillsOver;
  private final boolean usesFeedback;
  private final long latenessNanos;
  private final ChannelMeters meters;
  private final Counters total;
  private final Responses responses;
  private final Receptions receptions = new Receptions();
  private RadioClock radioClock = RadioClock.NONE;
  private final List<Reader> readers = new ArrayList<>();

  private final SlotSet forwardLost = new SlotSet();
  private final SlotSet feedbackLost = new SlotSet();

  private GroupRecord[] open = new GroupRecord[0];
  private long nextGroup;
  private long receiverSlot = -1;
  private long slotsTold;
  private long transmitterSlot;
  private long countedSlot;
  private long waitedSlots;
  private long pauseProgress;
  private boolean done;
  private TrafficJournal traffic = TrafficJournal.NONE;

  /** Follows the counting. */
  abstract static class Reader {
    /** A group's slots are counted. Its frames follow. */
    void group(long index, GroupRecord group) {}

    /** All before this pause is counted. */
    void pause(Pause pause) {}

    /** A frame is counted. Returns whether it should be the last. */
    boolean frame(long frame, GroupRecord group, int place) {
      return false;
    }
  }

  public FrameCounter(LinkDesign link) {
    AirInterface air = link.air();
    frameLimit = air.frameLimit();
    schedule = air.schedule();
    format = air.frames();
    groupFrames = air.layout().frames();
    errorLimit = ErrorEvents.limitOf(link.experiment().stop());
    usesFeedback = link.usesFeedback();
    spillsOver = air.waveform().lagSamples() > 0;
    meters = new ChannelMeters(ChannelSpec.of(link));
    responses = new Responses(link.experiment().waveform().equalizerTaps());
    total = new Counters(schedule, link.framesPerFade());
    Long durationNanos = link.experiment().stop().durationNanos();
    slotLimit =
        durationNanos == null
            ? Long.MAX_VALUE
            : schedule.leadIn() + (long) Math.ceil(durationNanos / schedule.slotNanos());
    latenessNanos =
        schedule.realtime()
            ? Math.max(MIN_LATENESS_NANOS, (long) schedule.slotNanos())
            : Long.MAX_VALUE;
    grow(schedule.groupsInFlight() + 1);
  }

  /** Those to put in the channel. The counter joins what they read of each slot to its group. */
  public ChannelMeters meters() {
    return meters;
  }

  void trafficTo(TrafficJournal journal) {
    traffic = journal;
  }

  @Override
  public TrafficJournal traffic() {
    return traffic;
  }

  void add(Reader reader) {
    readers.add(reader);
  }

  /** The share of the experiment's stop that has been reached; NaN if it has none. */
  double fraction() {
    if (Math.min(frameLimit, slotLimit) == Long.MAX_VALUE
        && errorLimit.equals(ErrorEvents.NO_LIMIT)) {
      return Double.NaN;
    }
    return Math.max(
        Math.max(
            (double) nextGroup * groupFrames / frameLimit,
            (double) (countedSlot + waitedSlots) / slotLimit),
        Math.max(
            (double) total.errorsTowardsStop() / errorLimit.frames(),
            (double) total.blockErrorsTowardsStop() / errorLimit.blocks()));
  }

  /** Whether the last frame has been counted. */
  public boolean done() {
    return done;
  }

  public long groupsCounted() {
    return nextGroup;
  }

  /** The slots with data that the transmitter has told of. */
  public long slotsTold() {
    return slotsTold;
  }

  /** Grows while the transmitter has nothing to send, unless its idle slots stop coming back. */
  public long pauseProgress() {
    return pauseProgress;
  }

  /** The newest slot that the transmitter has told of. */
  long transmitterSlot() {
    return transmitterSlot;
  }

  public Tally tally() {
    return total.tally();
  }

  @Override
  public void sent(long slot, long number, int step, double power, long dueNanos, long sentNanos) {

    if (done) {
      return;
    }
    GroupRecord group = recordOf(number);
    if (group.slots.size() == 0) {
      group.dueNanos = dueNanos;
    }
    group.addSlot(slot, step, power);
    slotsTold++;
    transmitterSlot = slot;
    group.lastSentNanos = sentNanos;
    group.sums.addIf(Count.SENT_LATE, sentNanos - dueNanos > latenessNanos);
    countCompleted();
  }

  @Override
  public void unheard(long number, int step) {
    if (!done) {
      recordOf(number).missFeedback(step);
    }
  }

  @Override
  public void late(long number) {
    if (!done) {
      recordOf(number).late = usesFeedback;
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

      group.loopNanos.add(loopNanos);
      group.sums.addTerm(
          Count.FEEDBACK_GAIN,
          Count.FEEDBACK_GAIN_SLOTS,
          meters.gain(LinkDirection.FEEDBACK, slot));
      group.sums.addTerm(Count.FEEDBACK_SNR, Count.FEEDBACK_SNR_SLOTS, 1 / noiseVariance);
    }
    countCompleted();
  }

  @Override
  public void ended(long number, int steps, int answers) {
    if (!done) {
      recordOf(number).end(steps, answers);
      countCompleted();
    }
  }

  @Override
  public void received(long slot, long number, double echoPower, double noiseVariance) {
    receiverSlot = Math.max(receiverSlot, slot);
    if (isOpen(number)) {
      GroupRecord group = recordOf(number);
      group.stepsReceived++;
      group.lastReceivedSlot = slot;
      group.sums.addTerm(Count.ECHO_POWER, Count.ECHO_POWER_SLOTS, echoPower);
      group.sums.addTerm(Count.FORWARD_SNR, Count.FORWARD_SNR_SLOTS, 1 / noiseVariance);
    }
    countCompleted();
  }

  @Override
  public void heard(long number, double power) {
    if (isOpen(number)) {
      recordOf(number).sums.addTerm(Count.HEARD_POWER, Count.HEARD_SLOTS, power);
    }
  }

  @Override
  public void wanted(long number, int round, int index, long word, boolean atTransmitter) {
    if (isOpen(number)) {
      Objects.requireNonNull(recordOf(number).uses).add(round, index, word, atTransmitter);
    }
  }

  @Override
  public void forwardLost(long slot) {
    if (!done) {
      forwardLost.add(slot);
      receiverSlot = Math.max(receiverSlot, slot);
      countCompleted();
    }
  }

  @Override
  public void count(long number, Count count, long amount) {
    if (isOpen(number)) {
      recordOf(number).sums.add(count, (double) amount);
    }
  }

  @Override
  public void tap(boolean forward, int tap, double re, double im, double loss) {
    responses.set(forward ? LinkDirection.FORWARD : LinkDirection.FEEDBACK, tap, re, im, loss);
  }

  @Override
  public void observed(boolean forward, Reception reception) {
    receptions.set(forward ? LinkDirection.FORWARD : LinkDirection.FEEDBACK, reception);
  }

  @Override
  public void surveyed(boolean forward, Survey survey) {
    receptions.set(forward ? LinkDirection.FORWARD : LinkDirection.FEEDBACK, survey);
  }

  public Receptions receptions() {
    return receptions;
  }

  @Override
  public void paced(double ppm, double uncertaintyPpm) {
    radioClock = new RadioClock(ppm, uncertaintyPpm);
  }

  RadioClock radioClock() {
    return radioClock;
  }

  Responses responses() {
    return responses;
  }

  @Override
  public void decoded(long frame, FrameReport report) {
    if (!isOpen(frame / groupFrames)) {
      return;
    }
    GroupRecord group = recordOf(frame / groupFrames);
    group.frames[(int) (frame % groupFrames)].add(report);
    group.damaged |= schedule.transmissions() > 1 && report.bitErrors == FrameSink.DAMAGED;
    group.decodedSlot = group.lastReceivedSlot;
    group.reports++;
    countCompleted();
  }

  @Override
  public void paused(long number, Pause pause) {
    if (!done) {
      GroupRecord group = recordOf(number);
      group.pause.set(pause);
      group.paused = true;
      transmitterSlot = pause.slot;
      countCompleted();
    }
  }

  /** A misread header can make the receiver tell of a group that has ended. */
  private boolean isOpen(long group) {
    return !done && group >= nextGroup;
  }

  private GroupRecord recordOf(long group) {
    long ahead = group - nextGroup;
    if (ahead < 0) {
      throw new IllegalArgumentException(
          "a journal entry for group " + group + ", which is closed");
    }
    if (ahead >= open.length) {
      if (ahead >= MAX_OPEN_FRAMES / groupFrames + schedule.groupsInFlight()) {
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
              : new GroupRecord(schedule.sequence(), format);
    }
    open = grown;
  }

  /** Counts the groups that are complete, in order. Frames apart count towards the stop too. */
  private void countCompleted() {
    countPause();
    while (!done && recordOf(nextGroup).complete(receiverSlot)) {
      GroupRecord group = recordOf(nextGroup);
      if (group.firstSlot() >= slotLimit) {
        done = true;
        return;
      }
      group.settle(forwardLost, feedbackLost, spillsOver, meters);
      // Groups begin in order, so no later one has an earlier slot.
      reach(group.firstSlot());
      // Indexed loops, because an iterator would be an allocation for each frame.
      total.addSlots(group);
      for (int i = 0; i < readers.size(); i++) {
        readers.get(i).group(nextGroup, group);
      }
      for (int place = 0; place < groupFrames && !done; place++) {
        long frame = nextGroup * groupFrames + place;
        total.addFrame(group, place);
        done =
            frame + 1 >= frameLimit
                || total.errorsTowardsStop() >= errorLimit.frames()
                || total.blockErrorsTowardsStop() >= errorLimit.blocks();
        for (int i = 0; i < readers.size(); i++) {
          done |= readers.get(i).frame(frame, group, place);
        }
      }
      group.clear();
      nextGroup++;
      countPause();
    }
  }

  /** Counts the pause before the next group. Waiting counts towards a duration on any clock. */
  private void countPause() {
    GroupRecord group = recordOf(nextGroup);
    if (done || !group.paused) {
      return;
    }
    group.paused = false;
    Pause pause = group.pause;
    total.takeIdle(group);
    reach(pause.slot);
    for (int i = 0; i < readers.size(); i++) {
      readers.get(i).pause(pause);
    }
    pauseProgress = Math.max(pauseProgress, pause.answeredSlot + pause.waitedNanos);
    waitedSlots = (long) (pause.waitedNanos / schedule.slotNanos());
    done = pause.slot + waitedSlots >= slotLimit;
  }

  private void reach(long slot) {
    countedSlot = slot;
    forwardLost.forgetBefore(slot);
    feedbackLost.forgetBefore(slot);
  }
}
