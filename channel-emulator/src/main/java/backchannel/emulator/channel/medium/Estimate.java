package backchannel.emulator.channel.medium;

/**
 * A measured ratio of powers. One that is not above 0, or is NaN, is not known.
 *
 * @param deviation its standard deviation, as a share of it
 */
public record Estimate(double value, double deviation) {
  public static final Estimate NONE = new Estimate(Double.NaN, Double.NaN);

  /** How far chance can move one. */
  static final double DEVIATIONS = 5;

  public boolean known() {
    return value > 0 && Double.isFinite(deviation);
  }

  /** Whether both are known, and this is above the other by more than chance and that share. */
  public boolean exceeds(Estimate other, double share) {
    return known()
        && other.known()
        && value / other.value > 1 + share + DEVIATIONS * Math.hypot(deviation, other.deviation);
  }
}
