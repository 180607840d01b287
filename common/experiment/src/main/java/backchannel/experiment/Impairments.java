package backchannel.experiment;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The faults of a radio chain that the far end is not told about. Null is absent. */
public record Impairments(
    @Means("Scales signal and noise alike") @Takes(min = -120, max = 120, byDefault = "0")
        double gainDb,
    @Means("A fixed rotation") @Takes(min = -360, max = 360, byDefault = "0") double phaseDeg,
    @Means("Of the carrier") @Takes(min = -0.5, max = 0.5, bySampleRate = true, byDefault = "0")
        double frequencyOffsetHz,
    @Means("How fast that offset grows, as a crystal warms")
        @Takes(min = -1e5, max = 1e5, byDefault = "0")
        double frequencyDriftHzPerS,
    @Means("Of the sample clock") @Takes(min = -1000, max = 1000, byDefault = "0")
        double clockOffsetPpm,
    @Means("A constant added, relative to the signal") @Takes(min = -200, max = 40)
        @Nullable Double dcOffsetDb,
    @Means("A mismatch between I and Q") @Takes(optional = true) @Nullable IqImbalance iqImbalance,
    @Means("Exchanges I and Q, which mirrors the spectrum") @Takes(byDefault = "false")
        boolean swapIq,
    @Means("Rician fading, of each path by itself") @Takes(optional = true) @Nullable Fading fading,
    @Means("A converter that rounds and clips") @Takes(optional = true)
        @Nullable Quantizer quantizer,
    @Means("A recording to add") @Takes(optional = true) @Nullable Interference interference,
    @Means("[The paths](impairments.md#the-models) of the signal, scaled to a mean power gain of 1")
        @Takes(
            maxItems = 32,
            items = "paths",
            example = "[{delay: 0}, {delay: 2us, gain_db: -12, phase_deg: 90}]")
        List<Echo> multipath) {

  public static final Impairments NONE = Sections.defaults(Impairments.class);

  /** One of the paths. Its delay is far less than a slot, so that it ends in the next block. */
  public record Echo(
      @Means("How late it is") @Takes(max = 200, bySampleRate = true) double delayNanos,
      @Means("Its gain") @Takes(min = -120, max = 120, byDefault = "0") double gainDb,
      @Means("Its phase") @Takes(min = -360, max = 360, byDefault = "0") double phaseDeg) {

    /** Its delay in samples. */
    public double delaySamples(double sampleRate) {
      return Values.samples(delayNanos, sampleRate);
    }
  }

  /** Whether the signal fades or has echoes. */
  public boolean hasPaths() {
    return fading != null || !multipath.isEmpty();
  }

  /** The same, for a stream that many times faster, in which each echo is no more samples late. */
  public Impairments spedUp(double factor) {
    List<Echo> paths =
        multipath.stream()
            .map(path -> Sections.with(path, "delay", path.delayNanos / factor))
            .toList();
    return Sections.with(this, "multipath", paths);
  }

  /** The keys that are set and that only pilots undo. */
  public List<String> needingPilots() {
    Map<String, Boolean> set = new LinkedHashMap<>();
    set.put("gain_db", gainDb != 0);
    set.put("phase_deg", phaseDeg % 360 != 0);
    set.put("frequency_offset_hz", frequencyOffsetHz != 0);
    set.put("frequency_drift_hz_per_s", frequencyDriftHzPerS != 0);
    set.put("clock_offset_ppm", clockOffsetPpm != 0);
    set.put("dc_offset_db", dcOffsetDb != null);
    set.put("iq_imbalance", iqImbalance != null && !iqImbalance.equals(new IqImbalance(0, 0)));
    set.put("swap_iq", swapIq);
    set.put("multipath", !multipath.isEmpty());
    set.put("fading", fading != null);
    return set.keySet().stream().filter(set::get).toList();
  }

  /** From the first path to the last. */
  double delaySpanNanos() {
    DoubleSummaryStatistics delays =
        multipath.stream().mapToDouble(Echo::delayNanos).summaryStatistics();
    return multipath.isEmpty() ? 0 : delays.getMax() - delays.getMin();
  }

  /** A mismatch between the I and Q branches. */
  public record IqImbalance(
      @Means("In gain") @Takes(min = -20, max = 20, byDefault = "0") double gainDb,
      @Means("In phase") @Takes(min = -45, max = 45, byDefault = "0") double phaseDeg) {}

  /** Rician fading, of each path by itself. */
  public record Fading(
      @Means("Linear; 0 is Rayleigh") @Takes(max = 1e6, byDefault = "0") double kFactor,
      @Means("The greatest Doppler shift. At 0, one draw lasts the whole run")
          @Takes(max = 0.5, bySampleRate = true, byDefault = "0")
          double dopplerHz) {}

  /** A converter that rounds and clips. */
  public record Quantizer(
      @Means("In each of I and Q") @Takes(min = 1, max = 24) int bits,
      @Means("It clips this far above the mean power") @Takes(min = -20, max = 60, byDefault = "12")
          double headroomDb) {}

  /** A recording to add. Only the emulator, which was given the path, ever opens it. */
  public record Interference(
      @Means("A SigMF recording or archive, or a [raw capture](impairments.md#interference)")
          @Takes(path = true)
          String recording,
      @Means("Relative to the signal") @Takes(min = -120, max = 120, byDefault = "0")
          double powerDb) {}
}
