package backchannel.emulator.coordinator.count;

import backchannel.experiment.Payload;
import backchannel.experiment.result.TimelineRow;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The users' traffic, gathered for the rows of the timeline that are not written yet. */
final class TrafficRows {
  /** What one row has so far. */
  static final class Row {
    long offered;
    long delivered;
    long lost;
    long dropped;
    long bytesOffered;
    long bytesDelivered;
    private long delayNanos;
    private long maxDelayNanos;

    void deliver(int bytes, long nanos) {
      delivered++;
      bytesDelivered += bytes;
      delayNanos += nanos;
      maxDelayNanos = Math.max(maxDelayNanos, nanos);
    }

    private void add(Row other) {
      offered += other.offered;
      delivered += other.delivered;
      lost += other.lost;
      dropped += other.dropped;
      bytesOffered += other.bytesOffered;
      bytesDelivered += other.bytesDelivered;
      delayNanos += other.delayNanos;
      maxDelayNanos = Math.max(maxDelayNanos, other.maxDelayNanos);
    }

    private @Nullable Double micros(double nanos) {
      return delivered == 0 ? null : Math.rint(nanos / 100) / 10;
    }
  }

  private final Payload.Kind kind;
  private final LongSupplier transmitterRow;
  private final NavigableMap<Long, Row> open = new TreeMap<>();

  TrafficRows(Payload.Kind kind, LongSupplier transmitterRow) {
    this.kind = kind;
    this.transmitterRow = transmitterRow;
  }

  /** The row that the transmitter had reached when it made its latest journal entry. */
  long now() {
    return transmitterRow.getAsLong();
  }

  /** What is added to a row that has been written goes into the next. */
  Row at(long row) {
    return open.computeIfAbsent(row, unused -> new Row());
  }

  /** Takes all up to that row, and the bytes that its frames told of. Null unless it is live. */
  TimelineRow.@Nullable Traffic take(long row, long frameBytes) {
    if (kind != Payload.Kind.DATAGRAMS) {
      return kind.live()
          ? new TimelineRow.Traffic(null, null, null, null, null, frameBytes, null, null)
          : null;
    }
    Row sum = new Row();
    Map<Long, Row> ended = open.headMap(row, true);
    ended.values().forEach(sum::add);
    ended.clear();
    return new TimelineRow.Traffic(
        sum.offered,
        sum.delivered,
        sum.lost,
        sum.dropped,
        sum.bytesOffered,
        sum.bytesDelivered,
        sum.micros((double) sum.delayNanos / sum.delivered),
        sum.micros((double) sum.maxDelayNanos));
  }
}
