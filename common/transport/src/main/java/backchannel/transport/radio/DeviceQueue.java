package backchannel.transport.radio;

import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.slot.Clock;
import java.util.function.BooleanSupplier;

/**
 * What has been written to a radio, and how far the radio has played it. One with timestamps says
 * so itself. Of one without, all that shows is when its queue has room, so that is kept full. Times
 * count the device's samples. One thread writes, and any may ask for {@link #played}.
 */
final class DeviceQueue {
  private static final long ASK_NANOS = 50_000_000;
  private static final long MIN_WINDOW_NANOS = 250_000_000;

  /** A queue that takes this much is never full: the device does not keep its rate. */
  private static final double MAX_QUEUE_SECONDS = 30;

  private final RadioOutput device;
  private final Clock clock;
  private final double samplesPerNano;
  private final long startNanos;
  private final long windowNanos;
  private final boolean timed;
  private final Watchdog watchdog;
  private final BooleanSupplier stopped;

  /** Of the device's time, or else of the time up to which it has room, over the wall clock's. */
  private final Envelope envelope;

  private volatile double playedOffset;
  private volatile double capacity;
  private volatile boolean known;

  private long askedNanos;
  private long grownNanos;
  private long written;
  private boolean beginsBurst;
  private boolean inBurst;

  /** The device is active, and will be given samples at least every {@code burstSamples}. */
  DeviceQueue(
      RadioOutput device,
      double sampleRate,
      int burstSamples,
      Clock clock,
      BooleanSupplier stopped) {
    this.stopped = stopped;
    this.device = device;
    this.clock = clock;
    samplesPerNano = sampleRate / 1e9;
    watchdog = new Watchdog(device, sampleRate, "taken");
    windowNanos =
        Math.max(
            MIN_WINDOW_NANOS,
            (long) (2.0 * (device.bufferSamples() + burstSamples) / samplesPerNano));
    envelope = new Envelope(windowNanos);
    long time = device.now();
    startNanos = clock.nanos();
    askedNanos = startNanos;
    grownNanos = startNanos;
    timed = time != RadioStream.NO_TIME;
    written = timed ? time : 0;
    known = timed;
    envelope.reset(startNanos, (double) written);
    publish();
  }

  boolean timed() {
    return timed;
  }

  /** Whether {@link #played} can be trusted yet. */
  boolean known() {
    return known;
  }

  /** The samples that must be queued for the device's pace to show. */
  double capacity() {
    return capacity;
  }

  long written() {
    return written;
  }

  double played(long nanos) {
    return playedOffset + wallSamples(nanos);
  }

  /** When the device plays that sample. */
  long nanosOf(double time) {
    return startNanos + (long) ((time - playedOffset) / samplesPerNano);
  }

  private double wallSamples(long nanos) {
    return (nanos - startNanos) * samplesPerNano;
  }

  private void publish() {
    playedOffset = envelope.value() - capacity;
  }

  /** Reads the device's time, if that is due. */
  void ask() {
    if (timed && clock.nanos() - askedNanos >= ASK_NANOS) {
      long time = device.now();
      askedNanos = clock.nanos();
      envelope.add(askedNanos, (double) time - wallSamples(askedNanos));
      publish();
    }
  }

  /** Writes all of these samples, which may be none, unless it is told to stop. */
  void write(float[] samples, int count) {
    while (beginsBurst && inBurst && !stopped.getAsBoolean()) {
      inBurst = !device.endBurst(Watchdog.TIMEOUT_NANOS);
      watchdog.moved(inBurst ? 0 : 1, clock.nanos());
    }
    for (int from = 0; from < count && !stopped.getAsBoolean(); ) {
      long time = beginsBurst ? written : RadioStream.NO_TIME;
      int taken = device.write(samples, from, count - from, time, Watchdog.TIMEOUT_NANOS);
      long now = clock.nanos();
      watchdog.moved(taken, now);
      beginsBurst &= taken == 0;
      inBurst |= taken > 0;
      from += taken;
      written += taken;
      if (!timed && taken > 0) {
        accepted(now);
      }
    }
  }

  private void accepted(long nanos) {
    double ahead = (double) written - wallSamples(nanos);
    envelope.add(nanos, ahead);
    if (!known) {
      grownNanos = ahead > capacity + device.bufferSamples() / 4.0 ? nanos : grownNanos;
      capacity = Math.max(capacity, ahead);
      known = nanos - grownNanos > windowNanos;
      if (capacity > MAX_QUEUE_SECONDS * 1e9 * samplesPerNano) {
        throw new RunFailedException(
            "The radio %s has no timestamps, and took over %.0f s of samples at once, so nothing shows its pace. Shorten its queue with tx.stream_args."
                .formatted(device.hardware(), MAX_QUEUE_SECONDS));
      }
    }
    publish();
  }

  /** With timestamps: the burst ends, and what is written next begins one at that time. */
  void skipTo(long time) {
    written = time;
    beginsBurst = true;
  }

  /** Without: the device has stopped, and goes on with what is written next. */
  void ranDry(long nanos) {
    envelope.reset(nanos, (double) written + capacity - wallSamples(nanos));
    publish();
  }
}
