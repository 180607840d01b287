package backchannel.transport.radio;

import backchannel.experiment.failure.RunFailedException;
import java.util.Locale;

/** Fails a device that only times out, which is all that some drivers do once it is unplugged. */
final class Watchdog {
  static final long TIMEOUT_NANOS = 100_000_000;

  /** Time-outs are counted too, so that a pause of this process blames no device. */
  private static final int MAX_TIMEOUTS = 10;

  private static final long PATIENCE_NANOS = 2_000_000_000;
  private static final int PATIENCE_BUFFERS = 4;

  private final String complaint;
  private final long patienceNanos;
  private long firstNanos;
  private int timeouts;

  /** {@code verb} is what the device should have done with samples. */
  Watchdog(RadioStream stream, double sampleRate, String verb) {
    patienceNanos =
        PATIENCE_NANOS + (long) (1e9 * PATIENCE_BUFFERS * stream.bufferSamples() / sampleRate);
    complaint =
        String.format(
            Locale.ROOT,
            "The radio %s has %s no samples for %.1f s. It may be unplugged, or have lost its power or its network.",
            stream.hardware(),
            verb,
            patienceNanos / 1e9);
  }

  void moved(int samples, long nanos) {
    if (samples != 0) {
      timeouts = 0;
    } else if (timeouts++ == 0) {
      firstNanos = nanos;
    } else if (timeouts > MAX_TIMEOUTS && nanos - firstNanos > patienceNanos) {
      throw new RunFailedException(complaint);
    }
  }
}
