package backchannel.phy.schedule;

/**
 * The transmitter's side of a schedule. It alone knows what each slot holds and which answers are
 * awaited, lost or late, and it tells the journal of those. No code has a say in it.
 */
public interface Scheduler {
  /** How its failure begins. The coordinator, which may know the cause, looks for this. */
  String NO_ANSWER = "No answer has come back";

  /** What an answer is worth to its group. */
  enum Reply {
    /** Nothing asked for it, or another copy came first. */
    UNWANTED,
    /** The group has gone on without it. */
    LATE,
    /** Its stage awaits more. */
    PARTIAL,
    /** It is the last that its stage awaited. */
    COMPLETE
  }

  /** The group that may begin in this slot, or {@link SlotHeader#IDLE}. */
  long upcomingGroup(long slot);

  /**
   * Fills the header of the next slot, which leaves that long after the stream began.
   *
   * @param groupsReady the groups so far that have something to send
   * @return whether the slot repeats an earlier one
   */
  boolean choose(long slot, long nanos, long groupsReady, SlotHeader header);

  /**
   * In place of {@link #choose}: leaves the slot idle, if the schedule can afford that.
   *
   * @return whether it did
   */
  default boolean pass(long slot, long nanos, SlotHeader header) {
    return false;
  }

  /** Whether the lead-in is over and nothing is in flight, so that no slot needs to follow. */
  default boolean drained() {
    return false;
  }

  /** Tells the journal of the idle slots that it has not told yet, as part of that group. */
  default void tellIdle(long group) {}

  /** Judges the answer that came back in that slot. */
  Reply answered(long slot, SlotHeader header);

  /**
   * Follows a {@link Reply#COMPLETE} answer, with what the {@link StopRule} makes of it. A
   * timetable has no use for that.
   */
  default void proceed(long slot, int nextStep) {}

  /** Notes an answer that is known to be lost. It steers nothing, since a radio does not tell. */
  void lost(long slot, SlotHeader header);
}
