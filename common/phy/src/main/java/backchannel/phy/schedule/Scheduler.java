package backchannel.phy.schedule;

/** Decides for the transmitter what each slot holds. No code has a say in it. */
public interface Scheduler {
  /** The group that may begin in this slot, or {@link SlotHeader#IDLE}. */
  long upcomingGroup(long slot);

  /**
   * Fills the header of the next slot, which leaves that long after the stream began.
   *
   * @return whether the slot repeats one that went unanswered
   */
  boolean choose(long slot, long nanos, SlotHeader header);

  /**
   * Learns that an answer came back in that slot.
   *
   * @param group the one that was waiting for it, or else {@link SlotHeader#IDLE}
   * @param part of that group's stage, which it answers
   * @param last whether that group has nothing more to send
   */
  default void answered(long slot, long group, int part, boolean last) {}
}
