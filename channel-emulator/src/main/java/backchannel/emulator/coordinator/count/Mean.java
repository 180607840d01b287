package backchannel.emulator.coordinator.count;

/** A mean that can still be added to. It is NaN while it has no terms. */
public record Mean(double sum, long count) {
  static final Mean NONE = new Mean(0, 0);

  /** A sum of what was not measured has no terms. */
  static Mean of(double sum, long count) {
    return Double.isFinite(sum) ? new Mean(sum, count) : NONE;
  }

  Mean plus(Mean other) {
    return new Mean(sum + other.sum, count + other.count);
  }

  public double value() {
    return sum / count;
  }
}
