package backchannel.emulator.coordinator.count;

import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.channel.ChannelSpec;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.Clock;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that one run measures: give its counter the journals, and ask it for the result. */
public final class Measurement {
  private static final long REPORT_NANOS = 250_000_000;

  private final LinkDesign link;
  private final Map<String, Result.Process> processes;
  private final List<RunObserver> observers;
  private final FrameCounter counter;
  private final Timing timing;
  private final @Nullable FileProgress file;
  private final Result.Environment environment = Build.startingNow();
  private final Map<String, Result.Priority> priorities = new ConcurrentHashMap<>();
  private final IdentityHashMap<LinkDesign, List<String>> designWarnings = new IdentityHashMap<>();
  private long packetsLost;
  private long reportedNanos = System.nanoTime();
  private List<String> causesOfLoss = List.of();
  private @Nullable ChannelEmulator channel;
  private @Nullable Disturbances disturbances;
  private RecordedHeaders.@Nullable Writer headers;
  private final List<String> faults = new ArrayList<>();
  private @Nullable SettingCounts settings;

  /** Starts measuring. {@code fileBytes} is null when the frames carry test bits. */
  public Measurement(
      LinkDesign link,
      @Nullable Long fileBytes,
      EndClocks clocks,
      Map<String, Result.Process> processes,
      RunObserver... observers) {
    this.link = link;
    this.processes = processes;
    this.observers = List.of(observers);
    counter = new FrameCounter(link);
    timing =
        new Timing(
            link,
            fileBytes == null,
            clocks,
            row -> this.observers.forEach(observer -> observer.row(row)));
    counter.add(timing);
    file =
        fileBytes == null
            ? null
            : new FileProgress(
                link.air().schedule(), link.air().layout().frames(), counter, fileBytes);
  }

  public FrameCounter counter() {
    return counter;
  }

  public @Nullable FileProgress file() {
    return file;
  }

  /**
   * Opens the run's channel, whose figures join the result. {@link #finish} closes it.
   *
   * @param recordInto the folder for the recordings, or null for none
   * @param wake is called, on another thread, when an outside medium has returned samples
   */
  public ChannelEmulator openChannel(@Nullable Path recordInto, Clock clock, Runnable wake) {
    channel = new ChannelEmulator(ChannelSpec.of(link), recordInto, clock, wake);
    if (recordInto != null) {
      disturbances = Disturbances.following(counter, recordInto);
    }
    if (recordInto != null && link.air().schedule().adaptive()) {
      headers = new RecordedHeaders.Writer(link.air().schedule().sequence(), recordInto);
      counter.add(headers);
    }
    return channel;
  }

  /** Counts each setting apart, as a tuned run must from its first frame. */
  public SettingCounts bySetting() {
    if (settings == null) {
      settings = new SettingCounts(link);
      counter.add(settings);
    }
    return settings;
  }

  /** Warnings to give if any packet is lost. */
  public void causesOfLoss(List<String> sentences) {
    causesOfLoss = sentences;
  }

  /** Any thread may call it. */
  public void priority(Role role, Result.Priority priority) {
    priorities.put(role.label(), priority);
  }

  public void packetsLost(long total) {
    packetsLost = total;
  }

  /**
   * Tells the observers the result so far, and returns it. It stands as interrupted, and leaves out
   * the experiment, which can be megabytes long.
   */
  public Result report() {
    Result soFar = result(NullNode.getInstance(), Result.Status.INTERRUPTED, null);
    observers.forEach(observer -> observer.progress(soFar, fraction(soFar)));
    return soFar;
  }

  /** Reports, unless it has done so within the last quarter of a second. */
  public void reportIfDue() {
    if (System.nanoTime() - reportedNanos > REPORT_NANOS) {
      report();
      reportedNanos = System.nanoTime();
    }
  }

  private double fraction(Result soFar) {
    Result.FileTransfer transfer = soFar.file();
    return transfer == null
        ? counter.fraction()
        : (double) transfer.bytesReceived() / Math.max(1, transfer.bytes());
  }

  /** Ends the timeline, and gives the result. */
  public Outcome finish(Result.Status status, @Nullable String error) {
    timing.finish();
    if (channel != null) {
      channel.close();
    }
    if (disturbances != null) {
      try {
        disturbances.save();
        if (headers != null) {
          headers.finish();
        }
      } catch (RunFailedException e) {
        faults.add(e.getMessage() + " The run cannot be replayed.");
      }
    }
    return new Outcome(
        result(Experiments.toJson(link.experiment()), status, error), timing.curve());
  }

  private Result result(JsonNode experiment, Result.Status status, @Nullable String error) {
    Map<String, Result.Process> scheduled = new LinkedHashMap<>(processes);
    scheduled.replaceAll((role, process) -> process.withPriority(priorities.get(role)));
    Results.Circumstances run =
        new Results.Circumstances(
            experiment,
            status,
            error,
            environment,
            scheduled,
            timing.samplesPerSecond(),
            timing.latency(),
            packetsLost,
            channel,
            counter.responses(),
            counter.clockOffsetPpm(),
            packetsLost == 0
                ? faults
                : Stream.concat(causesOfLoss.stream(), faults.stream()).toList(),
            design -> designWarnings.computeIfAbsent(design, LinkDesign::warnings),
            file == null ? null : file.transfer());
    return settings == null
        ? Results.of(link, counter.tally(), run)
        : settings.result(link, counter.tally(), run);
  }
}
