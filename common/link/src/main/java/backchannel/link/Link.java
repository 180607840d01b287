package backchannel.link;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import backchannel.coding.OuterCode;
import backchannel.coding.theory.Decibels;
import backchannel.link.experiment.Direction;
import backchannel.link.experiment.Experiment;
import backchannel.link.waveform.Waveform;
import backchannel.link.waveform.Waveforms;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Everything that follows from an experiment: its codes, noise levels, waveform and schedule. Each
 * process works it out alike. It is immutable.
 */
public final class Link {
  /** 120 dB, about the most that 32-bit samples can show. */
  public static final double GREATEST_SNR = 1e12;

  /** The most samples that the rounds in flight may make a process hold. */
  private static final double MOST_SAMPLES_IN_FLIGHT = 1 << 27;

  private final Experiment experiment;
  private final OuterCode outer;
  private final SlotLayout layout;
  private final Waveform waveform;
  private final double bitsPerSample;
  private final double esn0Db;
  private final ChannelQuality quality;
  private final InnerCode inner;
  private final long frameLimit;
  private final Schedule schedule;

  private Link(Experiment experiment, OuterCode outer) {
    this.experiment = experiment;
    this.outer = outer;
    layout =
        SlotLayout.of(outer.length(), experiment.modulation(), Waveforms.hasPilots(experiment));
    waveform = Waveforms.of(experiment, layout.symbols());
    Experiment.Inner scheme = experiment.inner();
    bitsPerSample =
        (double) outer.infoBits()
            * layout.frames()
            / ((double) scheme.rounds() * waveform.slotSymbols());
    Double ebn0Db = experiment.forward().ebn0Db();
    esn0Db =
        ebn0Db != null
            ? ebn0Db + Decibels.toDb(bitsPerSample)
            : Objects.requireNonNull(experiment.forward().esn0Db());
    quality = new ChannelQuality(rho(layout, esn0Db), sigma2(experiment.feedback(), esn0Db));
    ChannelQuality design =
        new ChannelQuality(
            rho(layout, Objects.requireNonNullElse(scheme.designEsn0Db(), esn0Db)),
            Objects.requireNonNullElse(scheme.designNoiseVariance(), quality.sigma2()));
    inner = scheme.provider().create(scheme.settings(), scheme.rounds(), design);
    double slotNanos = waveform.slotSamples() * 1e9 / experiment.stream().sampleRate();
    frameLimit = frameLimit(experiment.stop(), layout, scheme.rounds() * slotNanos);
    schedule =
        new Schedule(
            scheme.rounds(),
            leastSpacing(experiment, waveform, slotNanos),
            waveform.leadInSlots(),
            (frameLimit - 1) / layout.frames() + 1,
            slotNanos);
  }

  /**
   * Works out the link.
   *
   * @throws BadInputException if the experiment describes none
   */
  public static Link of(Experiment experiment) {
    return new Link(
        experiment, experiment.outer().provider().create(experiment.outer().settings()));
  }

  /** The link of another experiment with the same outer code, which can be slow to make again. */
  public Link with(Experiment sameOuterCode) {
    return new Link(sameOuterCode, outer);
  }

  private static double rho(SlotLayout layout, double esn0Db) {
    return Decibels.fromDb(esn0Db) * 2 / layout.dimensions();
  }

  private static double sigma2(Experiment.Feedback feedback, double esn0Db) {
    Double snrDb = feedback.snrDb();
    // The echo has power 1 + N0, and the feedback noise σ²·N0.
    return snrDb != null
        ? (Decibels.fromDb(esn0Db) + 1) / Decibels.fromDb(snrDb)
        : Objects.requireNonNull(feedback.noiseVariance());
  }

  private static long frameLimit(Experiment.Stop stop, SlotLayout layout, double groupNanos) {
    long limit = Objects.requireNonNullElse(stop.frames(), Long.MAX_VALUE);
    Long durationNanos = stop.durationNanos();
    if (durationNanos != null) {
      double groups = Math.max(1, Math.floor(durationNanos / groupNanos + 1e-9));
      limit = Math.min(limit, (long) (groups * layout.frames()));
    }
    return limit;
  }

  private static int leastSpacing(Experiment experiment, Waveform waveform, double slotNanos) {
    double waitNanos = (double) emulatedNanos(experiment) + experiment.stream().marginNanos();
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

  private static long emulatedNanos(Experiment experiment) {
    Direction forward = experiment.forward().direction();
    Direction feedback = experiment.feedback().direction();
    return forward.delayNanos()
        + forward.jitterNanos()
        + feedback.delayNanos()
        + feedback.jitterNanos();
  }

  public Experiment experiment() {
    return experiment;
  }

  public OuterCode outer() {
    return outer;
  }

  public InnerCode inner() {
    return inner;
  }

  public SlotLayout layout() {
    return layout;
  }

  public Waveform waveform() {
    return waveform;
  }

  public Schedule schedule() {
    return schedule;
  }

  /** The true channel, as the inner code sees it. */
  public ChannelQuality quality() {
    return quality;
  }

  public boolean realtime() {
    return experiment.stream().clock() == Experiment.ClockKind.REALTIME;
  }

  /** The frames after which counting stops; {@link Long#MAX_VALUE} if no such limit is set. */
  public long frameLimit() {
    return frameLimit;
  }

  /** Information bits for each symbol on the wire, with rounds, fill bits and pilots paid for. */
  public double bitsPerSample() {
    return bitsPerSample;
  }

  public double esn0Db() {
    return esn0Db;
  }

  public double ebn0Db() {
    return Objects.requireNonNullElse(
        experiment.forward().ebn0Db(), esn0Db - Decibels.toDb(bitsPerSample));
  }

  /** N0: the variance of the forward noise on a complex symbol of power 1. */
  public double forwardNoise() {
    return Decibels.fromDb(-esn0Db);
  }

  public double feedbackNoise() {
    return quality.sigma2() * forwardNoise();
  }

  /** The time that feedback has to return before the next round leaves without it. */
  public long loopBudgetNanos() {
    return schedule.dueNanos(schedule.spacing());
  }

  /** The inner code's SNR in theory, up to what the samples can show; null if it has no theory. */
  public @Nullable Double snrPredicted() {
    OptionalDouble snr = inner.snr(quality);
    return snr.isPresent() ? Math.min(GREATEST_SNR, snr.getAsDouble()) : null;
  }

  /** What the user should know of this link, whatever a run of it measures. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(Waveforms.warnings(experiment));
    if (inner.snr(quality).orElse(0) > GREATEST_SNR) {
      warnings.add(
          "The inner code's SNR is above the 120 dB that 32-bit samples hold, so snr_predicted and the demapper are capped there; 'backchannel design' gives the true value.");
    }
    return warnings;
  }
}
