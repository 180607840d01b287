package backchannel.experiment;

import backchannel.coding.CodeProvider;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.modulation.Modulation;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An experiment with every key checked and every default filled in. See docs/experiment.md.
 *
 * @param modulation null if the inner scheme is one on blocks of bits
 */
public record Experiment(
    long seed,
    Outer outer,
    @Nullable Modulation modulation,
    Inner inner,
    Harq harq,
    Forward forward,
    Feedback feedback,
    Stream stream,
    Shape waveform,
    Stop stop) {

  /** The range of every SNR that an experiment sets. */
  public static final int LEAST_SNR_DB = -60;

  public static final int MOST_SNR_DB = 150;
  public static final int MOST_NOISE_VARIANCE = 1_000_000;

  private static final Settings FOLLOW = Settings.of(Map.of("gamma", "follow"));

  /** The outer code and the values of its keys. */
  public record Outer(OuterCodeProvider provider, Settings settings) {}

  /**
   * The inner scheme.
   *
   * @param provider an {@link InnerCodeProvider} or a {@link FeedbackCodeProvider}
   * @param rounds null for the second kind, whose codes tell their own
   */
  public record Inner(
      CodeProvider provider, Settings settings, @Nullable Integer rounds, Design design) {
    public Inner withDesign(Design newDesign) {
      return new Inner(provider, settings, rounds, newDesign);
    }
  }

  /**
   * The channel for which the inner code is designed. A value that is null is that of the true
   * channel, or with {@code measure} is still to be measured.
   */
  public record Design(@Nullable Double esn0Db, @Nullable Double noiseVariance, boolean measure) {
    public static final Design TRUE_CHANNEL = new Design(null, null, false);

    public boolean awaitsMeasurement() {
      return measure && (esn0Db == null || noiseVariance == null);
    }
  }

  /** The forward channel. Exactly one of its two SNRs is set. */
  public record Forward(@Nullable Double ebn0Db, @Nullable Double esn0Db, Direction direction) {}

  /** The feedback channel. Exactly one of its noise variance and its SNR is set. */
  public record Feedback(
      @Nullable Double noiseVariance, @Nullable Double snrDb, Direction direction) {}

  /** How samples travel. */
  public record Stream(
      ClockKind clock,
      double sampleRate,
      long marginNanos,
      Transport transport,
      ScheduleKind schedule) {
    /** The furthest off that a radio's clock may be for the transmitter to follow it. */
    public static final double MOST_RADIO_PPM = 1000;

    public boolean realtime() {
      return clock != ClockKind.VIRTUAL;
    }

    /** How far ahead of a radio its samples are sent, so that its buffer never runs dry. */
    public long cushionNanos() {
      return clock == ClockKind.RADIO ? marginNanos / 4 : 0;
    }

    public boolean adaptive() {
      return schedule == ScheduleKind.ADAPTIVE;
    }

    public boolean datagrams() {
      return transport == Transport.UDP;
    }
  }

  /** The keys under {@code waveform}. */
  public record Shape(Sync sync, int samplesPerSymbol, int equalizerTaps) {}

  /**
   * When counting stops: at whichever comes first. With none, it goes on until a file is through.
   */
  public record Stop(
      @Nullable Long frames, @Nullable Long frameErrors, @Nullable Long durationNanos) {
    public static final Stop NEVER = new Stop(null, null, null);
  }

  /** What paces the slots. */
  public enum ClockKind {
    REALTIME,
    VIRTUAL,
    RADIO
  }

  /** What decides which round goes in a slot. */
  public enum ScheduleKind {
    FIXED,
    ADAPTIVE
  }

  /** What carries the samples. */
  public enum Transport {
    TCP,
    UDP
  }

  /** How the far end learns timing, gain and phase. */
  public enum Sync {
    NONE,
    PILOTS
  }

  /** What each direction does to its samples, forward first. */
  public Map<LinkDirection, Direction> directions() {
    return new EnumMap<>(
        Map.of(
            LinkDirection.FORWARD, forward.direction, LinkDirection.FEEDBACK, feedback.direction));
  }

  /** The outer code, with its bits in the order that suits the modulation, if there is one. */
  public OuterCode ordered(OuterCode code) {
    return modulation == null ? code : code.orderedFor(modulation.bitsPerSymbol());
  }

  /** Whether {@code inner.gamma=follow} would keep the inner code from overspending in fades. */
  public boolean ignoresFades() {
    return waveform.sync == Sync.PILOTS
        && directions().values().stream().anyMatch(keys -> keys.impairments().fading() != null)
        && inner.provider.name().equals("chance-love")
        && !Objects.equals(inner.rounds, 1)
        && !inner.settings.equals(FOLLOW);
  }

  /** The same with that key set. */
  public Experiment followingFades() {
    return withInner(new Inner(inner.provider, FOLLOW, inner.rounds, inner.design));
  }

  /** The directions that leave the emulator. */
  public long outsideMedia() {
    return directions().values().stream().filter(keys -> keys.zmq() != null).count();
  }

  public Experiment withSeed(long newSeed) {
    return new Experiment(
        newSeed, outer, modulation, inner, harq, forward, feedback, stream, waveform, stop);
  }

  public Experiment withInner(Inner newInner) {
    return new Experiment(
        seed, outer, modulation, newInner, harq, forward, feedback, stream, waveform, stop);
  }

  public Experiment withChannel(Forward out, Feedback back) {
    return new Experiment(seed, outer, modulation, inner, harq, out, back, stream, waveform, stop);
  }

  public Experiment withStream(Stream keys) {
    return new Experiment(
        seed, outer, modulation, inner, harq, forward, feedback, keys, waveform, stop);
  }

  public Experiment withStop(Stop newStop) {
    return new Experiment(
        seed, outer, modulation, inner, harq, forward, feedback, stream, waveform, newStop);
  }

  /** The same experiment as one process runs it: on the virtual clock, with no datagrams. */
  public Experiment inProcess() {
    return withStream(
        new Stream(
            ClockKind.VIRTUAL,
            stream.sampleRate,
            stream.marginNanos,
            Transport.TCP,
            stream.schedule));
  }
}
