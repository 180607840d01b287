package backchannel.link.measure;

import backchannel.link.Link;
import backchannel.link.experiment.Experiments;
import backchannel.link.result.Build;
import backchannel.link.result.Outcome;
import backchannel.link.result.Result;
import backchannel.link.result.RunObserver;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that one run measures: give its ledger the journals, and ask it for the result. */
public final class Measurement {
  private final Link link;
  private final Map<String, Result.Process> processes;
  private final RunObserver observer;
  private final Ledger ledger;
  private final Timing timing;
  private final @Nullable FileProgress file;
  private final Result.Environment environment = Build.startingNow();
  private long packetsLost;
  private Instruments instruments = Instruments.NONE;
  private @Nullable SettingCounts settings;

  /** Starts measuring. {@code fileBytes} is null when the frames carry test bits. */
  public Measurement(
      Link link,
      @Nullable Long fileBytes,
      EndClocks clocks,
      Map<String, Result.Process> processes,
      RunObserver observer) {
    this.link = link;
    this.processes = processes;
    this.observer = observer;
    ledger = new Ledger(link);
    timing = new Timing(link, fileBytes == null, clocks, observer::row);
    ledger.add(timing);
    file = fileBytes == null ? null : new FileProgress(link, ledger, fileBytes);
  }

  public Ledger ledger() {
    return ledger;
  }

  public @Nullable FileProgress file() {
    return file;
  }

  /** Adds their figures to the result, and finishes them with it. */
  public void attach(Instruments attached) {
    instruments = attached;
  }

  /** Counts each setting apart, as a tuned run must from its first frame. */
  public SettingCounts bySetting() {
    if (settings == null) {
      settings = new SettingCounts(link);
      ledger.add(settings);
    }
    return settings;
  }

  public void packetsLost(long total) {
    packetsLost = total;
  }

  /**
   * Tells the observer the result so far, and returns it. It stands as interrupted, and leaves out
   * the experiment, which can be megabytes long.
   */
  public Result report() {
    Result soFar = result(NullNode.getInstance(), Result.Status.INTERRUPTED, null);
    observer.progress(soFar, fraction(soFar));
    return soFar;
  }

  private double fraction(Result soFar) {
    Result.FileTransfer transfer = soFar.file();
    if (transfer != null) {
      return (double) transfer.bytesReceived() / Math.max(1, transfer.bytes());
    }
    Long frameErrors = link.experiment().stop().frameErrors();
    return Math.max(
        (double) (soFar.frames() + soFar.framesDropped()) / link.frameLimit(),
        frameErrors == null ? 0 : (double) soFar.frameErrors() / frameErrors);
  }

  /** Ends the timeline, and gives the result. */
  public Outcome finish(Result.Status status, @Nullable String error) {
    timing.finish();
    instruments.finish();
    return new Outcome(
        result(Experiments.toJson(link.experiment()), status, error), timing.curve());
  }

  private Result result(JsonNode experiment, Result.Status status, @Nullable String error) {
    Results.Circumstances run =
        new Results.Circumstances(
            experiment,
            status,
            error,
            environment,
            processes,
            timing.samplesPerSecond(),
            timing.latency(),
            packetsLost,
            instruments,
            file == null ? null : file.transfer());
    return settings == null
        ? Results.of(link, ledger.tally(), run)
        : settings.result(link, ledger.tally(), run);
  }
}
