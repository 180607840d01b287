package backchannel.transport.radio;

/** How far ahead of the air samples are made. It grows when they are late again and again. */
final class Lead {
  private static final long RECURRENCE_NANOS = 10_000_000_000L;

  /** Trouble that never lets up counts anew after this long. */
  private static final long PERSISTENCE_NANOS = 1_000_000_000;

  private static final double GROWTH = 1.5;
  private static final double MAX_SECONDS = 0.25;
  private static final int MAX_SAMPLES = 1 << 21;

  private final double max;
  private final Episodes troubles;
  private volatile double samples;
  private long troubleNanos;
  private long judgedNanos;

  Lead(long firstNanos, boolean grows, double sampleRate, long episodeNanos) {
    samples = firstNanos / 1e9 * sampleRate;
    max = Math.max(samples, grows ? Math.min(MAX_SAMPLES, MAX_SECONDS * sampleRate) : 0);
    troubles = new Episodes(episodeNanos);
  }

  double samples() {
    return samples;
  }

  double maxSamples() {
    return max;
  }

  /** Learns that samples were late. */
  void missed(long nanos) {
    boolean before = troubles.count() > 0;
    if (troubles.add(nanos) || nanos - judgedNanos > PERSISTENCE_NANOS) {
      judgedNanos = nanos;
      if (before && nanos - troubleNanos < RECURRENCE_NANOS) {
        samples = Math.min(max, GROWTH * samples);
      }
    }
    troubleNanos = nanos;
  }
}
