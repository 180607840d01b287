package backchannel.emulator.channel;

import backchannel.coding.signal.Normals;
import backchannel.emulator.channel.impairment.ImpairmentChain;
import backchannel.emulator.channel.impairment.Interpolator;
import backchannel.emulator.channel.impairment.SlotStages;
import backchannel.emulator.channel.medium.Media;
import backchannel.emulator.channel.medium.ZmqMedium;
import backchannel.emulator.channel.recording.Recorder;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.experiment.result.SentSignal;
import backchannel.phy.RandomStreams;
import backchannel.phy.header.HeaderTracker;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.SignalMeter;
import backchannel.phy.slot.SlotSink;
import backchannel.transport.wire.DutyCycle;
import backchannel.transport.wire.Hop;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Both directions of a run's channel: each {@link ChannelModel}, with the signal meter, the outside
 * medium and the recorder around it.
 */
public final class ChannelEmulator implements AutoCloseable {
  /** How often an outside medium is checked for silence. */
  private static final long WATCH_NANOS = 200_000_000;

  private final ChannelSpec spec;
  private final ChannelMeters meters;
  private final Map<Hop, Result.Device> devices;
  private final Media media;
  private final @Nullable Recorder recorder;
  private final Side forward;
  private final Side feedback;

  /**
   * Opens the media and the recorder.
   *
   * @param devices the radio at each hop that has one
   * @param recordInto the folder for the recordings, or null for none
   * @param wake is called, on another thread, when {@link #work} has something to do
   */
  public ChannelEmulator(
      ChannelSpec spec,
      ChannelMeters meters,
      Map<Hop, Result.Device> devices,
      @Nullable Path recordInto,
      Clock clock,
      Runnable wake) {
    this.spec = spec;
    this.meters = meters;
    this.devices = devices;
    forward = new Side(LinkDirection.FORWARD);
    feedback = new Side(LinkDirection.FEEDBACK);
    media =
        new Media(spec.directions(), spec.stream(), spec.format(), spec.waveform(), clock, wake);
    media.cushionSecondBefore(spec.waveform().leadInSlots() - spec.waveform().lockSlots());
    recorder =
        recordInto == null
            ? null
            : new Recorder(
                recordInto, spec.stream().sampleRate(), spec.format(), !spec.stream().realtime());
  }

  /** Refuses a recording or an endpoint that the emulator could not use on this machine. */
  public static void check(Experiment experiment, boolean inProcess) {
    checkImpairments(experiment);
    if (inProcess) {
      Media.requireNone(experiment.directions());
    } else {
      Media.check(experiment.directions());
    }
  }

  /** Refuses files that could not serve, and paths that cancel or come too late. */
  public static void checkImpairments(Experiment experiment) {
    double rate = experiment.stream().sampleRate();
    int samplesPerSymbol = experiment.waveform().samplesPerSymbol();
    experiment
        .directions()
        .forEach(
            (direction, keys) ->
                SlotStages.check(
                    new ImpairmentChain(
                        direction,
                        keys.impairments(),
                        rate,
                        samplesPerSymbol,
                        Interpolator.SINC,
                        1,
                        0,
                        0)));
  }

  public ChannelSpec spec() {
    return spec;
  }

  public ChannelMeters meters() {
    return meters;
  }

  public Media media() {
    return media;
  }

  /** The headers of the slots that enter a direction. */
  public HeaderLog headers(LinkDirection direction) {
    return side(direction).headers;
  }

  /** Those that an end is given: none, if it must read them from the samples. */
  public HeaderLog headersFor(Role end) {
    return spec.headers().given()
        ? headers(end == Role.RECEIVER ? LinkDirection.FORWARD : LinkDirection.FEEDBACK)
        : new HeaderLog(1);
  }

  /** Follows the groups in a direction's slots. */
  public LongUnaryOperator newTracker(LinkDirection direction) {
    return HeaderTracker.groups(spec.headers(), direction, headers(direction));
  }

  /** The stream from which a direction's noise comes. */
  public Normals normals(LinkDirection direction) {
    return side(direction).normals;
  }

  /** Has other threads draw the noise ahead, until this is closed. Call it before any slot. */
  public void drawNoiseAhead() {
    forward.normals.start();
    feedback.normals.start();
  }

  /** Makes a direction's stages, once. */
  public SlotSink stages(LinkDirection direction, SlotSink out) {
    return stages(
        direction,
        exit ->
            ChannelModel.paths(
                spec,
                direction,
                meters,
                ChannelModel.afterPaths(spec, direction, normals(direction), exit)),
        out);
  }

  /** The same, around a model that the caller makes. */
  public SlotSink stages(LinkDirection direction, UnaryOperator<SlotSink> newModel, SlotSink out) {
    return side(direction).build(newModel, out);
  }

  private Side side(LinkDirection direction) {
    return direction == LinkDirection.FORWARD ? forward : feedback;
  }

  /**
   * Passes on what outside media have returned, and gives the time until it must be called again.
   */
  long work() {
    return Math.min(feedback.work(), forward.work());
  }

  /** What has entered a direction so far. */
  public SentSignal sent(LinkDirection direction) {
    SignalMeter meter = side(direction).meter;
    return meter == null ? SentSignal.NONE : meter.reading();
  }

  /** Whether the ends are to send a copy of what passes their radios. */
  public boolean wantsCopies() {
    return recorder != null && !devices.isEmpty();
  }

  /** Takes the copies of one hop. */
  SlotSink copies(Hop hop) {
    if (recorder == null) {
      return SlotSink.NOWHERE;
    }
    Direction.Radios keys = Objects.requireNonNull(spec.keys(hop.direction()).radios());
    return recorder.tap(hop, keys.carrierHz(), Objects.requireNonNull(devices.get(hop)));
  }

  /** The noise of a direction's outside medium, if the stream has no pilots to show it. */
  public NoiseMeter.Reading noise(LinkDirection direction) {
    NoiseMeter meter = side(direction).noise;
    return meter == null ? NoiseMeter.Reading.NONE : meter.reading();
  }

  /** The samples that the recording lacks; null if there is no recording. */
  public @Nullable Long recordingGapSamples() {
    return recorder == null ? null : recorder.gapSamples();
  }

  /** What the user should know of the media and the recording. */
  public List<String> warnings(boolean feedbackLate, Result.Percentiles loop) {
    List<String> warnings = new ArrayList<>(media.warnings(feedbackLate, loop));
    if (recorder != null) {
      warnings.addAll(recorder.warnings());
    }
    return warnings;
  }

  @Override
  public void close() {
    forward.normals.close();
    feedback.normals.close();
    media.close();
    if (recorder != null) {
      recorder.close();
    }
  }

  /** One direction. */
  private final class Side {
    private final LinkDirection direction;
    private final HeaderLog headers;
    private final NoiseAhead normals;
    private volatile @Nullable SignalMeter meter;
    private @Nullable ZmqMedium medium;
    private volatile @Nullable NoiseMeter noise;
    private SlotSink model = SlotSink.NOWHERE;

    Side(LinkDirection direction) {
      this.direction = direction;
      headers = HeaderLog.of(spec.format());
      normals = new NoiseAhead(spec.seed(), RandomStreams.noise(direction));
    }

    SlotSink build(UnaryOperator<SlotSink> newModel, SlotSink out) {
      long delaySamples =
          Math.round(spec.keys(direction).delayNanos() / 1e9 * spec.stream().sampleRate());
      model = newModel.apply(recorded(Hop.outOf(direction), delaySamples, out));
      medium = media.get(direction);
      SlotSink entry = medium == null ? model : medium;
      if (medium != null && !spec.pilots()) {
        NoiseMeter around = new NoiseMeter(spec.waveform());
        entry = around.before(entry);
        model = around.after(model);
        noise = around;
      }
      LongUnaryOperator groups = newTracker(direction);
      SignalMeter first =
          new SignalMeter(
              slot -> groups.applyAsLong(slot) != SlotHeader.IDLE,
              spec.stream().sampleRate(),
              recorded(Hop.into(direction), 0, entry));
      meter = first;
      return meters.entry(direction, first);
    }

    private SlotSink recorded(Hop track, long delaySamples, SlotSink next) {
      return recorder == null ? next : recorder.tap(track, delaySamples, next);
    }

    long work() {
      if (medium == null) {
        return DutyCycle.IDLE;
      }
      medium.deliver(model);
      return WATCH_NANOS;
    }
  }
}
