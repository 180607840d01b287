package backchannel.phy.header;

import backchannel.experiment.LinkDirection;
import backchannel.phy.schedule.GroupsSeen;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.schedule.Timetable;
import backchannel.phy.schedule.Turns;
import backchannel.phy.slot.HeaderLog;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Follows what the slots of one direction hold, by the timetable or by their packed headers. */
public final class HeaderTracker {
  private final HeaderFormat format;

  private final @Nullable Timetable timetable;
  private final GroupsSeen seen;
  private final SlotHeader header = new SlotHeader();

  HeaderTracker(HeaderFormat format) {
    this.format = format;
    timetable = format.schedule().adaptive() ? null : new Timetable(format.schedule());
    seen = new GroupsSeen(format.schedule().groupsInFlight());
  }

  /**
   * Gives the group of each slot of a direction, by its log. That is {@link SlotHeader#IDLE} too if
   * it is not known, or the slot is shared.
   */
  public static LongUnaryOperator groups(
      HeaderFormat format, LinkDirection direction, HeaderLog log) {
    HeaderTracker tracker = new HeaderTracker(format);
    Turns turns = format.schedule().turns();
    return slot -> {
      long forward = direction == LinkDirection.FORWARD ? slot : turns.answered(slot);
      return forward >= 0 && tracker.read(forward, log.get(slot))
          ? tracker.header.group()
          : SlotHeader.IDLE;
    };
  }

  /** Sets {@link #header}, and tells whether it is known. */
  boolean read(long slot, int packed) {
    if (timetable != null) {
      timetable.look(slot, header);
      return true;
    }
    boolean known = format.unpack(packed, seen.oldestInFlight(), header);
    if (!header.idle()) {
      seen.add(header.group());
    }
    return known;
  }

  SlotHeader header() {
    return header;
  }
}
