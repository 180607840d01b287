package backchannel.phy.schedule;

import backchannel.phy.slot.Journal;
import backchannel.phy.slot.Turn;

/**
 * The numbers by which rounds are put in slots. A group is the frames that share a slot, and takes
 * the slots of the sequence for each transmission.
 *
 * @param turns when each direction is on the air. All slots here are counted in air time
 * @param spacing the slots that a round's feedback is allowed, with {@code stream.margin}
 * @param leastSpacing the fewest slots from one stage of a group to its next
 * @param groupsInFlight the most groups that have begun and not ended; if adaptive, the window
 * @param leadIn the idle slots before the first group
 * @param realtime whether slots are due on the wall clock, or leave as soon as they can
 */
public record Schedule(
    boolean adaptive,
    SlotSequence sequence,
    int transmissions,
    Turns turns,
    int spacing,
    int leastSpacing,
    int groupsInFlight,
    int leadIn,
    long groups,
    double slotNanos,
    boolean realtime) {
  /** The adaptive schedule gives up after so many spacings with no answer. */
  private static final int PATIENT_SPACINGS = 512;

  /** On the wall clock, which someone is watching, it gives up after this long, or so many. */
  private static final long REALTIME_PATIENCE_NANOS = 12_000_000_000L;

  private static final int REALTIME_PATIENT_SPACINGS = 32;

  /** A {@link Timetable}, with the least spacing from the given one up that makes one. */
  public static Schedule fixed(
      SlotSequence sequence,
      Turns turns,
      int spacing,
      int leadIn,
      long groups,
      double slotNanos,
      boolean realtime) {
    int apart = (int) turns.forward().count(spacing);
    while (!Timetable.exists(sequence, turns, apart)) {
      apart++;
    }
    int inFlight = (int) (Timetable.lastOffset(sequence, apart) / sequence.slots()) + 1;
    int air = (int) turns.forward().slot(apart);
    return new Schedule(
        false, sequence, 1, turns, air, air, inFlight, leadIn, groups, slotNanos, realtime);
  }

  public int rounds() {
    return sequence.rounds();
  }

  /** The time from one group to the next on a full link, if each is sent once. */
  public double groupNanos() {
    return sequence.slots() * slotNanos / turns.forward().share();
  }

  /** The same, if each stops as early as it can. */
  public double leastGroupNanos() {
    return sequence.leastSlots() * slotNanos / turns.forward().share();
  }

  /** When a slot is due, from the start of the stream. */
  public long dueNanos(long slot) {
    return (long) (slot * slotNanos);
  }

  /** The slots from a frame's first to its last, if it is sent once and nothing holds it up. */
  public long leastFrameSlots() {
    Turn turn = turns.forward();
    long stageSlots = Math.max(leastSpacing, turn.cycle() - turn.slots() + 1);
    return adaptive
        ? (sequence.stages() - 1L) * (stageSlots - 1) + sequence.slots()
        : turn.slot(Timetable.lastOffset(sequence, (int) turn.count(spacing))) + 1;
  }

  /** How long the link may go with no answer. A timetable needs none. */
  public long patienceNanos() {
    if (!adaptive) {
      return 0;
    }
    return realtime
        ? Math.max(REALTIME_PATIENCE_NANOS, dueNanos((long) REALTIME_PATIENT_SPACINGS * spacing))
        : dueNanos((long) PATIENT_SPACINGS * spacing);
  }

  /**
   * The idle slots in a row that tell a receiver that its NACK was taken for an ACK; 0 with no
   * HARQ. Probes double their wait, so this outlasts the fourth, and a stall or a fade that long.
   */
  public long nackPatienceSlots() {
    return transmissions > 1 ? 16L * spacing : 0;
  }

  /** The groups that are on their way at once, if none is held up or sent again. */
  public int usualGroups() {
    return adaptive ? groupsInFlight / (transmissions + 1) : groupsInFlight;
  }

  /** Whether an answer that is held up holds the transmitter back. */
  public boolean waitsForAnswers() {
    return adaptive || !realtime;
  }

  /** Whether a slot can be sent twice, so that the transmitter must keep what it held. */
  public boolean repeatsSlots() {
    return adaptive;
  }

  public Scheduler newScheduler(Journal journal) {
    return adaptive ? new AdaptiveScheduler(this, journal) : new FixedScheduler(this, journal);
  }
}
