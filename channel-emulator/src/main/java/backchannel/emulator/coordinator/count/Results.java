package backchannel.emulator.coordinator.count;

import static backchannel.experiment.document.Json.finite;
import static backchannel.experiment.result.Count.BIT_ERRORS;
import static backchannel.experiment.result.Count.BLOCKS;
import static backchannel.experiment.result.Count.BLOCK_ERRORS;
import static backchannel.experiment.result.Count.FRAMES_BY_TRANSMISSIONS;
import static backchannel.experiment.result.Count.FRAMES_ITERATED;
import static backchannel.experiment.result.Count.IDLE;
import static backchannel.experiment.result.Count.ITERATIONS;
import static backchannel.experiment.result.Count.SENT;

import backchannel.coding.theory.Shannon;
import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.statistics.Clusters;
import backchannel.experiment.Experiment.StopSignal;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Counts;
import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.Turns;
import backchannel.phy.slot.Turn;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns counts into a result. */
public final class Results {
  private static final Result.Percentiles UNMEASURED =
      new Result.Percentiles(null, null, null, null);

  private Results() {}

  /**
   * What a result holds beside its counts. A simulation and a replay have no {@code channel}.
   *
   * @param designWarnings gives {@link LinkDesign#warnings}, which may be slow to work out
   */
  record Circumstances(
      JsonNode experiment,
      Result.Status status,
      @Nullable String error,
      Result.Environment environment,
      Conditions conditions,
      double samplesPerSecond,
      double seconds,
      double decoderPace,
      Result.Latency latency,
      @Nullable ChannelEmulator channel,
      Responses responses,
      Receptions receptions,
      RadioClock radioClock,
      Function<LinkDesign, List<String>> designWarnings,
      boolean bitsKnown,
      Result.@Nullable FileTransfer file,
      Result.@Nullable Pipe pipe,
      Result.@Nullable Traffic traffic) {}

  /** The result of a simulation, which has counts but no timing. */
  public static Result of(
      LinkDesign link,
      Tally tally,
      Result.Status status,
      Result.Environment environment,
      Map<String, Result.Process> processes) {
    Result.Latency none = new Result.Latency(UNMEASURED, UNMEASURED, null);
    Conditions conditions = new Conditions(processes);
    return of(
        link,
        tally,
        new Circumstances(
            Experiments.toJson(link.experiment()),
            status,
            null,
            environment,
            conditions,
            Double.NaN,
            Double.NaN,
            1,
            none,
            null,
            new Responses(0),
            new Receptions(),
            RadioClock.NONE,
            LinkDesign::warnings,
            true,
            null,
            null,
            null));
  }

  static Result of(LinkDesign link, Tally tally, Circumstances run) {
    long frames = tally.frames();
    int infoBits = link.air().frames().payloadBits();
    boolean bitsKnown = run.bitsKnown();
    double countedShare = (double) frames / (frames + tally.framesApart());
    // Polls take their time on any clock, and on the wall clock other idle slots do too.
    double busyShare =
        (double) tally.count(SENT)
            / (tally.count(SENT)
                + tally.count(link.air().schedule().realtime() ? IDLE : Count.POLLS));
    EnergyAccount energy = new EnergyAccount(link, tally, run);
    double infoBitsPerSecond =
        run.samplesPerSecond()
            * energy.bitsPerSlotSample()
            / link.air().waveform().samplesPerSymbol()
            * busyShare
            * link.air().schedule().turns().forward().share()
            * countedShare
            * run.decoderPace();
    ErrorIntervals intervals = new ErrorIntervals(link, tally);
    Clusters fades = tally.frameErrorsByFade();
    return new Result(
        Result.FORMAT,
        run.status(),
        run.error(),
        run.environment(),
        run.experiment(),
        Counts.of(tally::count, Count.Section.TOP),
        finite((double) tally.frameErrors() / frames),
        frames == 0 ? null : intervals.ofFrames(),
        bitsKnown ? frames * infoBits : null,
        bitsKnown ? tally.count(BIT_ERRORS) : null,
        bitsKnown ? finite(tally.count(BIT_ERRORS) / ((double) frames * infoBits)) : null,
        bitsKnown && frames > 0 ? intervals.ofBits() : null,
        link.budget().ebn0Db(),
        link.budget().esn0Db(),
        link.budget().rhoDb(link.experiment()),
        link.budget().bitsPerSample(),
        Shannon.ebn0Db(link.budget().bitsPerSample()),
        energy.measured(),
        new Result.Outer(finite(tally.ratio(ITERATIONS, FRAMES_ITERATED))),
        inner(link, tally, energy, bitsKnown),
        tally.knowsFades() ? new Result.Fades(fades.count(), fades.bad()) : null,
        link.experiment().harq().on() ? harq(link, tally) : null,
        slots(link, tally, run.conditions().packetsLost(), energy),
        new Result.Throughput(
            finite(run.samplesPerSecond()),
            finite(infoBitsPerSecond),
            finite(infoBitsPerSecond * (frames - tally.frameErrors()) / frames),
            finite(run.seconds())),
        run.latency(),
        RadioSection.of(link, tally, run),
        run.conditions().processes(),
        run.file(),
        run.pipe(),
        run.traffic(),
        null,
        Warnings.of(link, tally, run));
  }

  private static Result.Harq harq(LinkDesign link, Tally tally) {
    double[] frames =
        Arrays.copyOf(
            tally.sums().series(FRAMES_BY_TRANSMISSIONS), link.air().schedule().transmissions());
    return new Result.Harq(
        Arrays.stream(frames).mapToObj(Math::round).toList(),
        Counts.of(tally::count, Count.Section.HARQ));
  }

  private static Result.Slots slots(
      LinkDesign link, Tally tally, long packetsLost, EnergyAccount energy) {
    SlotSequence sequence = link.air().schedule().sequence();
    boolean idles = link.air().schedule().adaptive() || sequence.slots() > sequence.dataSlots();
    StopSignal signal = link.air().frames().shape().stopSignal();
    return new Result.Slots(
        link.air().waveform().slotSamples(),
        link.air().schedule().spacing(),
        Counts.of(tally::count, Count.Section.SLOTS),
        packetsLost,
        link.air().headers().kind(),
        signal == null ? null : signal == StopSignal.IDEAL ? "ideal" : "in-band",
        idles ? tally.count(IDLE) : null,
        idles ? finite(energy.idleEnergyRatio()) : null,
        link.experiment().stream().halfDuplex() ? turns(link.air().schedule().turns()) : null);
  }

  private static Result.Turns turns(Turns turns) {
    Turn forward = turns.forward();
    return new Result.Turns(forward.slots(), turns.feedback().slots(), forward.cycle());
  }

  private static Result.Inner inner(
      LinkDesign link, Tally tally, EnergyAccount energy, boolean bitsKnown) {

    if (link.experiment().modulation() == null) {
      // Of a file, only the frames that came out right can be compared with what was sent.
      return new Result.Inner(
          null,
          null,
          Double.NaN,
          finite(energy.powerRatio()),
          null,
          null,
          null,
          tally.powerByRound(),
          link.air().inner().bits(),
          bitsKnown ? tally.count(BLOCKS) : null,
          bitsKnown ? tally.count(BLOCK_ERRORS) : null,
          bitsKnown ? finite(tally.ratio(BLOCK_ERRORS, BLOCKS)) : null,
          bitsKnown ? new BlockErrors(link, tally).interval() : null,
          link.blockErrorRatePredicted(),
          finite(energy.meanLength()),
          link.peakDbPredicted());
    }
    DecoderCheck decoder = new DecoderCheck(link, tally, energy);

    return new Result.Inner(
        link.snrPredicted(),
        finite(tally.snr()),
        link.snrRepetition(),
        finite(energy.powerRatio()),
        finite(decoder.gainDb()),
        finite(decoder.slope()),
        finite(decoder.varianceRatio()),
        tally.powerByRound(),
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null);
  }
}
