package backchannel.phy.schedule;

import java.util.BitSet;

/** The stage that a group has on its way, and the answers that it still awaits. */
final class StageInFlight {
  private final BitSet awaited = new BitSet();
  private long group;
  private int firstStep;
  private int answersInAll;

  void begin(long newGroup, int step, int answers) {
    answersInAll = (step == 0 ? 0 : answersInAll) + answers;
    group = newGroup;
    firstStep = step;
    awaited.set(0, answers);
  }

  int firstStep() {
    return firstStep;
  }

  /** Those of the group's stages so far, this one included. */
  int answers() {
    return answersInAll;
  }

  boolean awaits(long ofGroup, int step) {
    return ofGroup == group && step >= firstStep && awaited.get(step - firstStep);
  }

  /** Takes the answer to a step that it awaits. */
  Scheduler.Reply take(int step) {
    awaited.clear(step - firstStep);
    return awaited.isEmpty() ? Scheduler.Reply.COMPLETE : Scheduler.Reply.PARTIAL;
  }

  /** Stops awaiting an answer, and returns its step; or −1 if none is awaited. */
  int giveUpOne() {
    int part = awaited.nextSetBit(0);
    if (part < 0) {
      return -1;
    }
    awaited.clear(part);
    return firstStep + part;
  }
}
