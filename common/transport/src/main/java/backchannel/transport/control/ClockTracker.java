package backchannel.transport.control;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows the offset and drift of a peer's clock from pings.
 *
 * <p>The peer read its clock at some moment during a ping's round trip, so the middle is wrong by
 * at most half of it, however lopsided the path. The uncertainty is that bound for the best recent
 * ping, plus what the drift's own error can have added since.
 */
public final class ClockTracker {
  private static final long BUCKET_NANOS = 1_000_000_000;
  private static final int BUCKETS = 32;

  /** Until it is measured: NTP slews a clock by at most 500 ppm, and crystals differ by less. */
  private static final double UNKNOWN_DRIFT = 500e-6;

  /** How far a drift may wander from its mean over the last half minute. */
  private static final double WANDER = 20e-6;

  private record Reading(long localNanos, long peerNanos, long errorNanos) {}

  private record Fit(Reading anchor, double drift, double driftError) {}

  /** The quickest ping of each recent second. */
  private final List<Reading> best = new ArrayList<>();

  private long bucketStartNanos;
  private volatile @Nullable Fit fit;

  /** Takes a ping. For one thread. */
  public void ping(long sentNanos, long peerNanos, long returnedNanos) {
    long half = (returnedNanos - sentNanos) / 2;
    Reading reading = new Reading(sentNanos + half, peerNanos, half);
    if (best.isEmpty() || returnedNanos - bucketStartNanos >= BUCKET_NANOS) {
      bucketStartNanos = returnedNanos;
      best.add(reading);
      if (best.size() > BUCKETS) {
        best.remove(0);
      }
    } else if (half < best.get(best.size() - 1).errorNanos) {
      best.set(best.size() - 1, reading);
    } else {
      return;
    }
    fit = fit(returnedNanos);
  }

  private Fit fit(long nowNanos) {
    int third = Math.max(1, best.size() / 3);
    Reading early = quickest(best.subList(0, third), nowNanos, 0);
    Reading late = quickest(best.subList(best.size() - third, best.size()), nowNanos, 0);
    double span = (double) (late.peerNanos - early.peerNanos);
    double error = (early.errorNanos + late.errorNanos) / span + WANDER;
    if (span > 0 && error < UNKNOWN_DRIFT) {
      return new Fit(
          quickest(best, nowNanos, error), (late.localNanos - early.localNanos) / span - 1, error);
    }
    return new Fit(quickest(best, nowNanos, UNKNOWN_DRIFT), 0, UNKNOWN_DRIFT);
  }

  private static Reading quickest(List<Reading> readings, long nowNanos, double driftError) {
    return readings.stream()
        .min(Comparator.comparingDouble(r -> r.errorNanos + driftError * (nowNanos - r.localNanos)))
        .orElseThrow();
  }

  /** Whether a ping has come back, as one must before any time is converted. */
  public boolean known() {
    return fit != null;
  }

  /** What the local clock read when the peer's read this. */
  public long toLocal(long peerNanos) {
    Fit now = current();
    long since = peerNanos - now.anchor.peerNanos;
    return now.anchor.localNanos + since + (long) (since * now.drift);
  }

  /** The most by which {@link #toLocal} is wrong. */
  public long uncertaintyNanos(long peerNanos) {
    Fit now = current();
    return now.anchor.errorNanos
        + (long) (now.driftError * Math.abs((double) (peerNanos - now.anchor.peerNanos)));
  }

  private Fit current() {
    Fit now = fit;
    if (now == null) {
      throw new IllegalStateException("No ping has come back");
    }
    return now;
  }
}
