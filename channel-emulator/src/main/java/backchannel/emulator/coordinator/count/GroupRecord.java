package backchannel.emulator.coordinator.count;

import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.slot.FrameReport;
import java.util.Arrays;

/** What the two ends have told of one group so far. */
final class GroupRecord {
  // What can befall a slot.
  static final int FORWARD_LOST = 1;
  static final int FEEDBACK_LOST = 2;

  /**
   * Its answer went with another slot that was lost on its way out: the next one, in whose block
   * the echo ends, or a part of the round that it polls.
   */
  static final int ECHO_CUT = 4;

  /**
   * The transmitter went on without its answer, or sent it again. If that was not lost, it was
   * late.
   */
  static final int UNHEARD = 8;

  /** It has the step of an earlier one. */
  static final int REPEAT = 16;

  final Schedule schedule;
  final FrameReport[] frames;

  /** The slots that it was sent in, the step of each, and what befell each. */
  final LongList slots = new LongList();

  final LongList steps = new LongList();
  final LongList fates = new LongList();
  final LongList loopNanos = new LongList();

  /** By round, the sum over its slots of each one's mean power. */
  final double[] powers;

  private int nextStep;
  int sentLate;
  int idleSlots;
  long dueNanos;
  long lastSentNanos;
  int answers;
  long lastAnsweredSlot;
  boolean ended;
  int received;
  long lastReceivedSlot;
  double echoPower;
  int echoes;

  /** Sums of 1/N0 as the pilots show it, over the slots and the echoes that arrived. */
  double forwardSnr;

  double feedbackSnr;
  int forwardRelocks;
  int feedbackRelocks;

  /** One for each frame and each of its transmissions that was decoded. */
  int reports;

  /** The last slot to arrive before the latest report. */
  long decodedSlot;

  /** Whether a transmission of a file's frame failed, and so is missing from the energies. */
  boolean damaged;

  GroupRecord(Schedule schedule, int frames) {
    this.schedule = schedule;
    powers = new double[schedule.rounds()];
    this.frames = new FrameReport[frames];
    Arrays.setAll(this.frames, place -> new FrameReport());
  }

  void addSlot(long slot, int step, double power) {
    slots.add(slot);
    steps.add(step);
    fates.add(step < nextStep ? REPEAT : 0);
    nextStep = Math.max(nextStep, step + 1);
    powers[schedule.sequence().stage(step).round()] += power;
  }

  /** Marks the latest slot with that step. */
  void markUnheard(int step) {
    for (int i = steps.size() - 1; i >= 0; i--) {
      if (steps.get(i) == step) {
        mark(i, UNHEARD);
        return;
      }
    }
  }

  SlotSequence.Stage stage(int index) {
    return schedule.sequence().stage((int) steps.get(index));
  }

  /** {@code newestReceivedSlot} is how far the receiver's journal has got. */
  boolean complete(long newestReceivedSlot) {
    if (!schedule.adaptive()) {
      return slots.size() >= schedule.sequence().slots()
          && answers >= schedule.sequence().feedbackSlots()
          && reports >= frames.length;
    }
    boolean decoded =
        reports >= frames.length && (!frames[0].rejected || reports >= transmissions());
    return ended && decoded && newestReceivedSlot >= lastAnsweredSlot;
  }

  /** The times that its frames were sent. Under HARQ, each has one answer for each step. */
  int transmissions() {
    return schedule.adaptive() ? answers / schedule.sequence().slots() : 1;
  }

  boolean befell(int index, int fate) {
    return (fates.get(index) & fate) != 0;
  }

  void mark(int index, int fate) {
    fates.set(index, fates.get(index) | fate);
  }

  /** Whether the inner code went without a round or its feedback, as a repeat would prevent. */
  boolean disturbed() {
    for (int i = 0; i < fates.size() && !schedule.adaptive(); i++) {
      if (befell(i, FORWARD_LOST | FEEDBACK_LOST | UNHEARD)) {
        return true;
      }
    }
    return false;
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
    slots.clear();
    steps.clear();
    fates.clear();
    loopNanos.clear();
    sentLate = 0;
    idleSlots = 0;
    Arrays.fill(powers, 0);
    nextStep = 0;
    answers = 0;
    ended = false;
    received = 0;
    echoPower = 0;
    echoes = 0;
    forwardSnr = 0;
    feedbackSnr = 0;
    forwardRelocks = 0;
    feedbackRelocks = 0;
    reports = 0;
    damaged = false;
  }
}
