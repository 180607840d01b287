package backchannel.emulator.coordinator.count;

import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.channel.ChannelSpec;
import backchannel.experiment.Experiment;
import backchannel.experiment.Payload;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.Clock;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes a run's result from all that measures it: give its counter the journals, and ask it. */
public final class Measurement {
  private static final long REPORT_NANOS = 250_000_000;

  private final LinkDesign link;
  private final Payload payload;
  private final Conditions conditions;
  private final List<RunObserver> observers;
  private final FrameCounter counter;
  private final Timing timing;
  private final Delivery delivery;
  private final Result.Environment environment = Build.startingNow();

  private final IdentityHashMap<LinkDesign, List<String>> designWarnings = new IdentityHashMap<>();

  private long reportedNanos = System.nanoTime();

  private @Nullable ChannelEmulator channel;
  private @Nullable ReplayFiles replayFiles;
  private @Nullable SettingCounts settings;

  public Measurement(
      LinkDesign link,
      Payload payload,
      EndClocks clocks,
      Map<String, Result.Process> processes,
      RunObserver... observers) {
    this.link = link;
    this.payload = payload;
    conditions = new Conditions(processes);
    this.observers = List.of(observers);
    counter = new FrameCounter(link);
    timing =
        new Timing(
            link,
            payload,
            counter::transmitterSlot,
            clocks,
            row -> this.observers.forEach(observer -> observer.row(row)));
    counter.add(timing);
    delivery = Delivery.of(payload, link.air(), clocks, timing.traffic());
    counter.trafficTo(delivery.journal());
    counter.add(delivery);
  }

  public FrameCounter counter() {
    return counter;
  }

  public Payload payload() {
    return payload;
  }

  public Delivery delivery() {
    return delivery;
  }

  /** Whether the last frame has been counted, or the payload needs no more. */
  public boolean done() {
    return counter.done() || delivery.whole();
  }

  public Conditions conditions() {
    return conditions;
  }

  /**
   * Opens the run's channel, whose figures join the result. {@link #finish} closes it.
   *
   * @param recordInto the folder for the recordings, or null for none
   * @param wake is called, on another thread, when an outside medium has returned samples
   */
  public ChannelEmulator openChannel(@Nullable Path recordInto, Clock clock, Runnable wake) {
    channel =
        new ChannelEmulator(
            ChannelSpec.of(link),
            counter.meters(),
            conditions.radios().devices(),
            recordInto,
            clock,
            wake);
    replayFiles = recordInto == null ? null : new ReplayFiles(link.air(), counter, recordInto);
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

  /**
   * Tells the observers the result so far, and returns it. It stands as interrupted, and leaves out
   * the experiment, which can be megabytes long.
   */
  public Result report() {
    Result soFar = result(NullNode.getInstance(), Result.Status.INTERRUPTED, null);
    observers.forEach(observer -> observer.progress(soFar, delivery.fraction(counter.fraction())));
    return soFar;
  }

  /** Reports, unless it has done so within the last quarter of a second. */
  public void reportIfDue() {
    if (System.nanoTime() - reportedNanos > REPORT_NANOS) {
      report();
      reportedNanos = System.nanoTime();
    }
  }

  /** How a stream that a signal has ended stands: complete, if nothing else was ever to end it. */
  public Result.Status statusOnSignal() {
    return payload.kind().endless() && link.experiment().stop().equals(Experiment.Stop.NEVER)
        ? Result.Status.COMPLETED
        : Result.Status.INTERRUPTED;
  }

  /** Ends the timeline, and gives the result. */
  public Outcome finish(Result.Status status, @Nullable String error) {
    timing.finish();
    if (channel != null) {
      channel.close();
    }
    if (replayFiles != null) {
      replayFiles.finish(conditions);
    }
    return new Outcome(
        result(Experiments.toJson(link.experiment()), status, error), timing.curve());
  }

  private Result result(JsonNode experiment, Result.Status status, @Nullable String error) {

    Tally tally = counter.tally();
    Results.Circumstances run =
        new Results.Circumstances(
            experiment,
            status,
            error,
            environment,
            conditions,
            timing.samplesPerSecond(),
            timing.seconds(),
            timing.decoderPace(),
            timing.latency(),
            channel,
            counter.responses(),
            counter.receptions(),
            counter.radioClock(),
            design -> designWarnings.computeIfAbsent(design, LinkDesign::warnings),
            payload.bitsKnown(),
            delivery.transfer(),
            delivery.pipe(),
            delivery.traffic(tally));
    Result result =
        settings == null ? Results.of(link, tally, run) : settings.result(link, tally, run);
    List<String> ofPayload = delivery.warnings();
    return ofPayload.isEmpty() ? result : result.warned(ofPayload);
  }
}
