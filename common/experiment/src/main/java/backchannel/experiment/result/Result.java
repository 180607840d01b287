package backchannel.experiment.result;

import backchannel.experiment.LinkDirection;
import backchannel.experiment.document.Json;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The content of result.json, which docs/results.md describes field by field. What was not
 * measured, or is infinite, is null.
 */
public record Result(
    int format,
    Status status,
    @Nullable String error,
    Environment environment,
    JsonNode experiment,
    @JsonUnwrapped Counts counts,
    @Nullable Double fer,
    @Nullable List<Double> ferInterval,
    @Nullable Long bits,
    @Nullable Long bitErrors,
    @Nullable Double ber,
    @Nullable List<Double> berInterval,
    @NanAsNull double ebn0Db,
    @NanAsNull double esn0Db,
    @NanAsNull double rhoDb,
    double bitsPerSample,
    double shannonEbn0Db,
    Measured measured,
    Outer outer,
    Inner inner,
    @Nullable Fades fades,
    @Nullable Harq harq,
    Slots slots,
    Throughput throughput,
    Latency latencyUs,
    Radio radio,
    Map<String, Process> processes,
    @Nullable FileTransfer file,
    @Nullable Pipe pipe,
    @Nullable Traffic traffic,
    @Nullable Tuning tuning,
    List<String> warnings) {

  public static final int FORMAT = 1;

  /** Where the acknowledgements of a file or a pipe go, which costs them no air time. */
  public static final String CONTROL_CHANNEL = "control channel";

  /** A published count, from whichever section has it. */
  public long count(Count count) {
    return switch (count.section()) {
      case TOP -> counts.get(count);
      case SLOTS -> slots.counts.get(count);
      case HARQ -> harq == null ? 0 : harq.counts.get(count);
    };
  }

  public long frames() {
    return count(Count.FRAMES);
  }

  public long frameErrors() {
    return count(Count.FRAME_ERRORS);
  }

  /** The same counts, for a run of this experiment that ended in this way. */
  public Result ended(JsonNode of, Status how, @Nullable String why) {
    ObjectNode fields = Json.MAPPER.valueToTree(this);
    fields.put("error", why).set("experiment", of);
    fields.set("status", Json.MAPPER.valueToTree(how));
    return Json.MAPPER.convertValue(fields, Result.class);
  }

  /** The same, for a pipe of which exactly so many bytes came out. */
  public Result cutShort(long bytes) {
    ObjectNode fields = Json.MAPPER.valueToTree(this);
    fields.set("pipe", Json.MAPPER.valueToTree(new Pipe(bytes, null)));
    return Json.MAPPER.convertValue(fields, Result.class);
  }

  /** That of the file or the stream, if one arrived whole. */
  public @Nullable String sha256() {
    return file != null ? file.sha256 : pipe != null ? pipe.sha256 : null;
  }

  /** The same with more warnings. */
  public Result warned(List<String> more) {
    ObjectNode fields = Json.MAPPER.valueToTree(this);
    more.forEach(fields.withArrayProperty("warnings")::add);
    return Json.MAPPER.convertValue(fields, Result.class);
  }

  /**
   * Where this result belongs on a plot: at what was measured, if that is not the nominal. Behind
   * an outside medium the nominal is only a guess.
   */
  public OperatingPoint operatingPoint() {
    if ((measured.replacesNominal || LinkDescription.outside(experiment, LinkDirection.FORWARD))
        && measured.ebn0Db != null
        && measured.esn0Db != null
        && measured.bitsPerSample != null) {
      double rho = Objects.requireNonNullElse(measured.rhoDb, Double.NaN);
      return new OperatingPoint(
          measured.ebn0Db, measured.esn0Db, rho, measured.bitsPerSample, true);
    }
    return new OperatingPoint(ebn0Db, esn0Db, rhoDb, bitsPerSample, false);
  }

  /** What got through; null if nothing was counted, or the run had several settings. */
  public @Nullable Goodput goodput() {
    if (fer == null) {
      return null;
    }
    double sent = Objects.requireNonNullElse(measured.bitsPerSample, bitsPerSample);
    return Goodput.of(
        Objects.requireNonNullElse(measured.goodputBitsPerSample, sent * (1 - fer)),
        Objects.requireNonNullElse(measured.esn0Db, esn0Db),
        fer,
        bits == null ? 0 : sent * frames() / bits);
  }

  /** Whether its payload came when it liked, so that frames hold padding and the link may idle. */
  public boolean live() {
    return traffic != null || pipe != null;
  }

  /** The rate of the users' own bits that came out of a live link, if it is known. */
  public @Nullable Double userBitsPerS() {
    if (pipe != null && throughput.seconds != null) {
      return Byte.SIZE * pipe.bytes / throughput.seconds;
    }
    return traffic == null ? null : traffic.goodputBitsPerS;
  }

  /** The kind of link that ran. */
  public LinkDescription link() {
    return LinkDescription.of(experiment);
  }

  /** The settings of a run that had several, and otherwise none. */
  public List<Tuning.Setting> mixedSettings() {
    return tuning != null && tuning.mixed() ? tuning.settings() : List.of();
  }

  /** How the run ended. */
  public enum Status {
    @JsonProperty("completed")
    COMPLETED,
    @JsonProperty("interrupted")
    INTERRUPTED,
    @JsonProperty("failed")
    FAILED
  }

  /** The build that ran, and when. */
  public record Environment(String version, @Nullable String commit, String startTime) {}

  /**
   * What was really spent, on the noise that was really there.
   *
   * @param chanceDb how far chance could have moved the two SNRs
   * @param replacesNominal whether they are so far from the nominal ones that they take their place
   */
  public record Measured(
      @Nullable Double ebn0Db,
      @Nullable Double esn0Db,
      @Nullable Double rhoDb,
      @Nullable Double bitsPerSample,
      @Nullable Double goodputBitsPerSample,
      @Nullable Double feedbackPowerRatio,
      @Nullable Double feedbackUsesRatio,
      @Nullable Double feedbackNoiseVariance,
      @Nullable Double chanceDb,
      boolean replacesNominal) {
    static final Measured NONE =
        new Measured(null, null, null, null, null, null, null, null, null, false);
  }

  /** The outer decoder's work. */
  public record Outer(@Nullable Double meanIterations) {}

  /**
   * The inner code's SNRs, linear, beside the SNR that plain repetition would give. A scheme on
   * blocks of bits has none of them, and has its block errors instead.
   *
   * @param estimateSlope an estimate's mean over its symbol
   * @param varianceRatio the variance of the estimates' errors over the one that the decoder stated
   */
  public record Inner(
      @Nullable Double snrPredicted,
      @Nullable Double snrMeasured,
      @NanAsNull double snrRepetition,
      @Nullable Double powerRatio,
      @Nullable Double gainDb,
      @Nullable Double estimateSlope,
      @Nullable Double varianceRatio,
      @Nullable List<Double> powerByRound,
      @Nullable Integer blockBits,
      @Nullable Long blocks,
      @Nullable Long blockErrors,
      @Nullable Double blockErrorRate,
      @Nullable List<Double> blockErrorInterval,
      @Nullable Double blockErrorRatePredicted,
      @Nullable Double meanLength,
      @Nullable Double peakDbPredicted) {
    static final Inner NONE =
        new Inner(
            null,
            null,
            Double.NaN,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null);
  }

  /** The independent fades that the frames met. */
  public record Fades(long count, long withErrors) {}

  /** What HARQ did. The ACKs and NACKs are those that could change what was sent. */
  public record Harq(List<Long> framesByTransmissions, @JsonUnwrapped Counts counts) {}

  /** The schedule, and what happened to its slots. */
  public record Slots(
      int samples,
      int spacing,
      @JsonUnwrapped Counts counts,
      long packetsLost,
      String header,
      @Nullable String stopSignal,
      @Nullable Long idle,
      @Nullable Double idleEnergyRatio,
      @Nullable Turns turns) {}

  /** In half duplex: the slots of each direction's turn, and of both with their guards. */
  public record Turns(int forward, int feedback, int cycle) {}

  /**
   * Rates on the wall clock, over so many {@code seconds}. They count whole frames, padding too.
   */
  public record Throughput(
      @Nullable Double samplesPerS,
      @Nullable Double infoBitsPerS,
      @Nullable Double goodputBitsPerS,
      @Nullable Double seconds) {}

  /** Latencies in microseconds. */
  public record Latency(Percentiles loop, Percentiles frame, @Nullable Double clockUncertainty) {}

  /** Points of one latency's distribution. */
  public record Percentiles(
      @Nullable Double p50, @Nullable Double p99, @Nullable Double p999, @Nullable Double max) {}

  /** The waveform, the medium and the recording. */
  public record Radio(
      double pilotShare,
      double headerShare,
      RadioPath forward,
      RadioPath feedback,
      @Nullable Long recordingGapSamples,
      @Nullable Double clockOffsetPpm,
      @Nullable Double clockOffsetUncertaintyPpm) {}

  /**
   * One direction's samples.
   *
   * @param frequencyOffsetHz what the far end last found, and took out
   * @param inverted whether it found I and Q swapped
   * @param papr9999Db the power that one sample in 10,000 exceeds, over the mean
   * @param occupiedBandwidthHz the band that holds 99% of the power sent
   * @param spectrumDb the density of what was sent over its mean, from minus half the sample rate
   *     up
   * @param clippedSamples those that left for an outside medium with I or Q beyond ±1
   * @param levelDbfs the mean power at the receiving radio; like all after it, null with no radios
   * @param noiseDbfs the same before the stream
   * @param leadUs the lead at which the sending radio ended
   */
  public record RadioPath(
      @Nullable Long relocks,
      @Nullable Double frequencyOffsetHz,
      @Nullable Boolean inverted,
      @Nullable Double paprDb,
      @JsonProperty("papr_9999_db") @Nullable Double papr9999Db,
      @Nullable Double occupiedBandwidthHz,
      @Nullable List<Double> spectrumDb,
      @Nullable Percentiles mediumDelayUs,
      @Nullable Long clippedSamples,
      @Nullable Equalizer equalizer,
      @Nullable Double levelDbfs,
      @Nullable Double noiseDbfs,
      @Nullable Long overflows,
      @Nullable Long underflows,
      @Nullable Long lateBursts,
      @Nullable Double leadUs,
      @Nullable Device tx,
      @Nullable Device rx) {}

  /** One side of a radio, as it was read back. */
  public record Device(String hardware, double gainDb, int bufferSamples) {}

  /**
   * What the far end's equaliser found.
   *
   * @param snrDb of a symbol of power 1, after it
   * @param response the real and imaginary part of each tap, a symbol apart, with a total power of
   *     1
   */
  public record Equalizer(@Nullable Double snrDb, @Nullable List<List<Double>> response) {}

  /** Where a role ran, and its build. */
  @SuppressWarnings("JavaLangClash") // It is only ever named as Result.Process.
  public record Process(
      String host,
      long pid,
      String jvm,
      String processor,
      String version,
      @JsonSetter(nulls = Nulls.SET) @Nullable String commit,
      @JsonSetter(nulls = Nulls.SET) @Nullable Priority priority) {
    public Process withPriority(@Nullable Priority had) {
      return new Process(host, pid, jvm, processor, version, commit, had);
    }

    /** As in "0.2.0 (5c1d7e0…)". */
    public String describeBuild() {
      return commit == null ? version : version + " (" + commit + ")";
    }
  }

  /** That of a role's thread for samples, in a run on the wall clock. */
  public enum Priority {
    @JsonProperty("realtime")
    REALTIME,
    @JsonProperty("normal")
    NORMAL,
    /** It was real-time until the thread took too much of the machine. */
    @JsonProperty("withdrawn")
    WITHDRAWN
  }

  /** The file that the run carried. The digest is null until it has arrived whole. */
  public record FileTransfer(
      long bytes, long bytesReceived, @Nullable String sha256, String acknowledgements) {
    public FileTransfer(long bytes, long bytesReceived, @Nullable String sha256) {
      this(bytes, bytesReceived, sha256, CONTROL_CHANNEL);
    }
  }

  /**
   * The stream that the run carried.
   *
   * @param bytes those that came out, in order
   * @param sha256 null until it has arrived whole
   */
  public record Pipe(long bytes, @Nullable String sha256, String acknowledgements) {
    public Pipe(long bytes, @Nullable String sha256) {
      this(bytes, sha256, CONTROL_CHANNEL);
    }
  }

  /**
   * The datagrams that the run carried: offered = delivered + lost + dropped + inFlight.
   *
   * @param offered all that arrived at the transmitter's socket
   * @param delivered given out whole
   * @param lost lost on the air
   * @param dropped turned away by a full queue
   * @param inFlight still in the queue or on the air
   * @param offeredBitsPerS the users' own bits, from the first datagram offered to the last
   * @param goodputBitsPerS the same of those delivered
   * @param maxBitsPerS the most of those bits that the link could carry, in datagrams of their mean
   *     size
   * @param delayUs from the transmitter's socket to the receiver's
   */
  public record Traffic(
      long offered,
      long delivered,
      long lost,
      long dropped,
      long inFlight,
      long bytesOffered,
      long bytesDelivered,
      @Nullable Double offeredBitsPerS,
      @Nullable Double goodputBitsPerS,
      @Nullable Double maxBitsPerS,
      Percentiles delayUs) {}
}
