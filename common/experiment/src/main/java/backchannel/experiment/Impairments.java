package backchannel.experiment;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The faults of a radio chain that the far end is not told about. Null is absent. */
public record Impairments(
    double gainDb,
    double phaseDeg,
    double frequencyOffsetHz,
    double clockOffsetPpm,
    @Nullable Double dcOffsetDb,
    @Nullable IqImbalance iqImbalance,
    @Nullable Fading fading,
    @Nullable Quantizer quantizer,
    @Nullable Interference interference,
    @JsonIgnore List<Echo> multipath) {

  public static final Impairments NONE =
      new Impairments(0, 0, 0, 0, null, null, null, null, null, List.of());

  /** One of the paths that a signal takes. Their powers are scaled to add up to 1. */
  public record Echo(long delayNanos, double gainDb, double phaseDeg) {}

  /** The same, for a stream that many times faster, in which each echo is no more samples late. */
  public Impairments spedUp(double factor) {
    List<Echo> paths =
        multipath.stream()
            .map(path -> new Echo((long) (path.delayNanos / factor), path.gainDb, path.phaseDeg))
            .toList();
    return new Impairments(
        gainDb,
        phaseDeg,
        frequencyOffsetHz,
        clockOffsetPpm,
        dcOffsetDb,
        iqImbalance,
        fading,
        quantizer,
        interference,
        paths);
  }

  /** A mismatch between the I and Q branches. */
  public record IqImbalance(double gainDb, double phaseDeg) {}

  /** Rician fading, of each path by itself. K = 0 is Rayleigh. */
  public record Fading(double kFactor, double dopplerHz) {}

  /** A converter that rounds, and clips {@code headroomDb} above the mean power. */
  public record Quantizer(int bits, double headroomDb) {}

  /** A SigMF recording to add. Only the emulator, which was given the path, ever opens it. */
  public record Interference(String recording, double powerDb) {}
}
