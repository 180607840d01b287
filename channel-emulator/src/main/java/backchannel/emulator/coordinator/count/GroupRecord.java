package backchannel.emulator.coordinator.count;

import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.FrameReport;
import java.util.Arrays;

/** What the two ends have told of one group so far. */
final class GroupRecord {
  // What can befall a slot.
  static final int FORWARD_LOST = 1;
  static final int FEEDBACK_LOST = 2;

  /** Its echo ends in the block of the next slot, which was lost on its way out. */
  static final int ECHO_CUT = 4;

  /** The group's next slot left without its answer. If that was not lost, it was late. */
  static final int UNHEARD = 8;

  private final Schedule schedule;
  final FrameReport[] frames;

  /** The slots that it was sent in, and what befell each. */
  final LongList slots = new LongList();

  final LongList fates = new LongList();
  final LongList loopNanos = new LongList();

  int sentLate;
  int idleSlots;
  double power;
  long dueNanos;
  long lastSentNanos;
  int answers;
  long lastAnsweredSlot;
  boolean ended;
  int received;
  long lastReceivedSlot;
  double echoPower;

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
    this.frames = new FrameReport[frames];
    Arrays.setAll(this.frames, place -> new FrameReport());
  }

  /** {@code newestReceivedSlot} is how far the receiver's journal has got. */
  boolean complete(long newestReceivedSlot) {
    if (!schedule.adaptive()) {
      return slots.size() >= schedule.rounds()
          && answers >= schedule.rounds() - 1
          && reports >= frames.length;
    }
    boolean decoded =
        reports >= frames.length && (!frames[0].rejected || reports >= transmissions());
    return ended && decoded && newestReceivedSlot >= lastAnsweredSlot;
  }

  /** The times that its frames were sent. Under HARQ, each has one answer for each round. */
  int transmissions() {
    return schedule.adaptive() ? answers / schedule.rounds() : 1;
  }

  boolean befell(int index, int fate) {
    return (fates.get(index) & fate) != 0;
  }

  void mark(int index, int fate) {
    fates.set(index, fates.get(index) | fate);
  }

  /** Whether its slot at this index is the one before it, sent again. */
  boolean isRepeat(int index) {
    return schedule.adaptive() && index > 0 && befell(index - 1, UNHEARD);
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
    fates.clear();
    loopNanos.clear();
    sentLate = 0;
    idleSlots = 0;
    power = 0;
    answers = 0;
    ended = false;
    received = 0;
    echoPower = 0;
    forwardSnr = 0;
    feedbackSnr = 0;
    forwardRelocks = 0;
    feedbackRelocks = 0;
    reports = 0;
    damaged = false;
  }
}
