package backchannel.phy.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class TimetableTest {
  @Property(seed = "1", tries = 200)
  void everyRoundHasASlotOfItsOwnAndNoSlotIsWasted(
      @ForAll @IntRange(min = 1, max = 64) int rounds,
      @ForAll @IntRange(min = 1, max = 90) int leastSpacing,
      @ForAll @IntRange(max = 20) int leadIn) {
    int groups = 150;
    Schedule schedule =
        Schedule.fixed(
            new SlotSequence(Collections.nCopies(rounds, 1)),
            Turns.FULL_DUPLEX,
            leastSpacing,
            leadIn,
            groups,
            1000,
            false);
    Timetable timetable = new Timetable(schedule);
    int spacing = schedule.spacing();
    Set<Long> used = new HashSet<>();
    for (long group = 0; group < groups; group++) {
      for (int round = 0; round < rounds; round++) {
        long slot = leadIn + group * rounds + (long) round * spacing;
        assertThat(
                used.add(slot) && timetable.group(slot) == group && timetable.step(slot) == round)
            .isTrue();
      }
    }
    for (long slot = 0; slot < leadIn + (groups + spacing + 1L) * rounds; slot++) {
      boolean steady = slot >= leadIn + (rounds - 1L) * spacing && slot < leadIn + groups * rounds;
      assertThat((timetable.group(slot) != SlotHeader.IDLE) == used.contains(slot)).isTrue();
      assertThat(!steady || used.contains(slot)).isTrue();
    }
    assertThat(spacing).isBetween(leastSpacing, leastSpacing + 5);
    assertThat(timetable.slot(schedule.groupsInFlight(), 0))
        .isGreaterThan(timetable.slot(0, rounds - 1));
  }

  @Property(seed = "1", tries = 100)
  void wideRoundsFillEverySlotTooAndEachStageWaitsASpacing(
      @ForAll @Size(min = 1, max = 8) List<@IntRange(min = 1, max = 9) Integer> parts,
      @ForAll boolean ownAnswers,
      @ForAll @IntRange(min = 1, max = 30) int spacing) {
    SlotSequence sequence =
        new SlotSequence(
            parts,
            ownAnswers ? parts : List.of(),
            SlotSequence.Answer.FEEDBACK,
            SlotSequence.Answer.UNHEEDED,
            false);
    Schedule schedule = Schedule.fixed(sequence, Turns.FULL_DUPLEX, spacing, 3, 1000, 1000, false);
    Timetable timetable = new Timetable(schedule);
    for (int step = 1; step < sequence.slots(); step++) {
      assertThat(timetable.slot(0, step) - timetable.slot(0, step - 1))
          .isGreaterThanOrEqualTo(sequence.part(step) == 0 ? spacing : 1);
    }
    long lastSlot = timetable.slot(0, sequence.slots() - 1);
    for (long slot = lastSlot; slot < lastSlot + 3L * sequence.slots(); slot++) {
      assertThat(timetable.group(slot)).isNotNegative();
      assertThat(timetable.slot(timetable.group(slot), timetable.step(slot))).isEqualTo(slot);
    }
    assertThat(timetable.slot(schedule.groupsInFlight(), 0)).isGreaterThan(lastSlot);
    assertThat(sequence.dataSlots()).isEqualTo(parts.stream().mapToInt(count -> count).sum());
  }
}
