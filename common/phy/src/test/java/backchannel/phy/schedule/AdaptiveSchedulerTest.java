package backchannel.phy.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import backchannel.coding.signal.Seeds;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.slot.Journal;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongPredicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The scheduler alone, on a link that gives no mark for what it loses. */
class AdaptiveSchedulerTest {
  private static final int SPACING = 10;
  private static final int LEAST_SPACING = 3;
  private static final int WINDOW = 20;

  private static final Journal UNREAD =
      (Journal)
          Proxy.newProxyInstance(
              Journal.class.getClassLoader(),
              new Class<?>[] {Journal.class},
              (journal, entry, values) -> null);

  private record Sent(long slot, long group, int round, boolean repeat) {}

  private static Scheduler.Reply answer(Scheduler scheduler, SlotSequence sequence, Sent sent) {
    Scheduler.Reply reply =
        scheduler.answered(sent.slot, new SlotHeader().set(sent.group, sent.round));
    if (reply == Scheduler.Reply.COMPLETE) {
      scheduler.proceed(
          sent.slot, StopRule.afterLastRound(sequence).next(sent.round, new float[0], true));
    }
    return reply;
  }

  /** Runs until every group has ended. An answer comes {@code loop} slots after its own left. */
  private static List<Sent> run(int rounds, int groups, int loop, LongPredicate lost) {
    SlotSequence sequence = new SlotSequence(Collections.nCopies(rounds, 1));
    Scheduler scheduler =
        new Schedule(
                true,
                sequence,
                1,
                Turns.FULL_DUPLEX,
                SPACING,
                LEAST_SPACING,
                WINDOW,
                0,
                groups,
                1000,
                false)
            .newScheduler(UNREAD);
    List<Sent> all = new ArrayList<>();
    int[] roundsAnswered = new int[groups];
    SlotHeader header = new SlotHeader();
    for (int slot = 0, ended = 0; ended < groups; slot++) {
      if (slot >= loop && !lost.test(slot - loop)) {
        Sent sent = all.get(slot - loop);
        boolean awaited = sent.group >= 0 && roundsAnswered[(int) sent.group] == sent.round;
        boolean last = awaited && ++roundsAnswered[(int) sent.group] == rounds;
        assertThat(answer(scheduler, sequence, sent))
            .isEqualTo(awaited ? Scheduler.Reply.COMPLETE : Scheduler.Reply.UNWANTED);
        ended += last ? 1 : 0;
      }
      boolean repeat = scheduler.choose(slot, 1000L * slot, groups, header);
      all.add(new Sent(slot, header.group(), header.step(), repeat));
      if (!header.idle()) {
        assertThat(header.step())
            .as("no round before the last is answered")
            .isLessThanOrEqualTo(roundsAnswered[(int) header.group()]);
        assertThat(
                header.group() < WINDOW || roundsAnswered[(int) header.group() - WINDOW] == rounds)
            .as("the window")
            .isTrue();
      }
    }
    return all.stream().filter(sent -> sent.group >= 0).toList();
  }

  /**
   * Sixty turns of 8 slots in 16, for groups of two rounds. An answer comes {@code loop} slots
   * after its own slot of the feedback link, but none from slot 160 until {@code stalledUntil}.
   */
  private static List<Sent> runInTurns(int loop, int stalledUntil) {
    SlotSequence sequence = new SlotSequence(List.of(1, 1));
    Turns turns =
        Turns.halfDuplex(8, place -> place >= 4, 31, new Turns.Spacing(1, 2, 0), cycle -> 0);
    Scheduler scheduler =
        new Schedule(true, sequence, 1, turns, 200, 1, 100, 0, 1000, 1000, false)
            .newScheduler(UNREAD);
    List<Sent> all = new ArrayList<>();
    SlotHeader header = new SlotHeader();
    for (int slot = 0, answered = 0; slot < 60 * 16; slot++) {
      while (answered < all.size()
          && turns.answerSlot(all.get(answered).slot) + loop <= slot
          && (slot < 160 || slot >= stalledUntil)) {
        Sent sent = all.get(answered++);
        answer(scheduler, sequence, sent);
      }
      boolean repeat = scheduler.choose(slot, 1000L * slot, 1000, header);
      if (!header.idle()) {
        assertThat(slot % 16).isBetween(header.step() == 0 ? 4 : 0, 7);
        all.add(new Sent(slot, header.group(), header.step(), repeat));
      }
    }
    return all;
  }

  @Property(seed = "1", tries = 100)
  void inTurnsEveryPlaceIsUsedAndAStallLeavesNoQueueBehind(
      @ForAll @IntRange(min = 1, max = 24) int loop, @ForAll @IntRange(max = 60) int stall) {
    List<Sent> steady = runInTurns(loop, 0);
    List<Sent> stalled = runInTurns(loop, 160 + stall);
    assertThat(stalled.stream().filter(sent -> sent.slot >= 50 * 16)).hasSize(80);
    assertThat(waitsInTurn(stalled, 50)).isEqualTo(waitsInTurn(steady, 50));
  }

  /** The slots from the first round to the second, of the groups that begin in that turn. */
  private static List<Long> waitsInTurn(List<Sent> all, int turn) {
    return all.stream()
        .filter(sent -> sent.slot / 16 == turn && sent.round == 0)
        .map(sent -> slotsOf(all, sent.group).get(1) - sent.slot)
        .toList();
  }

  private static List<Long> slotsOf(List<Sent> all, long group) {
    return all.stream().filter(sent -> sent.group == group).map(Sent::slot).toList();
  }

  @Property(seed = "1", tries = 60)
  void everyRoundGetsThroughAndOnlyWhatWasLostIsRepeated(
      @ForAll @IntRange(min = 1, max = 5) int rounds,
      @ForAll @IntRange(min = 1, max = SPACING) int loop,
      @ForAll @IntRange(max = 50) int percent) {
    LongPredicate lost = slot -> 100 * Seeds.uniform(percent, loop, slot) < percent;
    List<Sent> all = run(rounds, 60, loop, lost);
    assertThat(all.stream().filter(sent -> !sent.repeat)).hasSize(60 * rounds);
    assertThat(all.stream().filter(Sent::repeat).count())
        .isEqualTo(all.stream().filter(sent -> lost.test(sent.slot)).count());
    for (int group = 0; group < 60; group++) {
      List<Long> slots = slotsOf(all, group);
      for (int i = 1; i < slots.size(); i++) {
        assertThat(slots.get(i) - slots.get(i - 1))
            .isGreaterThanOrEqualTo(Math.max(loop, LEAST_SPACING));
      }
    }
  }

  @Test
  void aRepeatGoesFirstThenTheOldestAnsweredGroupThenANewOne() {
    // Slot 1 is lost, which the answer to slot 2 shows in slot 5.
    assertThat(run(2, 9, 3, slot -> slot == 1).subList(0, 9))
        .extracting(sent -> sent.group + "." + sent.round)
        .containsExactly("0.0", "1.0", "2.0", "0.1", "3.0", "1.0", "2.1", "3.1", "1.1");
  }

  @Test
  void theVeryLastSlotIsSentAgainWhenTheAnswerToAnIdleOneComes() {
    assertThat(slotsOf(run(1, 5, 3, slot -> slot == 4), 4)).containsExactly(4L, 8L);
  }

  @Test
  void withNoAnswerAtAllEachProbeWaitsTwiceAsLong() {
    assertThat(slotsOf(run(1, 1, 3, slot -> slot < 400), 0))
        .containsExactly(0L, 11L, 33L, 77L, 165L, 341L, 403L);
  }

  @Test
  void aLoopFarBeyondTheMarginIsProbedOnlyUntilItHasBeenMeasured() {
    assertThat(run(2, 200, 60, slot -> false).stream().filter(Sent::repeat))
        .extracting(Sent::slot, Sent::group)
        .containsExactly(tuple(11L, 0L), tuple(33L, 0L));
  }

  @Test
  void aWholeWindowThatIsLostIsSentAgain() {
    List<Sent> all = run(2, 100, 3, slot -> slot >= 30 && slot < 200);
    assertThat(
            all.stream().filter(sent -> sent.slot < 200).mapToLong(Sent::group).max().orElseThrow())
        .isBetween((long) WINDOW, 15L + WINDOW);
    assertThat(all.stream().filter(sent -> !sent.repeat)).hasSize(200);
  }

  @Test
  void aStallBeginsOnlyAFewGroupsOfManyRounds() {
    assertThat(
            run(48, 30, 3, slot -> slot < 100).stream()
                .filter(sent -> sent.slot < 100)
                .map(Sent::group)
                .distinct())
        .hasSize(9);
  }

  @Test
  void aDeadLinkEndsTheRun() {
    assertThatThrownBy(() -> run(2, 100, 3, slot -> slot > 50))
        .isInstanceOf(RunFailedException.class)
        .hasMessageContaining("No answer");
  }
}
