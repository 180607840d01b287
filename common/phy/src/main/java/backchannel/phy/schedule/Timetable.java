package backchannel.phy.schedule;

import java.math.BigInteger;

/**
 * The fixed schedule, which needs no header and heeds no answer.
 *
 * <p>Feedback takes many slots to return, so groups are interleaved. After the lead-in, round k of
 * group g goes in slot g·N + k·D, for N rounds and a spacing D that is coprime to N. Every slot is
 * then used once, and a group ends every N slots.
 */
public final class Timetable implements Scheduler {
  private final Schedule schedule;
  private final int spacingInverse;

  public Timetable(Schedule schedule) {
    this.schedule = schedule;
    spacingInverse =
        BigInteger.valueOf(schedule.spacing())
            .modInverse(BigInteger.valueOf(schedule.rounds()))
            .intValue();
  }

  public int round(long slot) {
    return Math.floorMod(slot - schedule.leadIn(), schedule.rounds())
        * spacingInverse
        % schedule.rounds();
  }

  /** The group in this slot, or {@link SlotHeader#IDLE}. */
  public long group(long slot) {
    long group = (slot - slot(0, round(slot))) / schedule.rounds();
    return group >= 0 && group < schedule.groups() ? group : SlotHeader.IDLE;
  }

  public long slot(long group, int round) {
    return schedule.leadIn() + group * schedule.rounds() + (long) round * schedule.spacing();
  }

  /** Fills the header with what the slot holds. */
  public SlotHeader look(long slot, SlotHeader header) {
    return header.set(group(slot), 0, round(slot));
  }

  @Override
  public long upcomingGroup(long slot) {
    return group(slot);
  }

  @Override
  public boolean choose(long slot, long nanos, SlotHeader header) {
    look(slot, header);
    return false;
  }
}
