package backchannel.phy.schedule;

import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Count;
import backchannel.phy.schedule.Scheduler.Reply;
import backchannel.phy.schedule.SentSlots.Sent;
import backchannel.phy.slot.Journal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Objects;

/**
 * The adaptive schedule. Each group has one stage on its way at a time. A slot is filled by this
 * order of priority: a slot that was lost; a probe; the next slot of the oldest group whose earlier
 * stages are answered; a new group, if the window allows; nothing.
 *
 * <p>Answers come in order, so a slot is lost once a later one's answer has come. A time-out
 * declares nothing lost: it repeats the oldest awaited slot as a probe.
 *
 * <p>An answer is taken at once, but steers the schedule only from {@link Schedule#leastSpacing}
 * slots after its own. That keeps to physics, and makes the virtual clock's choices the same
 * however early the answers come.
 *
 * <p>In half duplex a slot outside the turn is silent, and a slot whose answer the code takes goes
 * only where the {@link Turns} have room for that. Such places are kept for it, while the other
 * slots have enough of their own.
 */
final class AdaptiveScheduler implements Scheduler {
  /** The cells that a slot can hold, by the answers that they need. */
  private enum Fit {
    ANY,
    WHOLE,
    SHORT
  }

  /**
   * Groups begin at most so many times faster than they can end. A stall would otherwise fill the
   * window with groups of many rounds, each of which then waits for all those before it.
   */
  private static final int MAX_SPEED_UP = 4;

  private final Schedule schedule;
  private final SlotSequence sequence;
  private final Journal journal;
  private final ProbeTimer timer;
  private final SentSlots sent;
  private final StageInFlight[] window;

  /** The places in the window whose groups have ended. */
  private final BitSet ended = new BitSet();

  /** A cell is a part of a stage. There are so many for each place in the window, in order. */
  private final int maxParts;

  private final BitSet lostCells;
  private final BitSet unsentCells;

  /** Those whose answers the code takes. */
  private final BitSet feedbackCells;

  private final Turns turns;
  private final boolean hasShortPlaces;

  /** The unsent cells that a short answer will do for. */
  private int unsentShort;

  /** The fewest of them that any short place of this turn has left waiting: a standing queue. */
  private int standing;

  /** The slot in which each cell was last sent. */
  private final long[] latestSlots;

  /** The answered slots that do not steer yet, each at its number modulo the length. */
  private final long[] earlyAnswers;

  private long newestAnswer = -1;
  private long newestSettled = -1;
  private long oldestGroup;
  private long nextGroup;
  private long nextSlot;
  private long nextBeginSlot;

  /** The slots of a transmission, or the fewer that the latest group to end took. */
  private int groupSlots;

  private long progressNanos;
  private long idleSlots;
  private long starvedSlots;
  private boolean starved;

  AdaptiveScheduler(Schedule schedule, Journal journal) {
    this.schedule = schedule;
    this.journal = journal;
    sequence = schedule.sequence();
    groupSlots = sequence.slots();
    timer = new ProbeTimer(schedule);
    nextBeginSlot = schedule.leadIn();
    window = new StageInFlight[schedule.groupsInFlight()];
    Arrays.setAll(window, place -> new StageInFlight());
    maxParts = sequence.maxParts();
    latestSlots = new long[window.length * maxParts];
    lostCells = new BitSet(latestSlots.length);
    unsentCells = new BitSet(latestSlots.length);
    feedbackCells = new BitSet(latestSlots.length);
    turns = schedule.turns();
    hasShortPlaces = turns.share(0) != Turns.NONE;
    sent = new SentSlots(latestSlots.length);
    earlyAnswers = new long[schedule.leastSpacing() + 1];
    Arrays.fill(earlyAnswers, -1);
  }

  @Override
  public long upcomingGroup(long slot) {
    return nextGroup < schedule.groups() ? nextGroup : SlotHeader.IDLE;
  }

  @Override
  public boolean choose(long slot, long nanos, long groupsReady, SlotHeader header) {
    begin(slot, nanos);
    starved = nextGroup == groupsReady && nextGroup < schedule.groups();
    if (!turns.forward().onAir(slot)) {
      leaveIdle(slot, header);
      return false;
    }
    Fit room = turns.hasWholeAnswer(slot) ? Fit.ANY : Fit.SHORT;
    int cell = lostCells.isEmpty() ? probe(nanos, room) : takeOldest(lostCells, room);
    boolean repeat = cell >= 0;
    if (!repeat) {
      cell = takeUnsent(slot, groupsReady, room);
    }
    if (room == Fit.SHORT) {
      standing = turns.forward().place(slot) == 0 ? unsentShort : Math.min(standing, unsentShort);
    }
    if (cell < 0) {
      leaveIdle(slot, header);
      return false;
    }
    int place = cell / maxParts;
    header.set(
        oldestGroup + Math.floorMod(place - place(oldestGroup), window.length),
        window[place].firstStep() + cell % maxParts);
    latestSlots[cell] = slot;
    sent.add(slot, nanos, header);
    tellIdle(header.group());
    return repeat;
  }

  @Override
  public boolean drained() {
    return nextSlot >= schedule.leadIn() && oldestGroup == nextGroup && sent.size() == 0;
  }

  @Override
  public void tellIdle(long group) {
    if (idleSlots > 0) {
      journal.count(group, Count.IDLE, idleSlots);
    }
    if (starvedSlots > 0) {
      journal.count(group, Count.STARVED, starvedSlots);
    }
    idleSlots = 0;
    starvedSlots = 0;
  }

  @Override
  public boolean pass(long slot, long nanos, SlotHeader header) {
    begin(slot, nanos);
    leaveIdle(slot, header);
    return true;
  }

  private void begin(long slot, long nanos) {
    nextSlot = slot + 1;
    settle(slot - schedule.leastSpacing(), nanos);
    requireAnswers(nanos);
  }

  private void leaveIdle(long slot, SlotHeader header) {
    if (slot >= schedule.leadIn() && turns.forward().onAir(slot)) {
      idleSlots++;
      starvedSlots += starved ? 1 : 0;
    }
    header.setIdle();
  }

  /** An answer goes by its slot's number, since a repeat has the header of its original. */
  @Override
  public Reply answered(long slot, SlotHeader header) {
    if (slot >= nextSlot) {
      // A medium whose clock runs fast can return more than it was given.
      return Reply.UNWANTED;
    }
    if (slot + schedule.leastSpacing() <= nextSlot) {
      newestAnswer = Math.max(newestAnswer, slot);
    } else {
      earlyAnswers[Math.floorMod(slot, earlyAnswers.length)] = slot;
    }
    Sent asked = sent.find(slot);
    // With another header, one of the ends misread it, and the answer is to something else.
    if (asked == null
        || asked.group != header.group()
        || asked.step != header.step()
        || !isAwaited(asked)) {
      return Reply.UNWANTED;
    }
    asked.reply = window[place(asked.group)].take(asked.step);
    return asked.reply;
  }

  @Override
  public void proceed(long slot, int nextStep) {
    Sent completed = Objects.requireNonNull(sent.find(slot));
    completed.nextStep = nextStep;
    if (nextStep == StopRule.ENDED) {
      journal.ended(
          completed.group,
          sequence.nextStage(completed.step),
          window[place(completed.group)].answers());
    }
  }

  @Override
  public void lost(long slot, SlotHeader header) {
    journal.feedback(slot, Journal.NO_GROUP, Journal.LOST, Double.NaN);
  }

  /** Acts on the fate of every slot up to the newest answered one, but not beyond the horizon. */
  private void settle(long horizon, long nanos) {
    if (earlyAnswers[Math.floorMod(horizon, earlyAnswers.length)] == horizon) {
      newestAnswer = Math.max(newestAnswer, horizon);
    }
    if (newestAnswer > newestSettled) {
      newestSettled = newestAnswer;
      timer.answered(nanos);
    }
    for (; sent.size() > 0 && sent.get(0).slot <= newestAnswer; sent.removeOldest()) {
      Sent oldest = sent.get(0);
      if (oldest.reply != Reply.UNWANTED) {
        timer.measured(nanos - oldest.nanos);
        progressNanos = nanos;
      } else if (isAwaited(oldest) && latestSlots[cell(oldest)] == oldest.slot) {
        lostCells.set(cell(oldest));
      }
      if (oldest.reply == Reply.COMPLETE) {
        advance(oldest);
      }
    }
  }

  private void advance(Sent completed) {
    if (completed.nextStep == StopRule.ENDED) {
      groupSlots = Math.min(sequence.slots(), window[place(completed.group)].answers());
      ended.set(place(completed.group));
    } else {
      beginStage(completed.group, completed.nextStep);
    }
    while (ended.get(place(oldestGroup))) {
      ended.clear(place(oldestGroup++));
    }
  }

  /** The cell to repeat as a probe, or −1 if none is due. */
  private int probe(long nanos, Fit room) {
    for (int i = 0; i < sent.size() && timer.expired(sent.get(i).nanos, nanos); i++) {
      if (isAwaited(sent.get(i)) && fits(cell(sent.get(i)), room)) {
        timer.probed(nanos);
        return cell(sent.get(i));
      }
    }
    return -1;
  }

  /** The next cell of a group in flight or of a new one, or −1 if there is none. */
  private int takeUnsent(long slot, long groupsReady, Fit room) {
    boolean spare = room == Fit.ANY && hasShortPlaces && standing == 0;
    int cell = takeOldest(unsentCells, spare ? Fit.WHOLE : room);
    if (cell < 0
        && (room == Fit.ANY || !sequence.needsFeedback(0))
        && slot >= nextBeginSlot
        && nextGroup < Math.min(groupsReady, oldestGroup + window.length)) {
      beginStage(nextGroup++, 0);
      nextBeginSlot = slot + groupSlots / MAX_SPEED_UP;
      cell = spare ? takeOldest(unsentCells, Fit.WHOLE) : -1;
    }
    cell = cell < 0 ? takeOldest(unsentCells, room) : cell;
    if (cell >= 0 && !feedbackCells.get(cell)) {
      unsentShort--;
      standing = room == Fit.ANY ? Math.max(0, standing - 1) : standing;
    }
    return cell;
  }

  private void beginStage(long group, int step) {
    int place = place(group);
    int parts = sequence.stage(step).parts();
    window[place].begin(group, step, parts);
    unsentCells.set(place * maxParts, place * maxParts + parts);
    feedbackCells.set(place * maxParts, place * maxParts + parts, sequence.needsFeedback(step));
    unsentShort += sequence.needsFeedback(step) ? 0 : parts;
  }

  /** The first cell that fits of the set's oldest group with any, or −1. */
  private int takeOldest(BitSet cells, Fit room) {
    int cell = next(cells, place(oldestGroup) * maxParts, room);
    cell = cell < 0 ? next(cells, 0, room) : cell;
    if (cell >= 0) {
      cells.clear(cell);
    }
    return cell;
  }

  private int next(BitSet cells, int from, Fit room) {
    int cell = cells.nextSetBit(from);
    while (cell >= 0 && !fits(cell, room)) {
      cell = cells.nextSetBit(cell + 1);
    }
    return cell;
  }

  private boolean fits(int cell, Fit room) {
    return room == Fit.ANY || feedbackCells.get(cell) == (room == Fit.WHOLE);
  }

  private void requireAnswers(long nanos) {
    if (oldestGroup == nextGroup) {
      progressNanos = nanos;
    } else if (nanos - progressNanos > schedule.patienceNanos()) {
      throw new RunFailedException(
          String.format(
              Locale.ROOT,
              "%s in %.3g s of the stream, though the slots were sent again and again: one direction loses them all, or its noise, offsets or echoes are too much for the pilots and the header.",
              NO_ANSWER,
              (nanos - progressNanos) / 1e9));
    }
  }

  private boolean isAwaited(Sent slot) {
    return window[place(slot.group)].awaits(slot.group, slot.step);
  }

  private int cell(Sent slot) {
    return place(slot.group) * maxParts + sequence.part(slot.step);
  }

  private int place(long group) {
    return (int) (group % window.length);
  }
}
