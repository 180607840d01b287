package backchannel.emulator.coordinator.count;

import backchannel.phy.slot.FrameReport;
import java.util.Arrays;

/** What the two ends have told of one group so far. Sets of rounds are bit masks. */
final class GroupRecord {

  private final int rounds;
  final long[] loopNanos;
  final FrameReport[] frames;

  int sent;
  int sentLate;
  int answered;
  int framesTold;
  double power;
  int received;
  double echoPower;

  /** Sums of 1/N0 as the pilots show it, over the slots and the echoes that arrived. */
  double forwardSnr;

  double feedbackSnr;
  long dueNanos;
  long lastSentNanos;

  /** The rounds whose feedback the next round lacked. What was not lost was late. */
  long unheard;

  long feedbackLost;
  long forwardLost;

  /** The rounds whose echo ends in the block of a slot that was lost on its way out. */
  long echoCut;

  int forwardRelocks;
  int feedbackRelocks;

  GroupRecord(int rounds, int frames) {
    this.rounds = rounds;
    loopNanos = new long[rounds - 1];
    this.frames = new FrameReport[frames];
    Arrays.setAll(this.frames, place -> new FrameReport());
  }

  boolean complete() {
    return sent >= rounds && answered >= rounds - 1 && framesTold >= frames.length;
  }

  boolean disturbed() {
    return (unheard | feedbackLost | forwardLost) != 0;
  }

  void clear() {
    sent = 0;
    sentLate = 0;
    answered = 0;
    framesTold = 0;
    power = 0;
    received = 0;
    echoPower = 0;
    forwardSnr = 0;
    feedbackSnr = 0;
    echoCut = 0;
    unheard = 0;
    feedbackLost = 0;
    forwardLost = 0;
    forwardRelocks = 0;
    feedbackRelocks = 0;
  }
}
