package backchannel.phy.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TimetableTest {
  @Property(seed = "1", tries = 200)
  void everyRoundHasASlotOfItsOwnAndNoSlotIsWasted(
      @ForAll @IntRange(min = 1, max = 64) int rounds,
      @ForAll @IntRange(min = 1, max = 90) int leastSpacing,
      @ForAll @IntRange(max = 20) int leadIn) {
    int groups = 150;
    Schedule schedule = Schedule.fixed(rounds, leastSpacing, leadIn, groups, 1000, false);
    Timetable timetable = new Timetable(schedule);
    int spacing = schedule.spacing();
    Set<Long> used = new HashSet<>();
    for (long group = 0; group < groups; group++) {
      for (int round = 0; round < rounds; round++) {
        long slot = leadIn + group * rounds + (long) round * spacing;
        assertThat(
                used.add(slot) && timetable.group(slot) == group && timetable.round(slot) == round)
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
}
