package backchannel.phy.schedule;

import static backchannel.phy.schedule.SlotHeader.IDLE;

import backchannel.experiment.failure.RunFailedException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;

/**
 * The adaptive schedule. Each group has one stage on its way at a time, and a slot holds the first
 * there is of: a repeat of a slot that went unanswered; the next slot of the oldest group whose
 * earlier stages are answered; a new group, if the window allows; or nothing.
 *
 * <p>An answer counts only from {@link Schedule#leastSpacing} slots after its own. That keeps to
 * physics, and makes the virtual clock's choices the same however early the answers come.
 */
final class AdaptiveScheduler implements Scheduler {
  /** The wait for an answer doubles with each time-out, up to so many times. */
  private static final int MOST_DOUBLINGS = 4;

  /** The window is searched for time-outs at most so often in one wait, however wide it is. */
  private static final int MOST_SCANS = 32;

  /**
   * Groups begin at most so many times faster than they can end. A stall would otherwise fill the
   * window with groups of many rounds, each of which then waits for all those before it.
   */
  private static final int MOST_HASTE = 4;

  private static final long NEVER = Long.MAX_VALUE;

  private static final class Group {
    /** The first of its stage. */
    int step;

    int partsUnanswered;
    boolean ended;
  }

  /** A slot of a group's stage. */
  private static final class Part {
    int timeouts;
    boolean awaited;
    long sentSlot;
    long sentNanos;
  }

  private static final class Answer {
    long slot;
    long group;
    int part;
    boolean last;
  }

  private final Schedule schedule;
  private final long timeoutNanos;
  private final Group[] window;

  /** So many cells for each place in the window, one after another. */
  private final int mostParts;

  private final Part[] cells;

  // Sets of cells.
  private final BitSet unanswered;
  private final BitSet unsent;

  /** A ring of the answers that have come, but do not count yet. */
  private final Answer[] early;

  private long answersCome;
  private long answersTaken;
  private long lastAnswerSlot = -1;
  private long oldestGroup;
  private long nextGroup;
  private long nextSlot;
  private long nextBeginSlot;
  private long nowNanos;
  private long progressNanos;

  /** No time-out falls sooner than this after {@link #checkedNanos}. */
  private long untilTimeoutNanos;

  private long checkedNanos;

  AdaptiveScheduler(Schedule schedule) {
    this.schedule = schedule;
    nextBeginSlot = schedule.leadIn();
    timeoutNanos = schedule.dueNanos(schedule.spacing() + 1L);
    window = new Group[schedule.groupsInFlight()];
    Arrays.setAll(window, place -> new Group());
    mostParts = schedule.sequence().mostParts();
    cells = new Part[window.length * mostParts];
    Arrays.setAll(cells, cell -> new Part());
    unanswered = new BitSet(cells.length);
    unsent = new BitSet(cells.length);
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

    boolean repeat = !unanswered.isEmpty();
    if (!repeat && unsent.isEmpty() && slot >= nextBeginSlot) {
      beginGroup(slot);
    }
    int cell = takeOldest(repeat ? unanswered : unsent);
    if (cell < 0) {
      header.setIdle();
      return false;
    }
    cells[cell].awaited = true;
    cells[cell].sentSlot = slot;
    cells[cell].sentNanos = nanos;
    int place = cell / mostParts;
    header.set(
        oldestGroup + Math.floorMod(place - place(oldestGroup), window.length),
        window[place].step + cell % mostParts);
    return repeat;
  }

  /** The first cell of the set's oldest group, or −1 if it is empty. */
  private int takeOldest(BitSet set) {
    int cell = set.nextSetBit(place(oldestGroup) * mostParts);
    cell = cell < 0 ? set.nextSetBit(0) : cell;
    if (cell >= 0) {
      set.clear(cell);
    }
    return cell;
  }

  private void beginGroup(long slot) {
    if (nextGroup < schedule.groups() && nextGroup < oldestGroup + window.length) {
      beginStage(place(nextGroup++), 0);
      nextBeginSlot = slot + schedule.sequence().slots() / MOST_HASTE;
    }
  }

  private void beginStage(int place, int step) {
    Group state = window[place];
    state.step = step;
    state.partsUnanswered = schedule.sequence().stage(step).parts();
    state.ended = false;
    unsent.set(place * mostParts, place * mostParts + state.partsUnanswered);
  }

  @Override
  public void answered(long slot, long group, int part, boolean last) {
    takeAnswers();
    Answer answer = early[(int) (answersCome++ % early.length)];
    answer.part = part;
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
        advance(place(answer.group), answer.part, answer.last);
      }
      if (answer.slot > lastAnswerSlot + 1) {
        overtake(answer.slot);
      }
      lastAnswerSlot = answer.slot;
    }
  }

  private void advance(int place, int part, boolean last) {
    int cell = place * mostParts + part;
    cells[cell].timeouts = 0;
    cells[cell].awaited = false;
    unanswered.clear(cell);
    Group state = window[place];
    state.ended = last;
    if (--state.partsUnanswered == 0 && !last) {
      beginStage(place, state.step + schedule.sequence().stage(state.step).parts());
    }
    while (oldestGroup < nextGroup && window[place(oldestGroup)].ended) {
      oldestGroup++;
    }
    progressNanos = nowNanos;
  }

  /** Answers come in order, so one that skips a slot shows that slot, or its answer, to be lost. */
  private void overtake(long answerSlot) {
    for (int cell = 0; cell < cells.length; cell++) {
      if (cells[cell].awaited && cells[cell].sentSlot < answerSlot) {
        giveUpOn(cell);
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
    for (int cell = 0; cell < cells.length; cell++) {
      Part state = cells[cell];
      long leftNanos =
          state.awaited ? (timeoutNanos << state.timeouts) - (nowNanos - state.sentNanos) : NEVER;
      if (leftNanos <= 0) {
        state.timeouts = Math.min(MOST_DOUBLINGS, state.timeouts + 1);
        giveUpOn(cell);
      } else {
        untilTimeoutNanos = Math.min(untilTimeoutNanos, leftNanos);
      }
    }
  }

  private void giveUpOn(int cell) {
    cells[cell].awaited = false;
    unanswered.set(cell);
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
