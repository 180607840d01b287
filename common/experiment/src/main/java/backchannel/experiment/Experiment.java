package backchannel.experiment;

import backchannel.coding.BadInputException;
import backchannel.coding.CodeProvider;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.text.Unit;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An experiment with every key checked and every default filled in. Its records declare the keys:
 * see {@link Declaration}.
 *
 * @param defaulted the keys whose value came from others, and may change with them
 */
public record Experiment(
    @Means("Decides every bit and all noise") @Takes(min = -0x1p63, max = 0x1p63, byDefault = "1")
        long seed,
    @Means("The outer code") Outer outer,
    @Means("The constellation. A scheme on blocks of bits has none")
        @Takes(
            byDefault = "qpsk",
            notOnBlocks = "does not go with %s, which works on blocks of bits")
        @Nullable Modulation modulation,
    @Means("The feedback code") Inner inner,
    @Means("Sends a frame again until it passes its CRC") Harq harq,
    @Means("From transmitter to receiver") Forward forward,
    @Means("From receiver to transmitter") Feedback feedback,
    @Means("How samples travel") Stream stream,
    @Means("What is sent besides bare symbols") Shape waveform,
    @Means("When the run ends") Stop stop,
    List<DependentDefault> defaulted) {

  /** The range of every SNR that an experiment sets. */
  public static final int MIN_SNR_DB = -60;

  public static final int MAX_SNR_DB = 150;
  public static final int MAX_NOISE_VARIANCE = 1_000_000;

  /** The outer code and the values of its keys. */
  public record Outer(
      @Means("A [built-in code](#outer-codes), or a [plug-in](plugins.md)")
          @Takes(name = "code", byDefault = "wimax-ldpc")
          OuterCodeProvider provider,
      Settings settings) {}

  /** The inner scheme: an {@link InnerCodeProvider}, or a {@link FeedbackCodeProvider}. */
  public record Inner(
      @Means("A [built-in scheme](#inner-schemes), or a plug-in")
          @Takes(name = "scheme", byDefault = "chance-love")
          CodeProvider provider,
      Settings settings,
      @Means("Channel uses for each symbol; 1 is open loop. A scheme on blocks of bits has its own")
          @Takes(
              min = 1,
              max = 64,
              byDefault = "2",
              notOnBlocks = "is no key of %s, which has rounds of its own")
          @Nullable Integer rounds,
      @Means("Designs the inner code for another channel than the true one") Design design) {}

  /** The channel to design for. Null is the true channel's value, or one still to be measured. */
  public record Design(
      @Means("The forward Es/N0 to design for, if not the true one")
          @Takes(min = MIN_SNR_DB, max = MAX_SNR_DB)
          @Nullable Double esn0Db,
      @Means("The feedback noise to design for, if not the true one")
          @Takes(max = MAX_NOISE_VARIANCE)
          @Nullable Double noiseVariance,
      @Means("The ends [measure](radio.md#a-measured-design) whichever of those two is not given")
          @Takes(byDefault = "false")
          boolean measure) {
    public static final Design TRUE_CHANNEL = Sections.defaults(Design.class);

    public boolean awaitsMeasurement() {
      return measure && (esn0Db == null || noiseVariance == null);
    }
  }

  /** The forward channel. Exactly one of its two SNRs is set. */
  public record Forward(
      @Means("The forward noise, as Eb/N0")
          @Takes(min = MIN_SNR_DB, max = MAX_SNR_DB, byDefault = "2", sets = "the noise")
          @Nullable Double ebn0Db,
      @Means("The forward noise, as Es/N0")
          @Takes(min = MIN_SNR_DB, max = MAX_SNR_DB, sets = "the noise")
          @Nullable Double esn0Db,
      Direction direction) {}

  /** The feedback channel. Exactly one of the three keys for its noise is set. */
  public record Feedback(
      @Means("σ²: feedback noise over forward noise, linear")
          @Takes(max = MAX_NOISE_VARIANCE, byDefault = "0.01", sets = "the noise")
          @Nullable Double noiseVariance,
      @Means("Echo power over feedback noise")
          @Takes(min = MIN_SNR_DB, max = MAX_SNR_DB, sets = "the noise")
          @Nullable Double snrDb,
      @Means(
              "Forward signal's power over feedback noise: [most papers' feedback SNR](conventions.md)")
          @Takes(min = MIN_SNR_DB, max = MAX_SNR_DB, sets = "the noise")
          @Nullable Double esn0Db,
      @Means(
              "How a code of [variable length](plugins.md#variable-length) says what it wants: as samples on the feedback link, or `ideal`, as papers assume")
          @Takes(byDefault = "in-band")
          StopSignal stopSignal,
      Direction direction) {

    /** The name of the key that is set. */
    public String noiseKey() {
      return snrDb != null ? "snr_db" : esn0Db != null ? "esn0_db" : "noise_variance";
    }

    /** That key's value. */
    public double noise() {
      return snrDb != null ? snrDb : Objects.requireNonNullElse(esn0Db, noiseVariance);
    }
  }

  /** How samples travel. */
  public record Stream(
      @Means("The wall clock, as fast as the run can go, or [a radio's](radio.md#a-radios-clock)")
          @Takes(byDefault = "realtime")
          ClockKind clock,
      @Means("Complex samples a second on the wire")
          @Takes(unit = Unit.SAMPLE_RATE, min = 1, max = 1e10, byDefault = "1e6")
          double sampleRate,
      @Means(
              "Time for network and processing in each feedback round. With a radio, 0 has it [worked out](bench.md#the-loop)")
          @Takes(max = 3600, byDefault = "20ms")
          long marginNanos,
      @Means("`udp` does not go with the virtual clock, which waits for every packet")
          @Takes(byDefault = "tcp")
          Transport transport,
      @Means("[A timetable, or a queue](schedules.md) that follows the answers")
          @Takes(byDefault = "fixed")
          ScheduleKind schedule,
      @Means(
              "The least data symbols in a slot, which [short frames share](schedules.md#the-size-of-a-slot)")
          @Takes(
              min = 1,
              max = 1 << 20,
              byDesign =
                  "256, or 1 with HARQ; with pilots 768, or enough that a header costs at most 0.25 dB")
          @Nullable Integer slotSymbols,
      @Means("`time`: the two directions [take turns](duplex.md), as they must on one frequency")
          @Takes(byDefault = "frequency")
          Duplex duplex,
      @Means(
              "The transmitter's turn, rounded to whole slots. The receiver's is as long as its answers")
          @Takes(
              min = 1e-9,
              max = 60,
              when = "duplex=time",
              byDesign =
                  "8 slots, or 2.5 times the silence in a cycle; with radios up to twice that, if it saves the answers a cycle")
          @Nullable Long turnNanos,
      @Means("The least silence between two turns, at either end")
          @Takes(max = 60, byDefault = "100us", when = "duplex=time")
          long guardNanos,
      @Means("The longest that a [datagram](traffic.md) waits for the link before it is dropped")
          @Takes(min = 1e-3, max = 3600, byDefault = "1s")
          long queueNanos) {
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

    public boolean halfDuplex() {
      return duplex == Duplex.TIME;
    }

    public boolean datagrams() {
      return transport == Transport.UDP;
    }
  }

  /** The keys under {@code waveform}. */
  public record Shape(
      @Means("`pilots` adds a preamble and pilots") @Takes(byDefault = "none") Sync sync,
      @Means("2 or more adds root-raised-cosine shaping") @Takes(min = 1, max = 32, byDefault = "1")
          int samplesPerSymbol,
      @Means(
              "Symbols that the [equaliser](equalizer.md) spans, in both directions. It needs pilots")
          @Takes(max = 63, byDefault = "0")
          int equalizerTaps) {}

  /** When counting stops. With none of these, it goes on for as long as its payload does. */
  public record Stop(
      @Means("Frames counted. The first stop reached ends the run; naming any replaces the default")
          @Takes(min = 1, max = 1e12, byDefault = "2000")
          @Nullable Long frames,
      @Means("Frame errors counted. Under fading, [fades with errors](measured.md#fading)")
          @Takes(min = 1, max = 1e12)
          @Nullable Long frameErrors,
      @Means(
              "The same for the [block errors](measured.md#block-errors) of a scheme on blocks of bits")
          @Takes(min = 1, max = 1e12)
          @Nullable Long blockErrors,
      @Means("In sample time") @Takes(min = 1e-9, max = 3.6e7) @Nullable Long durationNanos) {
    public static final Stop DEFAULT = Sections.defaults(Stop.class);
    public static final Stop NEVER = Sections.create(Stop.class, key -> null);

    public static Stop after(long frames) {
      return Sections.with(NEVER, "frames", frames);
    }

    public Stop orErrors(long errors) {
      return Sections.with(this, "frame_errors", errors);
    }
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

  /** What keeps the two directions apart. */
  public enum Duplex {
    FREQUENCY,
    TIME
  }

  /** How the receiver's stop flags reach the transmitter. */
  public enum StopSignal {
    IN_BAND,
    IDEAL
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

  /** Whether the inner code's blocks can stop early. */
  public boolean variableLength() {
    return inner.provider instanceof FeedbackCodeProvider scheme && scheme.variableLength();
  }

  /** Whether either direction has fading. */
  public boolean fades() {
    return directions().values().stream().anyMatch(way -> way.impairments().fades());
  }

  /** The inner scheme's choices for a channel that fades, if this one does and they can help. */
  public Map<String, String> fadingChoices() {
    return waveform.sync == Sync.PILOTS
            && fades()
            && !Objects.equals(inner.rounds, 1)
            && inner.provider instanceof InnerCodeProvider scheme
        ? scheme.fadingChoices()
        : Map.of();
  }

  /** The directions that leave the emulator. */
  public long outsideMedia() {
    return directions().values().stream().filter(Direction::outside).count();
  }

  /** Whether either direction goes from one end's radio to the other's. */
  public boolean hasRadios() {
    return directions().values().stream().anyMatch(way -> way.radios() != null);
  }

  /** Whether the margin is still to be found from the loop through its radios. */
  public boolean awaitsLoop() {
    return hasRadios() && stream.marginNanos == 0;
  }

  public Direction direction(LinkDirection which) {
    return which == LinkDirection.FORWARD ? forward.direction : feedback.direction;
  }

  /**
   * The same with a dotted key or a whole section replaced, and the key's rivals removed. The value
   * has its component's type and is not checked. Other keys keep their values.
   */
  public Experiment with(String key, @Nullable Object value) {
    Experiment changed = Sections.with(this, key, value);
    List<DependentDefault> left =
        defaulted.stream()
            .filter(rule -> !(rule.key + ".").startsWith(key + ".") && rule.inForce(changed))
            .toList();
    return Sections.with(changed, "defaulted", left);
  }

  public Experiment withSeed(long newSeed) {
    return with("seed", newSeed);
  }

  public Experiment withStop(Stop newStop) {
    return with("stop", newStop);
  }

  /** The same, where each key that nobody gave has the default that the others now call for. */
  public Experiment withDependentDefaults() {
    Experiment keys = this;
    List<DependentDefault> inForce = defaulted.stream().filter(rule -> rule.inForce(this)).toList();
    for (DependentDefault rule : inForce) {
      keys = Sections.with(keys, rule.key, rule.valueIn(keys));
    }
    return Sections.with(keys, "defaulted", inForce);
  }

  /**
   * On the adaptive schedule, whatever else changes.
   *
   * @throws BadInputException if the user chose the fixed one
   */
  public Experiment forLiveTraffic() {
    if (!stream.adaptive() && !defaulted.contains(DependentDefault.SCHEDULE)) {
      throw new BadInputException(
          "stream.schedule cannot be fixed with live traffic, since a timetable cannot wait while there is nothing to send; set it to adaptive.");
    }
    return with("stream.schedule", ScheduleKind.ADAPTIVE);
  }

  /** As one process runs it: on the virtual clock, with that clock's defaults and no datagrams. */
  public Experiment inProcess() {
    Experiment virtual =
        with("stream.clock", ClockKind.VIRTUAL).with("stream.transport", Transport.TCP);
    return Sections.with(virtual.withDependentDefaults(), "defaulted", List.of());
  }
}
