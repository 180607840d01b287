package backchannel.emulator;

import backchannel.emulator.impairment.Interferer;
import backchannel.emulator.medium.Media;
import backchannel.emulator.medium.ZmqMedium;
import backchannel.emulator.recording.Recorder;
import backchannel.emulator.recording.Track;
import backchannel.link.Clock;
import backchannel.link.Link;
import backchannel.link.RunFailedException;
import backchannel.link.SlotSink;
import backchannel.link.experiment.Direction;
import backchannel.link.experiment.Impairments;
import backchannel.link.measure.Disturbances;
import backchannel.link.measure.Instruments;
import backchannel.link.measure.Measurement;
import backchannel.link.measure.Tally;
import backchannel.link.result.Result;
import backchannel.link.tuning.LinkHistory;
import backchannel.link.wire.Duty;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a run puts around its two {@link Lane}s: power meters, outside media and the recorder. Its
 * measurement closes it, on finishing.
 */
public final class Rig implements Instruments {
  /** How often an outside medium is checked for silence. */
  private static final long WATCH_NANOS = 200_000_000;

  private static final double RARE_SHARE = 1e-4;

  private final Link link;
  private final Media media;
  private final @Nullable Recording recording;
  private final Side forward = new Side(true, Track.FORWARD_IN, Track.FORWARD_OUT);
  private final Side feedback = new Side(false, Track.FEEDBACK_IN, Track.FEEDBACK_OUT);
  private final List<String> faults = new ArrayList<>();
  private @Nullable LinkHistory links;

  private record Recording(Path folder, Recorder recorder, Disturbances disturbances) {}

  /**
   * Sets up the rig, and joins it to the measurement.
   *
   * @param recordInto the folder for the recordings, or null for none
   * @param wake is called, on another thread, when {@link #work} has something to do
   */
  public Rig(
      Link link, Measurement measurement, @Nullable Path recordInto, Clock clock, Runnable wake) {
    this.link = link;
    media = new Media(link, clock, wake);
    recording =
        recordInto == null
            ? null
            : new Recording(
                recordInto,
                new Recorder(
                    recordInto,
                    link.experiment().stream().sampleRate(),
                    link.waveform().slotSamples(),
                    !link.realtime()),
                Disturbances.following(link, measurement.ledger()));
    measurement.attach(this);
  }

  /** Refuses a recording or an endpoint that the emulator could not use on this machine. */
  public static void check(Link link, boolean inProcess) {
    checkRecordings(link);
    if (inProcess) {
      Media.requireNone(link);
    } else {
      Media.check(link);
    }
  }

  /** Refuses a recording that could not serve as interference. */
  public static void checkRecordings(Link link) {
    for (boolean isForward : new boolean[] {true, false}) {
      Impairments.Interference interference =
          direction(link, isForward).impairments().interference();
      if (interference != null) {
        Interferer.open(interference.recording());
      }
    }
  }

  private static Direction direction(Link link, boolean forward) {
    return forward
        ? link.experiment().forward().direction()
        : link.experiment().feedback().direction();
  }

  /** Lets the setting change from group to group. Call it before the stages are made. */
  public void follow(LinkHistory tuned) {
    links = tuned;
  }

  /** Makes the forward direction's stages, once. */
  public SlotSink forward(SlotSink out) {
    return forward.build(out);
  }

  /** Makes the feedback direction's stages, once. */
  public SlotSink feedback(SlotSink out) {
    return feedback.build(out);
  }

  public Media media() {
    return media;
  }

  /**
   * Passes on what outside media have returned, and gives the time until it must be called again.
   */
  public long work() {
    return Math.min(feedback.work(), forward.work());
  }

  @Override
  public Result.RadioPath path(boolean isForward, @Nullable Long relocks) {
    PowerMeter meter = (isForward ? forward : feedback).meter;
    ZmqMedium medium = media.get(isForward);
    return new Result.RadioPath(
        relocks,
        meter == null ? null : meter.ratioDb(0),
        meter == null ? null : meter.ratioDb(RARE_SHARE),
        medium == null ? null : medium.delay());
  }

  @Override
  public @Nullable Long recordingGapSamples() {
    return recording == null ? null : recording.recorder().gapSamples();
  }

  @Override
  public List<String> warnings(Tally tally, Result.Latency latency) {
    List<String> warnings = new ArrayList<>(media.warnings(tally, latency));
    forward.warnOfInterference(warnings);
    feedback.warnOfInterference(warnings);
    if (recording != null) {
      warnings.addAll(recording.recorder().warnings());
    }
    warnings.addAll(faults);
    return warnings;
  }

  @Override
  public void finish() {
    media.close();
    if (recording != null) {
      recording.recorder().close();
      try {
        recording.disturbances().save(recording.folder());
      } catch (RunFailedException e) {
        faults.add(e.getMessage() + " The run cannot be replayed.");
      }
    }
  }

  /** One direction. */
  private final class Side {
    private final boolean isForward;
    private final Track entering;
    private final Track leaving;
    private volatile @Nullable PowerMeter meter;
    private @Nullable ZmqMedium medium;
    private SlotSink lane = SlotSink.NOWHERE;

    Side(boolean isForward, Track entering, Track leaving) {
      this.isForward = isForward;
      this.entering = entering;
      this.leaving = leaving;
    }

    SlotSink build(SlotSink out) {
      double delaySeconds = direction(link, isForward).delayNanos() / 1e9;
      SlotSink exit =
          tap(leaving, Math.round(delaySeconds * link.experiment().stream().sampleRate()), out);
      Function<Link, SlotSink> newLane =
          at -> isForward ? Lane.forward(at, exit) : Lane.feedback(at, exit);
      lane = links == null ? newLane.apply(link) : new TunedLane(links, newLane);
      medium = media.get(isForward);
      PowerMeter first =
          new PowerMeter(link.schedule(), tap(entering, 0, medium == null ? lane : medium));
      meter = first;
      return first;
    }

    private SlotSink tap(Track track, long delaySamples, SlotSink next) {
      return recording == null ? next : recording.recorder().tap(track, delaySamples, next);
    }

    long work() {
      if (medium == null) {
        return Duty.IDLE;
      }
      medium.deliver(lane);
      return WATCH_NANOS;
    }

    void warnOfInterference(List<String> warnings) {
      Impairments.Interference keys = direction(link, isForward).impairments().interference();
      if (keys == null || meter == null) {
        return;
      }
      double recorded = Interferer.open(keys.recording()).file().sampleRate();
      double rate = link.experiment().stream().sampleRate();
      if (Math.abs(recorded / rate - 1) > 1e-6) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "%s.interference was recorded at %.0f samples a second and is added sample for sample at %.0f, which scales its frequencies by %.4g.",
                isForward ? "forward" : "feedback",
                recorded,
                rate,
                rate / recorded));
      }
    }
  }
}
