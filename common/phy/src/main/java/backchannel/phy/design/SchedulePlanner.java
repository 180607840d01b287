package backchannel.phy.design;

import backchannel.coding.BadInputException;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.waveform.Waveform;
import java.util.Objects;

/** Works out an experiment's schedule from its delays and the length of a slot. */
final class SchedulePlanner {
  /** The most samples that the rounds in flight may make a process hold. */
  private static final double MOST_SAMPLES_IN_FLIGHT = 1 << 27;

  /** A slot in the window costs about so many samples, however short it is. */
  private static final int LEAST_WINDOW_SLOT_SAMPLES = 256;

  private final Experiment experiment;
  private final Waveform waveform;
  private final double slotNanos;

  SchedulePlanner(Experiment experiment, Waveform waveform) {
    this.experiment = experiment;
    this.waveform = waveform;
    slotNanos = waveform.slotSamples() * 1e9 / experiment.stream().sampleRate();
  }

  /** The frames after which counting stops. A duration holds those that are sent only once. */
  long frameLimit(int groupFrames) {
    Experiment.Stop stop = experiment.stop();
    long limit = Objects.requireNonNullElse(stop.frames(), Long.MAX_VALUE);
    Long durationNanos = stop.durationNanos();
    if (durationNanos != null) {
      double groups =
          Math.max(1, Math.floor(durationNanos / (experiment.inner().rounds() * slotNanos) + 1e-9));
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
    double spacing = loopSlots(extraNanos) + 2 * waveform.lagSlots();
    double samples =
        experiment.stream().adaptive()
            ? windowSpacings()
                * spacing
                * Math.max(LEAST_WINDOW_SLOT_SAMPLES, waveform.slotSamples())
            : spacing * waveform.slotSamples();
    if (samples * experiment.inner().rounds() > MOST_SAMPLES_IN_FLIGHT) {
      throw new BadInputException(
          String.format(
              "The delays and stream.margin, times stream.sample_rate and inner.rounds%s, put %.3g samples in flight, and the limit is %.0f (1 GiB); lower one of them.",
              experiment.harq().on() ? " and harq.transmissions" : "",
              samples * experiment.inner().rounds(),
              MOST_SAMPLES_IN_FLIGHT));
    }
    return (int) spacing;
  }

  /** A spacing of groups begins during each transmission of the oldest, and one covers repeats. */
  private int windowSpacings() {
    return experiment.harq().transmissions() + 1;
  }

  /** The adaptive schedule's bound on the numbers of the groups in flight. */
  int window() {
    return windowSpacings() * spacing();
  }

  Schedule schedule(int groupFrames) {
    int rounds = experiment.inner().rounds();
    long groups = (frameLimit(groupFrames) - 1) / groupFrames + 1;
    boolean realtime = experiment.stream().realtime();
    if (!experiment.stream().adaptive()) {
      return Schedule.fixed(rounds, spacing(), waveform.leadInSlots(), groups, slotNanos, realtime);
    }
    return new Schedule(
        true,
        rounds,
        experiment.harq().transmissions(),
        spacing(),
        realtime ? (int) loopSlots(0) : spacing(),
        window(),
        waveform.leadInSlots(),
        groups,
        slotNanos,
        realtime);
  }
}
