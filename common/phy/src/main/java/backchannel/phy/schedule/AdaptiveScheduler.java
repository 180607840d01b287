package backchannel.phy.schedule;

import static backchannel.phy.schedule.SlotHeader.IDLE;

import backchannel.experiment.failure.RunFailedException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;

/**
 * The adaptive schedule. Each group has one slot on its way at a time, and a slot holds the first
 * there is of: a repeat of a slot that went unanswered; the next round of the oldest group whose
 * answer is back; a new group, if the window allows; or nothing.
 *
 * <p>An answer counts only from {@link Schedule#leastSpacing} slots after its own. That keeps to
 * physics, and makes the virtual clock's choices the same however early the answers come.
 */
final class AdaptiveScheduler implements Scheduler {
  /** The wait for an answer doubles with each time-out, up to so many times. */
  private static final int MOST_DOUBLINGS = 4;

  /** The window is searched for time-outs at most so often in one wait, however wide it is. */
  private static final int MOST_SCANS = 32;

  private static final long NEVER = Long.MAX_VALUE;

  private static final class Group {
    int step;
    int timeouts;
    boolean awaited;
    boolean ended;
    long sentSlot;
    long sentNanos;
  }

  private static final class Answer {
    long slot;
    long group;
    boolean last;
  }

  private final Schedule schedule;
  private final long timeoutNanos;
  private final Group[] window;

  // Sets of places in the window.
  private final BitSet unanswered;
  private final BitSet answered;

  /** A ring of the answers that have come, but do not count yet. */
  private final Answer[] early;

  private long answersCome;
  private long answersTaken;
  private long lastAnswerSlot = -1;
  private long oldestGroup;
  private long nextGroup;
  private long nextSlot;
  private long nowNanos;
  private long progressNanos;

  /** No time-out falls sooner than this after {@link #checkedNanos}. */
  private long untilTimeoutNanos;

  private long checkedNanos;

  AdaptiveScheduler(Schedule schedule) {
    this.schedule = schedule;
    timeoutNanos = schedule.dueNanos(schedule.spacing() + 1L);
    window = new Group[schedule.groupsInFlight()];
    Arrays.setAll(window, place -> new Group());
    unanswered = new BitSet(window.length);
    answered = new BitSet(window.length);
    early = new Answer[schedule.leastSpacing() + 1];
    Arrays.setAll(early, place -> new Answer());
  }

  @Override
  public long upcomingGroup(long slot) {
    return nextGroup < schedule.groups() ? nextGroup : IDLE;
  }

  @Override
  public boolean choose(long slot, long nanos, SlotHeader header) {
    nowNanos = nanos;
    takeAnswers();
    requireAnswers();
    timeOut();
    nextSlot = slot + 1;

    long group = takeOldest(unanswered);
    boolean repeat = group != IDLE;
    if (group == IDLE) {
      group = takeOldest(answered);
    }
    if (group == IDLE && slot >= schedule.leadIn()) {
      group = begin();
    }
    if (group == IDLE) {
      header.setIdle();
      return false;
    }
    Group state = window[place(group)];
    state.awaited = true;
    state.sentSlot = slot;
    state.sentNanos = nanos;
    header.set(group, state.step / schedule.rounds(), state.step % schedule.rounds());
    return repeat;
  }

  private long takeOldest(BitSet places) {
    int first = place(oldestGroup);
    int place = places.nextSetBit(first);
    place = place < 0 ? places.nextSetBit(0) : place;
    if (place < 0) {
      return IDLE;
    }
    places.clear(place);
    return oldestGroup + Math.floorMod(place - first, window.length);
  }

  private long begin() {
    if (nextGroup == schedule.groups() || nextGroup == oldestGroup + window.length) {
      return IDLE;
    }
    Group state = window[place(nextGroup)];
    state.step = 0;
    state.timeouts = 0;
    state.ended = false;
    return nextGroup++;
  }

  @Override
  public void answered(long slot, long group, boolean last) {
    takeAnswers();
    Answer answer = early[(int) (answersCome++ % early.length)];
    answer.slot = slot;
    answer.group = group;
    answer.last = last;
  }

  private void takeAnswers() {
    for (; answersTaken < answersCome; answersTaken++) {
      Answer answer = early[(int) (answersTaken % early.length)];
      if (answer.slot + schedule.leastSpacing() > nextSlot) {
        return;
      }
      if (answer.group != IDLE) {
        advance(answer.group, answer.last);
      }
      if (answer.slot > lastAnswerSlot + 1) {
        overtake(answer.slot);
      }
      lastAnswerSlot = answer.slot;
    }
  }

  private void advance(long group, boolean last) {
    Group state = window[place(group)];
    state.step++;
    state.timeouts = 0;
    state.awaited = false;
    state.ended = last;
    unanswered.clear(place(group));
    answered.set(place(group), !last);
    while (oldestGroup < nextGroup && window[place(oldestGroup)].ended) {
      oldestGroup++;
    }
    progressNanos = nowNanos;
  }

  /** Answers come in order, so one that skips a slot shows that slot, or its answer, to be lost. */
  private void overtake(long answerSlot) {
    for (int place = 0; place < window.length; place++) {
      if (window[place].awaited && window[place].sentSlot < answerSlot) {
        giveUpOn(place);
      }
    }
  }

  /** When the newest slots are all lost, no answer comes to show it. */
  private void timeOut() {
    if (nowNanos - checkedNanos < Math.max(untilTimeoutNanos, timeoutNanos / MOST_SCANS)) {
      return;
    }
    checkedNanos = nowNanos;
    untilTimeoutNanos = timeoutNanos;
    for (int place = 0; place < window.length; place++) {
      Group state = window[place];
      long leftNanos =
          state.awaited ? (timeoutNanos << state.timeouts) - (nowNanos - state.sentNanos) : NEVER;
      if (leftNanos <= 0) {
        state.timeouts = Math.min(MOST_DOUBLINGS, state.timeouts + 1);
        giveUpOn(place);
      } else {
        untilTimeoutNanos = Math.min(untilTimeoutNanos, leftNanos);
      }
    }
  }

  private void giveUpOn(int place) {
    window[place].awaited = false;
    unanswered.set(place);
  }

  private void requireAnswers() {
    if (oldestGroup == nextGroup) {
      progressNanos = nowNanos;
    } else if (nowNanos - progressNanos > schedule.patienceNanos()) {
      throw new RunFailedException(
          String.format(
              Locale.ROOT,
              "No answer has come back in %.3g s of the stream, though the slots were sent again and again: one direction loses them all, or is too noisy for the pilots and the header.",
              (nowNanos - progressNanos) / 1e9));
    }
  }

  private int place(long group) {
    return (int) (group % window.length);
  }
}
