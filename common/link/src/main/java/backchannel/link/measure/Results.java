package backchannel.link.measure;

import backchannel.coding.theory.Shannon;
import backchannel.link.Link;
import backchannel.link.experiment.Experiments;
import backchannel.link.result.Result;
import backchannel.link.waveform.Waveforms;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns counts into a result. */
public final class Results {
  private static final Result.Percentiles UNMEASURED =
      new Result.Percentiles(null, null, null, null);

  private Results() {}

  /** What a result holds beside its counts. */
  record Circumstances(
      JsonNode experiment,
      Result.Status status,
      @Nullable String error,
      Result.Environment environment,
      Map<String, Result.Process> processes,
      double samplesPerSecond,
      Result.Latency latency,
      long packetsLost,
      Instruments instruments,
      Result.@Nullable FileTransfer file) {}

  /** The result of a simulation, which has counts but no timing. */
  public static Result of(
      Link link,
      Tally tally,
      Result.Status status,
      Result.Environment environment,
      Map<String, Result.Process> processes) {
    Result.Latency none = new Result.Latency(UNMEASURED, UNMEASURED, null);
    return of(
        link,
        tally,
        new Circumstances(
            Experiments.toJson(link.experiment()),
            status,
            null,
            environment,
            processes,
            Double.NaN,
            none,
            0,
            Instruments.NONE,
            null));
  }

  static Result of(Link link, Tally tally, Circumstances run) {
    long frames = tally.frames();
    int infoBits = link.outer().infoBits();
    boolean bitsKnown = run.file() == null;
    int rounds = link.schedule().rounds();
    double decodedShare = (double) frames / (frames + tally.framesDropped());
    double infoBitsPerSample =
        (double) infoBits
            * link.layout().frames()
            / ((double) rounds * link.waveform().slotSamples());
    return new Result(
        Result.FORMAT,
        run.status(),
        run.error(),
        run.environment(),
        run.experiment(),
        frames,
        tally.frameErrors(),
        finite((double) tally.frameErrors() / frames),
        frames == 0 ? null : Intervals.exact(tally.frameErrors(), frames),
        bitsKnown ? frames * infoBits : null,
        bitsKnown ? tally.bitErrors() : null,
        bitsKnown ? finite(tally.bitErrors() / ((double) frames * infoBits)) : null,
        bitsKnown && frames > 0
            ? Intervals.clustered(tally.bitErrors(), tally.bitErrorSquares(), frames, infoBits)
            : null,
        tally.framesDisturbed(),
        tally.disturbedFrameErrors(),
        tally.framesDropped(),
        link.ebn0Db(),
        link.esn0Db(),
        link.bitsPerSample(),
        Shannon.ebn0Db(link.bitsPerSample()),
        new Result.Inner(
            link.snrPredicted(),
            finite(tally.snr()),
            rounds * link.quality().rho(),
            finite(tally.power() / tally.sent())),
        new Result.Slots(
            link.waveform().slotSamples(),
            link.schedule().spacing(),
            tally.sent(),
            tally.sentLate(),
            tally.feedbackLate(),
            tally.feedbackLost(),
            tally.forwardLost(),
            run.packetsLost()),
        new Result.Throughput(
            finite(run.samplesPerSecond()),
            finite(run.samplesPerSecond() * infoBitsPerSample * decodedShare)),
        run.latency(),
        radio(link, tally, run.instruments()),
        run.processes(),
        run.file(),
        null,
        Warnings.of(link, tally, run));
  }

  private static Result.Radio radio(Link link, Tally tally, Instruments instruments) {
    boolean pilots = Waveforms.hasPilots(link.experiment());
    boolean echoUsed = link.schedule().rounds() > 1;
    return new Result.Radio(
        1 - (double) link.layout().symbols() / link.waveform().slotSymbols(),
        instruments.path(true, pilots ? tally.forwardRelocks() : null),
        instruments.path(false, pilots && echoUsed ? tally.feedbackRelocks() : null),
        instruments.recordingGapSamples());
  }

  static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
