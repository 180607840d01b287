package backchannel.coding.theory;

/** Power ratios in decibels. */
public final class Decibels {
  private Decibels() {}

  /** The ratio in dB. */
  public static double toDb(double ratio) {
    return 10 * StrictMath.log10(ratio);
  }

  /** The linear ratio. */
  public static double fromDb(double db) {
    return StrictMath.pow(10, db / 10);
  }
}
