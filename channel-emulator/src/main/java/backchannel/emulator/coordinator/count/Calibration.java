package backchannel.emulator.coordinator.count;

/** The inner decoder's estimates beside the truth: the sums of {@link FrameReport}'s fields. */
public record Calibration(
    double signal, double distortion, double statedDistortion, double correlation) {
  static final Calibration NONE = new Calibration(0, 0, 0, 0);

  Calibration plus(Calibration other) {
    return new Calibration(
        signal + other.signal,
        distortion + other.distortion,
        statedDistortion + other.statedDistortion,
        correlation + other.correlation);
  }

  /** An estimate's mean over its symbol, which is 1 if there is no bias. */
  double slope() {
    return correlation / signal;
  }

  /** The true variance of the errors over the one that the decoder stated. */
  double varianceRatio() {
    return distortion / statedDistortion;
  }
}
