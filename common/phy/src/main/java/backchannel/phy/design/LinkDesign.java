package backchannel.phy.design;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.Key;
import backchannel.coding.OuterCode;
import backchannel.coding.modulation.ModulatedCode;
import backchannel.coding.theory.Decibels;
import backchannel.coding.theory.KnownPeaks;
import backchannel.experiment.Experiment;
import backchannel.experiment.Harq;
import backchannel.experiment.LinkDirection;
import backchannel.phy.harq.HarqCode;
import backchannel.phy.harq.StopOnAck;
import backchannel.phy.header.HeaderFormat;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.StopRule;
import backchannel.phy.waveform.Waveforms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An experiment worked out, as each process does alike. It is for the code that assembles a run or
 * describes it, which hands each part the few values that it needs.
 */
public record LinkDesign(Experiment experiment, AirInterface air, LinkBudget budget) {
  /** A code's rate and the channel that it is designed for must agree within so many tries. */
  private static final int MOST_TRIES = 4;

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
    InnerScheme scheme = new InnerScheme(experiment);
    InnerScheme.Outline outline = scheme.firstOutline();
    for (int tries = 0; tries < MOST_TRIES; tries++) {
      LinkDesign link = of(experiment, outer, outline);
      InnerScheme.Outline made =
          scheme.outline(link.air.inner(), link.budget.designQuality(experiment));
      if (made.equals(outline)) {
        PulseInterference.check(link);
        return link;
      }
      outline = made;
    }
    throw scheme.unsettled();
  }

  private static LinkDesign of(Experiment given, OuterCode outer, InnerScheme.Outline outline) {
    Harq harq = given.harq();
    SlotDesign slots = SlotDesign.of(given, new HarqCode(given.ordered(outer), harq), outline);
    // The header, and so the slot that makes it cheap, depends on the loop.
    Experiment experiment =
        given.awaitsLoop() ? given : given.with("stream.slot_symbols", slots.minSymbols());
    SchedulePlanner planner = new SchedulePlanner(experiment, slots);
    if (experiment.stream().halfDuplex()
        && experiment.stream().turnNanos() == null
        && !given.awaitsLoop()) {
      // Anew, so that this link is the one that its stored keys give.
      return of(experiment.with("stream.turn", planner.turnNanos()), outer, outline);
    }
    SlotSequence sequence = slots.sequence();
    int groupFrames = slots.frames().layout().frames();
    LinkBudget budget = slots.budget(experiment);
    return new LinkDesign(
        experiment,
        new AirInterface(
            slots.frames(),
            new InnerScheme(experiment).create(budget.designQuality(experiment)),
            stopRule(experiment, sequence),
            new HeaderFormat(planner.schedule(groupFrames), slots.dataSymbols(), slots.header()),
            slots.shortAnswers(harq),
            slots.waveform(),
            planner.frameLimit(groupFrames),
            outside(experiment),
            experiment.outer().provider().sequential()
                || experiment.inner().provider().sequential()),
        budget);
  }

  private static StopRule stopRule(Experiment experiment, SlotSequence sequence) {
    if (experiment.harq().on()) {
      return new StopOnAck(sequence, experiment.harq());
    }
    return experiment.variableLength()
        ? StopRule.whenNothingIsWanted(sequence)
        : StopRule.afterLastRound(sequence);
  }

  private static Set<LinkDirection> outside(Experiment experiment) {
    return experiment.directions().entrySet().stream()
        .filter(way -> way.getValue().outside())
        .map(Map.Entry::getKey)
        .collect(Collectors.toUnmodifiableSet());
  }

  /**
   * The link of another experiment. It shares this outer code if it can, since one can be slow to
   * make.
   */
  public LinkDesign with(Experiment other) {
    // A code that was ordered for a modulation cannot be told to forget it.
    boolean reusable =
        other.outer().equals(experiment.outer())
            && (other.modulation() != null || experiment.modulation() == null);
    return reusable ? of(other, air.frames().outer()) : of(other);
  }

  /** The same slots and schedule at another setting, to which a live run can change. */
  public LinkDesign tuned(Experiment setting) {
    LinkBudget levels = LinkBudget.of(setting, budget.bitsPerSample(), budget.dutyCycle());
    Experiment other = budget.moveMeasuredDesign(setting, levels);
    InnerScheme scheme = new InnerScheme(other);
    ChannelQuality design = levels.designQuality(other);
    FeedbackCode inner = scheme.create(design);
    if (!scheme.outline(inner, design).equals(scheme.outline(air.inner(), design))) {
      throw scheme.unsettled();
    }
    return new LinkDesign(
        other,
        new AirInterface(
            air.frames(),
            inner,
            air.stopRule(),
            air.headers(),
            air.shortAnswers(),
            air.waveform(),
            air.frameLimit(),
            air.outside(),
            air.sequential()),
        levels);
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
            .flatMapToDouble(direction -> direction.impairments().dopplerHz().stream())
            .min();
    if (dopplerHz.isEmpty()) {
      return 0;
    }

    // One dip also hits every group that has a round in it, so a fade must span many of those.
    double groups =
        Math.ceil(FADE_PERIODS * 1e9 / dopplerHz.getAsDouble() / schedule.leastGroupNanos())
            + FADE_PIPELINES * (schedule.groupsInFlight() - 1);
    return (long) (groups * air.layout().frames());
  }

  /** The inner code's SNR in theory, up to what the samples can show; null if it has no theory. */
  public @Nullable Double snrPredicted() {
    OptionalDouble snr = snrInTheory();
    return snr.isPresent() ? Math.min(ModulatedCode.GREATEST_SNR, snr.getAsDouble()) : null;
  }

  /** That of sending each symbol in every round. */
  public double snrRepetition() {
    return air.schedule().rounds() * budget.quality().rho();
  }

  private OptionalDouble snrInTheory() {
    return air.inner() instanceof ModulatedCode code
        ? code.inner().snr(budget.quality())
        : OptionalDouble.empty();
  }

  /** The chance in theory that a block is wrong; null if the code has no such theory. */
  public @Nullable Double blockErrorRatePredicted() {
    OptionalDouble rate = air.inner().blockErrorRate(air.layout().blocks(), budget.quality());
    return rate.isPresent() ? rate.getAsDouble() : null;
  }

  /** The power over the mean that one of the code's values in a million exceeds, if it knows. */
  public @Nullable Double peakDbPredicted() {
    return air.inner() instanceof KnownPeaks code
        ? Decibels.toDb(code.peakPower(air.layout().blocks()))
        : null;
  }

  /**
   * The channel that the decoder is to expect. The pilots tell it the forward noise, but only a
   * measured design can tell it what sync and an equaliser add to the feedback noise.
   */
  public ChannelQuality decoderQuality() {
    ChannelQuality channel = budget.quality();
    if (!experiment.inner().design().measure() || !Waveforms.hasPilots(experiment)) {
      return channel;
    }
    ChannelQuality design = budget.designQuality(experiment);
    double sigma2 = design.sigma2() * channel.rho() / design.rho();
    return new ChannelQuality(channel.rho(), Math.max(channel.sigma2(), sigma2));
  }

  /** Whether what comes back can change what is sent. */
  public boolean usesFeedback() {
    return experiment.harq().on() || codeUsesFeedback();
  }

  /** The same for the inner code alone, without HARQ. */
  public boolean codeUsesFeedback() {
    return air.schedule().rounds() > 1 && InnerScheme.usesFeedback(experiment);
  }

  /** What the user should know of this link, whatever a run of it measures. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(Waveforms.warnings(experiment));
    warnings.addAll(air.frames().outer().warnings());
    warnings.addAll(air.inner().warnings());
    warnings.addAll(Clipping.warnings(this));
    for (Key<?> key : experiment.inner().provider().keys()) {
      String choice = experiment.fadingChoices().get(key.name());
      if (choice != null && !choice.equals(experiment.inner().settings().get(key))) {
        warnings.add(
            "This code is designed for one SNR, and overspends in fades; set inner.%s=%s."
                .formatted(key.name(), choice));
      }
    }
    if (snrInTheory().orElse(0) > ModulatedCode.GREATEST_SNR) {
      warnings.add(
          "The inner code's SNR is above the 120 dB that 32-bit samples hold, so snr_predicted and the demapper are capped there, and no gain is given; 'backchannel design' gives the true value.");
    }
    return warnings;
  }
}
