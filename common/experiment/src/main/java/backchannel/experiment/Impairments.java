package backchannel.experiment;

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
    @Nullable Interference interference) {

  public static final Impairments NONE = new Impairments(0, 0, 0, 0, null, null, null, null, null);

  /** A mismatch between the I and Q branches. */
  public record IqImbalance(double gainDb, double phaseDeg) {}

  /** Flat Rician fading. K = 0 is Rayleigh. */
  public record Fading(double kFactor, double dopplerHz) {}

  /** A converter that rounds, and clips {@code headroomDb} above the mean power. */
  public record Quantizer(int bits, double headroomDb) {}

  /** A SigMF recording to add. Only the emulator, which was given the path, ever opens it. */
  public record Interference(String recording, double powerDb) {}
}
