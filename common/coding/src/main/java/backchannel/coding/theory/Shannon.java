package backchannel.coding.theory;

/** The capacity of the Gaussian channel, which feedback does not raise. */
public final class Shannon {
  private Shannon() {}

  /** The least Eb/N0 at which any code can carry that many bits in each complex sample. */
  public static double ebn0Db(double bitsPerSample) {
    return Decibels.toDb(StrictMath.expm1(bitsPerSample * StrictMath.log(2)) / bitsPerSample);
  }

  /** The capacity of one real channel use. */
  public static double capacityNats(double snr) {
    return StrictMath.log1p(snr) / 2;
  }

  /** The capacity of a complex sample at that Es/N0. */
  public static double bitsPerSample(double esn0Db) {
    return 2 * capacityNats(Decibels.fromDb(esn0Db)) / StrictMath.log(2);
  }
}
