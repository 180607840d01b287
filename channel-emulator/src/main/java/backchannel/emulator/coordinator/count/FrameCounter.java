package backchannel.emulator.coordinator.count;

import backchannel.experiment.Experiment;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.design.AirInterface;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Journal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Joins the journals of the two ends, and counts them in frame order up to the exact frame at which
 * the experiment stops. So the counts do not depend on which end was heard first, or on how far the
 * stream ran on. It belongs to one thread.
 */
public final class FrameCounter implements Journal {
  private static final int MOST_OPEN_FRAMES = 1 << 22;

  /** A slot is late once the next is due, but a wake-up is always allowed this long. */
  private static final long LEAST_LATENESS_NANOS = 1_000_000;

  private final Schedule schedule;
  private final int groupFrames;
  private final long frameLimit;
  private final long frameErrorLimit;
  private final long latenessNanos;
  private final Counters total = new Counters();
  private final List<Reader> readers = new ArrayList<>();

  private GroupRecord[] open = new GroupRecord[0];
  private long nextGroup;
  private boolean done;

  /** Follows the counting. */
  abstract static class Reader {
    /** A group's slots are counted. Its frames follow. */
    void group(long index, GroupRecord group) {}

    /** A frame is counted. Returns whether it should be the last. */
    boolean frame(long frame, GroupRecord group, int place) {
      return false;
    }
  }

  public FrameCounter(AirInterface air, Experiment.Stop stop) {
    frameLimit = air.frameLimit();
    schedule = air.schedule();
    groupFrames = air.layout().frames();
    frameErrorLimit = Objects.requireNonNullElse(stop.frameErrors(), Long.MAX_VALUE);
    latenessNanos =
        schedule.realtime()
            ? Math.max(LEAST_LATENESS_NANOS, (long) schedule.slotNanos())
            : Long.MAX_VALUE;
    grow(schedule.groupsInFlight() + 1);
  }

  void add(Reader reader) {
    readers.add(reader);
  }

  /** Whether the last frame has been counted. */
  public boolean done() {
    return done;
  }

  public long groupsCounted() {
    return nextGroup;
  }

  public Tally tally() {
    return total.tally();
  }

  @Override
  public void sent(long slot, double power, boolean blind, long dueNanos, long sentNanos) {
    if (done) {
      return;
    }
    GroupRecord group = record(schedule.group(slot));
    int round = schedule.round(slot);
    if (round == 0) {
      group.dueNanos = dueNanos;
    } else if (blind) {
      group.missed |= 1L << (round - 1);
    }
    group.sent++;
    group.power += power;
    if (round == schedule.rounds() - 1) {
      group.lastSentNanos = sentNanos;
    }
    group.sentLate += sentNanos - dueNanos > latenessNanos ? 1 : 0;
    count();
  }

  @Override
  public void feedback(long slot, long loopNanos) {
    if (done) {
      return;
    }
    GroupRecord group = record(schedule.group(slot));
    int round = schedule.round(slot);
    group.loopNanos[round] = loopNanos;
    group.feedbackLost |= loopNanos == LOST ? 1L << round : 0;
    group.answered++;
    count();
  }

  @Override
  public void forwardLost(long slot) {
    if (!done) {
      record(schedule.group(slot)).forwardLost |= 1L << schedule.round(slot);
    }
  }

  @Override
  public void relocked(long slot, boolean forward) {
    if (!done) {
      GroupRecord group = record(schedule.group(slot));
      group.forwardRelocks += forward ? 1 : 0;
      group.feedbackRelocks += forward ? 0 : 1;
    }
  }

  @Override
  public void decoded(
      long frame, int bitErrors, double signal, double distortion, long fileBytes, long nanos) {
    if (done) {
      return;
    }
    GroupRecord group = record(frame / groupFrames);
    int place = (int) (frame % groupFrames);
    group.bitErrors[place] = bitErrors;
    group.signal[place] = signal;
    group.distortion[place] = distortion;
    group.fileBytes[place] = fileBytes;
    group.decodedNanos[place] = nanos;
    group.framesTold++;
    count();
  }

  @Override
  public void dropped(long frame) {
    decoded(frame, GroupRecord.DROPPED, 0, 0, 0, 0);
  }

  private GroupRecord record(long group) {
    long ahead = group - nextGroup;
    if (ahead < 0) {
      throw new IllegalArgumentException(
          "a journal entry for group " + group + ", which is closed");
    }
    if (ahead >= open.length) {
      if (ahead >= MOST_OPEN_FRAMES / groupFrames + schedule.spacing()) {
        throw new RunFailedException(
            "The receiver fell millions of frames behind the transmitter; lower stream.sample_rate.");
      }
      grow((int) ahead + 1);
    }
    return open[(int) (group % open.length)];
  }

  private void grow(int least) {
    GroupRecord[] grown = new GroupRecord[Math.max(least, 2 * open.length)];
    for (int i = 0; i < grown.length; i++) {
      long group = nextGroup + i;
      grown[(int) (group % grown.length)] =
          i < open.length
              ? open[(int) (group % open.length)]
              : new GroupRecord(schedule.rounds(), groupFrames);
    }
    open = grown;
  }

  // Indexed loops, because an iterator would be an allocation for each frame.
  private void count() {
    for (GroupRecord group = record(nextGroup);
        !done && group.complete();
        group = record(++nextGroup)) {
      total.addSlots(group);
      for (int i = 0; i < readers.size(); i++) {
        readers.get(i).group(nextGroup, group);
      }
      for (int place = 0; place < groupFrames && !done; place++) {
        long frame = nextGroup * groupFrames + place;
        total.addFrame(group, place);
        done = frame + 1 >= frameLimit || total.frameErrors() >= frameErrorLimit;
        for (int i = 0; i < readers.size(); i++) {
          done |= readers.get(i).frame(frame, group, place);
        }
      }
      group.clear();
    }
  }
}
