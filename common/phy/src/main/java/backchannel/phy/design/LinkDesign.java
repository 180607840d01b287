package backchannel.phy.design;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import backchannel.coding.OuterCode;
import backchannel.experiment.Experiment;
import backchannel.experiment.Harq;
import backchannel.experiment.Impairments;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.harq.HarqCode;
import backchannel.phy.harq.Verdict;
import backchannel.phy.header.HeaderCode;
import backchannel.phy.header.HeaderFormat;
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
    Harq harq = experiment.harq();
    int leastSymbols = Waveforms.hasPilots(experiment) ? PilotWaveform.LEAST_DATA_SYMBOLS : 1;
    FrameFormat frames =
        new FrameFormat(
            new HarqCode(outer.orderedFor(experiment.modulation().bitsPerSymbol()), harq),
            experiment.modulation(),
            harq.on() ? 1 : Math.max(leastSymbols, LEAST_SLOT_SYMBOLS),
            experiment.seed());
    // A frame under HARQ has its slot to itself, so a short one leaves room empty.
    int dataSymbols =
        Math.max(
            frames.layout().symbols(), harq.on() ? Math.max(leastSymbols, harq.ackSymbols()) : 0);
    HeaderCode header =
        experiment.stream().adaptive() && Waveforms.hasPilots(experiment)
            ? headerCode(experiment, frames, dataSymbols)
            : null;
    Waveform waveform =
        Waveforms.of(experiment, dataSymbols + (header == null ? 0 : header.symbols()));
    SchedulePlanner planner = new SchedulePlanner(experiment, waveform);
    LinkBudget budget = budget(experiment, frames, waveform);
    return new LinkDesign(
        experiment,
        new AirInterface(
            frames,
            innerCode(experiment, budget),
            harq.on() ? new Verdict(harq.ackSymbols()) : null,
            new HeaderFormat(planner.schedule(frames.layout().frames()), dataSymbols, header),
            waveform,
            planner.frameLimit(frames.layout().frames())),
        budget);
  }

  private static LinkBudget budget(Experiment experiment, FrameFormat frames, Waveform waveform) {
    return LinkBudget.of(
        experiment,
        (double) frames.payloadBits()
            * frames.layout().frames()
            / ((double) experiment.inner().rounds() * waveform.slotSymbols()));
  }

  private static InnerCode innerCode(Experiment experiment, LinkBudget budget) {
    Experiment.Inner keys = experiment.inner();
    return keys.provider().create(keys.settings(), keys.rounds(), budget.designQuality(experiment));
  }

  /** At a given Eb/N0 a longer header lowers Es/N0, and so must be longer still, until it fits. */
  private static HeaderCode headerCode(Experiment experiment, FrameFormat frames, int dataSymbols) {
    // Longer slots make no wider a window.
    int window = new SchedulePlanner(experiment, Waveforms.of(experiment, dataSymbols)).window();
    int headers =
        HeaderFormat.headers(
            window, experiment.harq().transmissions(), experiment.inner().rounds());
    for (int symbols = 0; ; ) {
      ChannelQuality design =
          budget(experiment, frames, Waveforms.of(experiment, dataSymbols + symbols))
              .designQuality(experiment);
      double esn0 = design.rho() * frames.layout().dimensions() / 2;
      HeaderCode code = new HeaderCode(headers, esn0 / Math.max(1, design.sigma2()));
      if (code.symbols() <= symbols) {
        return code;
      }
      symbols = code.symbols();
    }
  }

  /**
   * The link of another experiment. It shares this outer code if it can, since one can be slow to
   * make.
   */
  public LinkDesign with(Experiment other) {
    return other.outer().equals(experiment.outer()) ? of(other, air.frames().outer()) : of(other);
  }

  /** The same slots and schedule at another setting, to which a live run can change. */
  public LinkDesign tuned(Experiment other) {
    LinkBudget levels = LinkBudget.of(other, budget.bitsPerSample());
    return new LinkDesign(
        other,
        new AirInterface(
            air.frames(),
            innerCode(other, levels),
            air.verdict(),
            air.headers(),
            air.waveform(),
            air.frameLimit()),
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
    return experiment.harq().on()
        || (air.schedule().rounds() > 1
            && !experiment.inner().provider().name().equals("repetition"));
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
