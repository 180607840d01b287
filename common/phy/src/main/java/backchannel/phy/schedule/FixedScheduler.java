package backchannel.phy.schedule;

import backchannel.phy.schedule.Scheduler.Reply;
import backchannel.phy.slot.Journal;
import java.util.Arrays;

/** Sends by the {@link Timetable}, and never waits: a round leaves with or without its feedback. */
final class FixedScheduler implements Scheduler {
  private final Timetable timetable;
  private final SlotSequence sequence;
  private final Journal journal;
  private final StageInFlight[] stages;

  FixedScheduler(Schedule schedule, Journal journal) {
    this.journal = journal;
    timetable = new Timetable(schedule);
    sequence = schedule.sequence();
    stages = new StageInFlight[schedule.groupsInFlight()];
    Arrays.setAll(stages, place -> new StageInFlight());
  }

  @Override
  public long upcomingGroup(long slot) {
    return timetable.group(slot);
  }

  @Override
  public boolean choose(long slot, long nanos, long groupsReady, SlotHeader header) {
    if (timetable.look(slot, header).idle()) {
      return false;
    }
    long group = header.group();
    int step = header.step();
    if (group >= groupsReady) {
      throw new IllegalStateException("A timetable cannot wait for its payload");
    }
    if (sequence.part(step) == 0) {
      StageInFlight stage = stageOf(group);
      for (int missed = stage.giveUpOne(); missed >= 0; missed = stage.giveUpOne()) {
        journal.unheard(group, missed);
      }
      stage.begin(group, step, needsAnswer(header) ? sequence.stage(step).parts() : 0);
    }
    if (step == sequence.slots() - 1) {
      journal.ended(group, sequence.slots(), sequence.feedbackSlots());
    }
    return false;
  }

  @Override
  public Reply answered(long slot, SlotHeader header) {
    if (!needsAnswer(header)) {
      return Reply.UNWANTED;
    }
    StageInFlight stage = stageOf(header.group());
    if (stage.awaits(header.group(), header.step())) {
      return stage.take(header.step());
    }
    journal.late(header.group());
    return Reply.LATE;
  }

  @Override
  public void lost(long slot, SlotHeader header) {
    if (needsAnswer(header)) {
      journal.feedback(slot, header.group(), Journal.LOST, Double.NaN);
    }
  }

  private boolean needsAnswer(SlotHeader header) {
    return !header.idle() && sequence.needsFeedback(header.step());
  }

  private StageInFlight stageOf(long group) {
    return stages[(int) (group % stages.length)];
  }
}
