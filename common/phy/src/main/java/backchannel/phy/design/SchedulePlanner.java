package backchannel.phy.design;

import backchannel.coding.BadInputException;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.Turns;
import backchannel.phy.slot.Turn;
import backchannel.phy.waveform.Waveform;
import java.util.Locale;
import java.util.Objects;

/** Works out an experiment's schedule from its delays and the length of a slot. */
final class SchedulePlanner {
  /** The most samples that the rounds in flight may make a process hold. */
  private static final double MOST_SAMPLES_IN_FLIGHT = 1 << 27;

  /** A slot in the window costs about so many samples, however short it is. */
  private static final int LEAST_WINDOW_SLOT_SAMPLES = 256;

  private final Experiment experiment;
  private final SlotSequence sequence;
  private final Waveform waveform;
  private final double slotNanos;
  private final TurnPlanner turnPlanner;
  private final Turns turns;

  SchedulePlanner(Experiment experiment, SlotDesign slots) {
    this.experiment = experiment;
    sequence = slots.sequence();
    waveform = slots.waveform();
    slotNanos = waveform.slotSamples() * 1e9 / experiment.stream().sampleRate();
    turnPlanner = new TurnPlanner(experiment, slots, slotNanos);
    turns = turnPlanner.turns();
  }

  /** The value of {@code stream.turn} that gives these turns. */
  long turnNanos() {
    return Math.max(1, Math.round(turnPlanner.turnSlots() * slotNanos));
  }

  /**
   * The frames after which counting stops. A duration holds those that are sent only once, and stop
   * at once if they can.
   */
  long frameLimit(int groupFrames) {
    Experiment.Stop stop = experiment.stop();
    long limit = Objects.requireNonNullElse(stop.frames(), Long.MAX_VALUE);
    Long durationNanos = stop.durationNanos();
    if (durationNanos != null) {
      double airNanos = durationNanos * turns.forward().share();
      double groups =
          Math.max(1, Math.floor(airNanos / (sequence.leastSlots() * slotNanos) + 1e-9));
      limit = Math.min(limit, (long) (groups * groupFrames));
    }
    return limit;
  }

  /** The slots that a loop takes, with its own air time, if that much is added to the delays. */
  private double loopSlots(long extraNanos) {
    long waitNanos = extraNanos;
    for (Direction direction : experiment.directions().values()) {
      waitNanos += direction.delayNanos();
    }
    return Math.ceil(waitNanos / slotNanos - 1e-9) + 1;
  }

  private int spacing() {
    long extraNanos = experiment.stream().marginNanos();
    for (Direction direction : experiment.directions().values()) {
      extraNanos += direction.jitterNanos();
    }
    double spacing =
        loopSlots(extraNanos) + 2 * waveform.lagSlots() + turns.advance() + turns.maxWait();
    boolean adaptive = experiment.stream().adaptive();
    double slots = groupsAtOnce(spacing) * sequence.slots();
    int slotSamples = Math.max(adaptive ? LEAST_WINDOW_SLOT_SAMPLES : 0, waveform.slotSamples());
    double samples = slots * slotSamples * (adaptive ? windowFills() : 1);
    if (samples > MOST_SAMPLES_IN_FLIGHT) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%.0f samples would be in flight, and the limit is %.0f (1 GiB): %.0f slots for %d rounds of a loop of %.0f slots, times %d samples a slot%s. Lower the delays, the jitters, stream.margin, stream.sample_rate or the rounds%s.",
              samples,
              MOST_SAMPLES_IN_FLIGHT,
              slots,
              sequence.rounds(),
              spacing,
              slotSamples,
              adaptive
                  ? ", times "
                      + windowFills()
                      + " on the adaptive schedule (harq.transmissions + 1)"
                  : "",
              adaptive && !experiment.harq().on() ? ", or set stream.schedule=fixed" : ""));
    }
    return (int) spacing;
  }

  /**
   * The groups that begin during a transmission of one: a spacing, if no round has several parts.
   */
  private double groupsAtOnce(double spacing) {
    // A stage may also have to wait for a place with room for its answer.
    Turn turn = turns.forward();
    double onAir = (double) turn.count((long) spacing + turn.cycle() - 1);
    return Math.ceil(1 + sequence.stages() * (onAir - 1) / sequence.slots());
  }

  /** So many begin during each transmission of the oldest, and once more covers repeats. */
  private int windowFills() {
    return experiment.harq().transmissions() + 1;
  }

  /** The adaptive schedule's bound on the numbers of the groups in flight. */
  int window() {
    return windowFills() * (int) groupsAtOnce(spacing());
  }

  /** Until both ends have their lock, and a turn begins. */
  private int leadIn() {
    int forward = waveform.inTurns(turns.forward()).leadInSlots();
    int feedback = waveform.inTurns(turns.feedback()).leadInSlots();
    // Through radios one end locks after the other, and each of these allows for two of its own.
    int slots =
        experiment.hasRadios()
            ? (forward + feedback) / 2 + turns.advance()
            : Math.max(forward, feedback);
    return slots + Math.floorMod(-slots, turns.forward().cycle());
  }

  Schedule schedule(int groupFrames) {

    long groups = (frameLimit(groupFrames) - 1) / groupFrames + 1;
    boolean realtime = experiment.stream().realtime();
    if (!experiment.stream().adaptive()) {
      return Schedule.fixed(sequence, turns, spacing(), leadIn(), groups, slotNanos, realtime);
    }
    return new Schedule(
        true,
        sequence,
        experiment.harq().transmissions(),
        turns,
        spacing(),
        realtime ? (int) loopSlots(0) + turns.minWait() : spacing(),
        window(),
        leadIn(),
        groups,
        slotNanos,
        realtime);
  }
}
