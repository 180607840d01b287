package backchannel.phy.design;

import backchannel.coding.BadInputException;
import backchannel.coding.InnerCode;
import backchannel.coding.OuterCode;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.Impairments;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.waveform.PilotWaveform;
import backchannel.phy.waveform.Waveform;
import backchannel.phy.waveform.Waveforms;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * An experiment worked out, as each process does alike. It is for the code that assembles a run or
 * describes it, which hands each part the few values that it needs.
 */
public record LinkDesign(Experiment experiment, AirInterface air, LinkBudget budget) {
  /** Short frames share a slot up to this size, so that packets are worth their overhead. */
  private static final int LEAST_SLOT_SYMBOLS = 256;

  /** The most samples that the rounds in flight may make a process hold. */
  private static final double MOST_SAMPLES_IN_FLIGHT = 1 << 27;

  /** The periods of the Doppler frequency, and the fills of the schedule, that a fade spans. */
  private static final int FADE_PERIODS = 2;

  private static final int FADE_PIPELINES = 4;

  /**
   * Works out the link.
   *
   * @throws BadInputException if the experiment describes none
   */
  public static LinkDesign of(Experiment experiment) {
    return of(experiment, experiment.outer().provider().create(experiment.outer().settings()));
  }

  private static LinkDesign of(Experiment experiment, OuterCode outer) {
    int leastSymbols =
        Waveforms.hasPilots(experiment) ? PilotWaveform.LEAST_DATA_SYMBOLS : LEAST_SLOT_SYMBOLS;
    FrameFormat frames =
        new FrameFormat(
            outer.orderedFor(experiment.modulation().bitsPerSymbol()),
            experiment.modulation(),
            leastSymbols,
            experiment.seed());
    int groupFrames = frames.layout().frames();
    Waveform waveform = Waveforms.of(experiment, frames.layout().symbols());

    Experiment.Inner scheme = experiment.inner();
    int rounds = scheme.rounds();
    LinkBudget budget =
        LinkBudget.of(
            experiment,
            (double) outer.infoBits() * groupFrames / ((double) rounds * waveform.slotSymbols()));
    InnerCode inner =
        scheme.provider().create(scheme.settings(), rounds, budget.designQuality(experiment));

    double slotNanos = waveform.slotSamples() * 1e9 / experiment.stream().sampleRate();
    long frameLimit = frameLimit(experiment.stop(), groupFrames, rounds * slotNanos);
    Schedule schedule =
        new Schedule(
            rounds,
            leastSpacing(experiment, waveform, slotNanos),
            waveform.leadInSlots(),
            (frameLimit - 1) / groupFrames + 1,
            slotNanos,
            experiment.stream().realtime());
    return new LinkDesign(
        experiment, new AirInterface(frames, inner, schedule, waveform, frameLimit), budget);
  }

  /**
   * The link of another experiment. It shares this outer code if it can, since one can be slow to
   * make.
   */
  public LinkDesign with(Experiment other) {
    return other.outer().equals(experiment.outer()) ? of(other, air.frames().outer()) : of(other);
  }

  private static long frameLimit(Experiment.Stop stop, int groupFrames, double groupNanos) {
    long limit = Objects.requireNonNullElse(stop.frames(), Long.MAX_VALUE);
    Long durationNanos = stop.durationNanos();
    if (durationNanos != null) {
      double groups = Math.max(1, Math.floor(durationNanos / groupNanos + 1e-9));
      limit = Math.min(limit, (long) (groups * groupFrames));
    }
    return limit;
  }

  private static int leastSpacing(Experiment experiment, Waveform waveform, double slotNanos) {
    long waitNanos = experiment.stream().marginNanos();
    for (Direction direction : experiment.directions().values()) {
      waitNanos += direction.delayNanos() + direction.jitterNanos();
    }
    double spacing = Math.ceil(waitNanos / slotNanos - 1e-9) + 1 + 2 * waveform.lagSlots();
    double samples = spacing * waveform.slotSamples() * experiment.inner().rounds();
    if (samples > MOST_SAMPLES_IN_FLIGHT) {
      throw new BadInputException(
          String.format(
              "The delays and stream.margin, times stream.sample_rate and inner.rounds, put %.3g samples in flight, and the limit is %.0f (1 GiB); lower one of them.",
              samples, MOST_SAMPLES_IN_FLIGHT));
    }
    return (int) spacing;
  }

  /**
   * The frames that count as one fade, being all but independent of the next so many. That is 0
   * with no fading, and {@link Long#MAX_VALUE} if the gain is drawn once for the whole stream.
   */
  public long framesPerFade() {
    Schedule schedule = air.schedule();
    OptionalDouble dopplerHz =
        experiment.directions().values().stream()
            .limit(usesFeedback() ? 2 : 1)
            .map(direction -> direction.impairments().fading())
            .filter(Objects::nonNull)
            .mapToDouble(Impairments.Fading::dopplerHz)
            .min();
    if (dopplerHz.isEmpty()) {
      return 0;
    }
    double groupNanos = schedule.rounds() * schedule.slotNanos();
    // One dip also hits every group that has a round in it, so a fade must span many of those.
    double groups =
        Math.ceil(FADE_PERIODS * 1e9 / dopplerHz.getAsDouble() / groupNanos)
            + FADE_PIPELINES * (schedule.groupsInFlight() - 1);
    return (long) (groups * air.layout().frames());
  }

  /** The inner code's SNR in theory, up to what the samples can show; null if it has no theory. */
  public @Nullable Double snrPredicted() {
    OptionalDouble snr = air.inner().snr(budget.quality());
    return snr.isPresent() ? Math.min(SlotLayout.GREATEST_SNR, snr.getAsDouble()) : null;
  }

  /** Whether what comes back can change what is sent. */
  public boolean usesFeedback() {
    return air.schedule().rounds() > 1
        && !experiment.inner().provider().name().equals("repetition");
  }

  /** What the user should know of this link, whatever a run of it measures. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(Waveforms.warnings(experiment));
    warnings.addAll(air.frames().outer().warnings());
    if (air.inner().snr(budget.quality()).orElse(0) > SlotLayout.GREATEST_SNR) {
      warnings.add(
          "The inner code's SNR is above the 120 dB that 32-bit samples hold, so snr_predicted and the demapper are capped there; 'backchannel design' gives the true value.");
    }
    return warnings;
  }
}
