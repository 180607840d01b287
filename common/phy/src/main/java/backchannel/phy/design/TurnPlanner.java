package backchannel.phy.design;

import backchannel.coding.BadInputException;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.Turns;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Works out when each direction of an experiment is on the air. */
final class TurnPlanner {
  /** The default turn is at least so many slots, and so many times the silence in a cycle. */
  private static final int USUAL_SLOTS = 8;

  /** Even with a feedback turn as long, the forward direction then has over 0.4 of the time. */
  private static final double USUAL_SILENCES = 2.5;

  private static final int MAX_SLOTS = 1 << 15;

  /** The receiver's word on a slot comes when that has ended, or in a silence a block later. */
  private static final int VERDICT_SLOTS = 2;

  private final Experiment experiment;
  private final SlotDesign slots;
  private final double slotNanos;

  TurnPlanner(Experiment experiment, SlotDesign slots, double slotNanos) {
    this.experiment = experiment;
    this.slots = slots;
    this.slotNanos = slotNanos;
  }

  Turns turns() {
    if (!experiment.stream().halfDuplex()) {
      return Turns.FULL_DUPLEX;
    }
    int turn = turnSlots();
    Turns.Spacing least = spacing();
    // Answers that would wait for their turn anyway are safer waiting in the radio.
    int spare = experiment.hasRadios() ? Math.max(0, layOut(turn, least).minWait() - 1) : 0;
    return layOut(
        turn,
        new Turns.Spacing(least.afterForward(), least.afterFeedback(), least.advance() + spare));
  }

  private Turns layOut(int turn, Turns.Spacing spacing) {
    int sharing =
        experiment.stream().adaptive() ? slots.shortAnswers(experiment.harq()).inASlot() : 0;
    return Turns.halfDuplex(
        turn, wholeAnswers(turn), sharing, spacing, slots.waveform()::minTurnSlots);
  }

  /** As many places get a whole slot back as the code's feedback takes on a full link. */
  private IntPredicate wholeAnswers(int turn) {
    SlotSequence sequence = slots.sequence();
    if (experiment.stream().adaptive()) {
      double whole = Math.ceil((double) turn * sequence.feedbackSlots() / sequence.slots());
      return place -> place >= turn - whole;
    }
    // On a timetable, a place holds the same step in every turn only if groups fill the turn.
    return turn % sequence.slots() == 0
        ? sequence::needsFeedback
        : place -> sequence.feedbackSlots() > 0;
  }

  int turnSlots() {
    Turns.Spacing spacing = spacing();
    int silence = spacing.afterForward() + spacing.afterFeedback();
    Long given = experiment.stream().turnNanos();
    if (given != null) {
      int turn = bounded(Math.max(1, Math.rint(given / slotNanos)));
      return Math.max(turn, slots.waveform().minTurnSlots(2 * turn + silence));
    }
    int turn = bounded(Math.max(USUAL_SLOTS, Math.ceil(USUAL_SILENCES * silence)));
    int group = slots.sequence().slots();
    int step = group > turn ? 1 : group;
    int usual = (turn + step - 1) / step * step;
    // Answers that just miss the next turn of a radio wait a whole cycle. A longer turn costs less.
    return IntStream.iterate(
            usual, longer -> longer <= Math.min(2 * usual, MAX_SLOTS), longer -> longer + step)
        .filter(
            longer -> layOut(longer, spacing).feedback().first() <= longer + spacing.afterForward())
        .findFirst()
        .orElse(usual);
  }

  private Turns.Spacing spacing() {
    Experiment.Stream stream = experiment.stream();
    double guardNanos =
        stream.guardNanos() + 1e9 * slots.waveform().edgeSamples() / stream.sampleRate();
    if (experiment.hasRadios()) {
      // A delay is spent before the air, and the timing needs some guard to stray in.
      int guard = Math.max(1, slotsFor(guardNanos));
      return new Turns.Spacing(guard, guard, VERDICT_SLOTS + slotsFor(turnaroundNanos()));
    }
    // The transmitter must wait for the last answer to arrive.
    long underWayNanos =
        experiment.directions().values().stream()
            .mapToLong(way -> way.delayNanos() + way.jitterNanos())
            .sum();
    return new Turns.Spacing(slotsFor(guardNanos), slotsFor(guardNanos + underWayNanos), 0);
  }

  /** The receiver's lead, and half of what the margin has beyond both leads for the buffers. */
  private double turnaroundNanos() {
    Direction feedback = experiment.feedback().direction();
    long spareNanos =
        experiment.stream().marginNanos()
            - leadNanos(experiment.forward().direction())
            - leadNanos(feedback);
    return leadNanos(feedback) + feedback.delayNanos() + Math.max(0, spareNanos / 2.0);
  }

  private static long leadNanos(Direction way) {
    return Objects.requireNonNull(way.radios()).leadNanos();
  }

  private int slotsFor(double nanos) {
    return bounded(Math.ceil(nanos / slotNanos - 1e-9));
  }

  private static int bounded(double count) {
    if (count > MAX_SLOTS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "A turn or a guard would be %.0f slots long, and the limit is %d. Lower stream.turn, stream.guard, the delays or stream.sample_rate, or raise stream.slot_symbols.",
              count,
              MAX_SLOTS));
    }
    return (int) count;
  }
}
