package backchannel.emulator.coordinator.count;

import backchannel.emulator.channel.ChannelMeters;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Count;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Pause;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What the two ends have told of one group so far. */
final class GroupRecord {
  // What can happen to a slot.
  static final int FORWARD_LOST = 1;
  static final int FEEDBACK_LOST = 2;

  /**
   * The transmitter went on without its answer, or sent it again. If that was not lost, it was
   * late.
   */
  static final int UNHEARD = 4;

  /** It has the step of an earlier one. */
  static final int REPEAT = 8;

  /** What frames that are counted apart stay out of. */
  private static final Count[] METERS = {
    Count.ROUND_POWER,
    Count.ROUND_SLOTS,
    Count.ECHO_POWER,
    Count.ECHO_POWER_SLOTS,
    Count.UNUSED_ANSWER_VALUES,
    Count.FORWARD_SNR,
    Count.FORWARD_SNR_SLOTS,
    Count.FEEDBACK_SNR,
    Count.FEEDBACK_SNR_SLOTS,
    Count.SAMPLE_POWER,
    Count.ARRIVED_POWER,
    Count.METERED_SLOTS,
    Count.FEEDBACK_GAIN,
    Count.FEEDBACK_GAIN_SLOTS,
    Count.HEARD_POWER,
    Count.HEARD_SLOTS
  };

  private static final int NOT_ENDED = Integer.MAX_VALUE;

  final FrameReport[] frames;

  /** What its slots add to a tally, which is whole after {@link #settle}. */
  final Sums sums = new Sums();

  /** The slots that it was sent in, the step of each, and what happened to each. */
  final LongList slots = new LongList();

  final LongList steps = new LongList();
  private final LongList fates = new LongList();
  final LongList loopNanos = new LongList();

  /** The latest word of the pause before it, if {@link #paused} says that this is uncounted. */
  final Pause pause = new Pause();

  boolean paused;

  private final SlotSequence sequence;
  private final int slotValues;

  /** Null if the length is fixed. */
  final @Nullable ChannelUses uses;

  /** One more than the latest step, and the steps among those that were not skipped. */
  private int stepsSent;

  private int stepsTaken;
  private boolean powerKnown;
  private int stepsInAll = NOT_ENDED;
  private int answersInAll;
  private boolean feedbackMissed;

  long dueNanos;
  long lastSentNanos;
  int answers;
  int stepsReceived;
  long lastReceivedSlot;

  /** Whether feedback that its code could have used came too late, and no slot of it was lost. */
  boolean late;

  /** One for each frame and each of its transmissions that was decoded. */
  int reports;

  /** The last slot to arrive before the latest report. */
  long decodedSlot;

  /** Whether a transmission of a file's frame failed, and so is missing from the energies. */
  boolean damaged;

  /**
   * The errors that repetition would have had in the fades that it met, over those with none.
   * Combined at their best, the repeats add their gains.
   */
  double fadingLoss;

  GroupRecord(SlotSequence sequence, FrameFormat format) {
    this.sequence = sequence;
    slotValues = format.layout().values();
    uses = format.shape().variableLength() ? new ChannelUses(format) : null;
    frames = new FrameReport[format.layout().frames()];
    Arrays.setAll(frames, place -> new FrameReport());
  }

  void addSlot(long slot, int step, double power) {
    boolean repeat = step < stepsSent;
    if (repeat) {
      markUnheard(step);
    }
    slots.add(slot);
    steps.add(step);
    fates.add(repeat ? REPEAT : 0);
    stepsSent = Math.max(stepsSent, step + 1);
    stepsTaken += repeat ? 0 : 1;
    powerKnown = !Double.isNaN(power);
    if (sequence.poll(step)) {
      sums.add(Count.IDLE, 1);
      sums.add(Count.POLLS, 1);
      return;
    }
    SlotSequence.Stage stage = sequence.stage(step);
    sums.add(Count.SENT, 1);
    if (repeat) {
      // The code's power is a mean over its rounds, whichever of them the link had to repeat.
      sums.add(Count.RESENT, 1);
      sums.add(Count.SLOTS_APART, 1);
    } else {
      sums.addAt(Count.ROUND_POWER, stage.round(), power);
      sums.addAt(Count.ROUND_SLOTS, stage.round(), 1);
    }
  }

  /** The transmitter went on without the answer to that step. */
  void missFeedback(int step) {
    feedbackMissed = true;
    markUnheard(step);
  }

  /** Marks the latest slot with that step. */
  private void markUnheard(int step) {
    for (int i = steps.size() - 1; i >= 0; i--) {
      if (steps.get(i) == step) {
        mark(i, UNHEARD);
        return;
      }
    }
  }

  void end(int totalSteps, int totalAnswers) {
    stepsInAll = totalSteps;
    answersInAll = totalAnswers;
  }

  /** Whether both ends have told all. {@code receiverSlot} is how far the receiver has told. */
  boolean complete(long receiverSlot) {
    return stepsSent >= stepsInAll
        && answers >= answersInAll
        && receiverSlot >= lastSlot()
        && reports % frames.length == 0
        && reports >= frames.length * (rejected() ? transmissions() : 1);
  }

  /** Whether any frame failed its latest CRC, for which the receiver sent a NACK. */
  boolean rejected() {
    for (FrameReport frame : frames) {
      if (frame.rejected) {
        return true;
      }
    }
    return false;
  }

  /**
   * Finds what happened to each slot, once the group is complete.
   *
   * @param spillsOver whether a slot's echo ends in the next slot's block
   */
  void settle(SlotSet forwardLost, SlotSet feedbackLost, boolean spillsOver, ChannelMeters meters) {
    int brokenRound = -1;
    for (int i = 0; i < slots.size(); i++) {
      long slot = slots.get(i);
      int step = (int) steps.get(i);
      int round = sequence.stage(step).round();
      boolean poll = sequence.poll(step);
      mark(i, forwardLost.contains(slot) ? FORWARD_LOST : 0);
      mark(i, feedbackLost.contains(slot) ? FEEDBACK_LOST : 0);
      late &= !happened(i, FORWARD_LOST | FEEDBACK_LOST);
      if (!poll && happened(i, FORWARD_LOST)) {
        brokenRound = round;
      } else if (!poll && !disturbed()) {
        brokenRound = -1;
      }
      if (!poll && uses != null) {
        uses.addSlot(round, sequence.part(step), happened(i, REPEAT), sums);
      }
      // A lost slot is counted once, where it was lost, whatever answers went with it.
      if (happened(i, FORWARD_LOST)) {
        sums.add(Count.FORWARD_LOST, 1);
      } else if (happened(i, FEEDBACK_LOST)) {
        boolean cut = spillsOver && forwardLost.contains(slot + 1);
        sums.addIf(Count.FEEDBACK_LOST, !cut && !(poll && round == brokenRound));
      } else {
        sums.addIf(Count.FEEDBACK_LATE, happened(i, UNHEARD));
      }
    }
    if (uses != null) {
      uses.settle(sums, powerKnown);
    }
    read(meters);
    if (apart()) {
      sums.clear(Count.SLOTS_APART);
      sums.add(Count.SLOTS_APART, sums.get(Count.SENT));
      for (Count meter : METERS) {
        sums.clear(meter);
      }
    }
    PowerScatter.addGroup(sums, slotValues);
  }

  /** Adds what the channel read of its slots, and finds the {@link #fadingLoss}. */
  private void read(ChannelMeters meters) {
    int decoded = Math.min(transmissions(), reports / frames.length);
    double losses = 0;
    for (int transmission = 0; transmission < decoded; transmission++) {
      losses += 1 / meanGain(meters, transmission);
    }
    fadingLoss = losses / decoded;
    for (int i = 0; i < slots.size(); i++) {
      double power = meters.sentPower(slots.get(i));
      if (!sequence.poll((int) steps.get(i)) && Double.isFinite(power)) {
        double gain = meters.gain(LinkDirection.FORWARD, slots.get(i));
        sums.addTerm(Count.SAMPLE_POWER, Count.METERED_SLOTS, power);
        sums.add(Count.ARRIVED_POWER, gain > 0 ? power * gain : 0);
      }
    }
  }

  private double meanGain(ChannelMeters meters, int transmission) {
    double sum = 0;
    int terms = 0;
    for (int i = 0; i < slots.size(); i++) {
      int step = (int) steps.get(i);
      double gain = meters.gain(LinkDirection.FORWARD, slots.get(i));
      // A slot that was sent again counts as the one that got through.
      boolean replaced = happened(i, FORWARD_LOST) && !disturbed();
      if (sequence.transmission(step) == transmission
          && !sequence.poll(step)
          && !replaced
          && gain > 0) {
        sum += gain;
        terms++;
      }
    }
    return sum / terms;
  }

  /** The times that its frames were sent. */
  int transmissions() {
    return (stepsSent + sequence.slots() - 1) / sequence.slots();
  }

  boolean happened(int index, int fate) {
    return (fates.get(index) & fate) != 0;
  }

  private void mark(int index, int fate) {
    fates.set(index, fates.get(index) | fate);
  }

  /** Whether the inner code went without a round or its feedback. */
  boolean disturbed() {
    return feedbackMissed || stepsReceived < stepsTaken;
  }

  /** Whether the decoder had no time for it. */
  boolean dropped() {
    return frames[0].bitErrors == FrameReport.DROPPED;
  }

  /** Whether a slow machine spoiled it, so that it says nothing of the code. */
  boolean apart() {
    return late || dropped();
  }

  long firstSlot() {
    return slots.get(0);
  }

  long lastSlot() {
    return slots.get(slots.size() - 1);
  }

  void clear() {
    for (FrameReport frame : frames) {
      frame.clear();
    }
    sums.clear();
    slots.clear();
    steps.clear();
    fates.clear();
    loopNanos.clear();
    if (uses != null) {
      uses.clear();
    }
    stepsSent = 0;
    stepsTaken = 0;
    stepsInAll = NOT_ENDED;
    feedbackMissed = false;
    answers = 0;
    stepsReceived = 0;
    late = false;
    reports = 0;
    damaged = false;
  }
}
