package backchannel.receiver;

import backchannel.phy.schedule.GroupsSeen;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.schedule.SlotSequence;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Follows the headers of the adaptive schedule. A lost slot comes again, so a group takes every
 * step in order. A lost answer brings its slot again too, so a group keeps its answers, and stays
 * open until it has surely left the transmitter's window.
 */
final class AdaptiveFollower implements Follower {
  private final SlotSequence sequence;
  private final OpenGroups groups;
  private final GroupsSeen seen;
  private final NackWatch nacks;
  private final int lastTransmission;
  private long oldestOpen;

  AdaptiveFollower(Schedule schedule, OpenGroups groups, GroupSink decoder) {
    nacks =
        new NackWatch(
            schedule,
            group -> {
              if (!groups.open(group).awaitAccepted()) {
                decoder.abandon(group);
              }
            });
    lastTransmission = schedule.transmissions() - 1;
    this.groups = groups;
    sequence = schedule.sequence();
    seen = new GroupsSeen(schedule.groupsInFlight());
  }

  @Override
  public Arrival admit(SlotHeader header, float[] symbols) {
    if (header.idle()) {
      nacks.idle();
      Arrays.fill(symbols, 0);
      return Arrival.NOTHING_NEW;
    }
    seen.add(header.group());
    while (oldestOpen < seen.oldestInFlight()) {
      nacks.closed(groups.open(oldestOpen));
      groups.close(oldestOpen++);
    }
    OpenGroup group = groups.open(header.group());
    int part = sequence.part(header.step());
    int first = header.step() - part;
    if (first > group.firstStep() && (first == group.stepsEnded() || sequence.closes(first))) {
      group.beginStage(first);
      if (sequence.stage(first).first() == 0) {
        nacks.resumed(group);
      }
    }
    if (first > group.firstStep()) {
      return Arrival.OUT_OF_ORDER;
    }
    if (first < group.firstStep()) {
      // A misread header took the group past this stage. Any answer lets the transmitter go on.
      Arrays.fill(symbols, 0);
    } else if (group.has(part)) {
      System.arraycopy(group.savedAnswers[part], 0, symbols, 0, symbols.length);
    } else {
      boolean followsData = sequence.poll(header.step()) && !sequence.poll(first);
      return followsData && !group.has(0) ? Arrival.TOO_EARLY : Arrival.NEW;
    }
    nacks.repeat();
    return Arrival.NOTHING_NEW;
  }

  @Override
  public void decoded(OpenGroup group) {
    if (sequence.transmission(group.firstStep()) < lastTransmission) {
      nacks.mayBeNacked(group);
    }
  }

  @Override
  public @Nullable OpenGroup missing(SlotHeader header) {
    return null;
  }

  @Override
  public void answering(OpenGroup group, int step, float[] symbols) {
    System.arraycopy(symbols, 0, group.savedAnswers[sequence.part(step)], 0, symbols.length);
  }
}
