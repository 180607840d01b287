package backchannel.phy.slot;

/** What the receiver found of one frame. It is mutable so that a frame allocates nothing. */
public final class FrameReport {
  /** In place of the bit errors of a frame for which the decoder had no time. */
  public static final int DROPPED = Integer.MIN_VALUE;

  /** As {@link backchannel.phy.payload.FrameSink#accept} gives them, or {@link #DROPPED}. */
  public int bitErrors;

  /** Those of the outer decoder, or -1 if it does not iterate. */
  public int iterations;

  /** The energy of the symbols sent; 0 if they are not known, or nothing was heard of them. */
  public double signal;

  /** The energy of the errors in the inner code's estimates of those symbols. */
  public double distortion;

  /** The distortion that the inner decoder expected, by the variance that it stated. */
  public double statedDistortion;

  /** The sum of each symbol times its estimate, which is the signal if there is no bias. */
  public double correlation;

  /** How much of a file has arrived. */
  public long fileBytes;

  public long decodedNanos;

  /** A new report of a frame that was not decoded. */
  public static FrameReport dropped() {
    FrameReport report = new FrameReport();
    report.bitErrors = DROPPED;
    return report;
  }

  public void copyFrom(FrameReport other) {
    bitErrors = other.bitErrors;
    iterations = other.iterations;
    signal = other.signal;
    distortion = other.distortion;
    statedDistortion = other.statedDistortion;
    correlation = other.correlation;
    fileBytes = other.fileBytes;
    decodedNanos = other.decodedNanos;
  }
}
