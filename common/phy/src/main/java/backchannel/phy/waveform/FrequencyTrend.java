package backchannel.phy.waveform;

/** The mean change of the carrier's frequency from one segment to the next. */
final class FrequencyTrend {
  private static final int MEMORY_SEGMENTS = 128;

  /** The first frequencies after a lock rest on too few pilots. */
  private static final int SKIPPED = 2;

  /** Fewer changes say little of their own noise. */
  private static final int MIN_CHANGES = 6;

  private static final double STANDARD_DEVIATIONS = 5;

  /** The last frequency, in radians a segment above the oscillator's. */
  private double last;

  private int segmentsSince;
  private int changes = -SKIPPED;
  private double mean;
  private double variance;

  /** In radians a segment, each segment. It is 0 while noise could explain it. */
  double drift() {
    // The errors of successive changes cancel, so that of their mean falls as 1/n.
    boolean certain =
        changes >= MIN_CHANGES
            && Math.abs(mean) * changes > STANDARD_DEVIATIONS * Math.sqrt(variance);
    return certain ? mean : 0;
  }

  /** Takes a segment's frequency, in radians a segment above the oscillator's. */
  void observe(double radians) {
    changes = Math.min(changes + 1, MEMORY_SEGMENTS);
    if (changes > 0) {
      double error = radians - last - segmentsSince * mean;
      mean += error / Math.max(changes, segmentsSince);
      variance += (error * error - variance) / changes;
    }
    last = radians;
    segmentsSince = 0;
  }

  /** Moves on a segment, in which the oscillator runs faster by {@code radians}. */
  void advance(double radians) {
    last -= radians;
    segmentsSince++;
  }
}
