package backchannel.receiver;

import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotHeader;
import org.jspecify.annotations.Nullable;

/**
 * The receiver's side of a schedule, as the scheduler is the transmitter's. It alone knows which
 * slots are new, and when a group closes.
 */
interface Follower {
  /** What a slot that has arrived is to the receiver. */
  enum Arrival {
    /** It is a step that its group lacks, and can take now. */
    NEW,
    /** It is idle or a repeat. Its symbols have been turned into its answer. */
    NOTHING_NEW,
    /** It polls for the answer to a slot that was lost, and so gets none. */
    TOO_EARLY,
    /** The inner code cannot take it in this order, so it is as good as lost. */
    OUT_OF_ORDER
  }

  static Follower of(Schedule schedule, OpenGroups groups, GroupSink decoder) {
    return schedule.adaptive()
        ? new AdaptiveFollower(schedule, groups, decoder)
        : new FixedFollower(schedule, groups);
  }

  Arrival admit(SlotHeader header, float[] symbols);

  /** The group that must go on without a lost slot, or null if none must. */
  @Nullable OpenGroup missing(SlotHeader header);

  /** Sees the answer to a new step, just before it leaves. */
  default void answering(OpenGroup group, int step, float[] symbols) {}

  /** Learns that a transmission of a group has gone to be decoded. */
  default void decoded(OpenGroup group) {}
}
