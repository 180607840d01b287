package backchannel.emulator.coordinator.count;

import backchannel.emulator.statistics.Latencies;
import backchannel.experiment.document.Json;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.phy.design.AirInterface;
import backchannel.phy.payload.DatagramFormat;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.TrafficJournal;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Joins what the two ends tell of datagrams, so that each is counted once. Either end may be heard
 * first. Nothing goes back to them.
 */
final class DatagramDelivery extends Delivery implements TrafficJournal {
  /** A datagram's end, in the order in which both ends meet them. */
  private record Position(long frame, int place) implements Comparable<Position> {
    @Override
    public int compareTo(Position other) {
      return frame != other.frame
          ? Long.compare(frame, other.frame)
          : Integer.compare(place, other.place);
    }
  }

  private record Packed(Position end, int bytes, long arrivedNanos, long row) {}

  private record Assembled(Position end, boolean sent, long nanos) {}

  private final AirInterface air;
  private final DatagramFormat format;
  private final EndClocks clocks;
  private final TrafficRows rows;
  private final Queue<Packed> packed = new ArrayDeque<>();
  private final Queue<Assembled> assembled = new ArrayDeque<>();
  private final Latencies delays = new Latencies();
  private final Intake intake = new Intake();
  private long releasedFrame = -1;
  private long delivered;
  private long bytesDelivered;
  private long lost;
  private long unsent;

  /** When the first that was delivered came to the transmitter, and the time since to the last. */
  private long firstArrivedNanos;

  private long spanNanos;

  DatagramDelivery(AirInterface air, EndClocks clocks, TrafficRows rows) {
    this.rows = rows;
    this.air = air;
    this.clocks = clocks;
    format = air.frames().datagrams();
  }

  @Override
  public TrafficJournal journal() {
    return this;
  }

  @Override
  public void offered(Intake soFar) {
    TrafficRows.Row row = rows.at(rows.now());
    row.offered += soFar.datagrams + soFar.unread - intake.datagrams - intake.unread;
    row.dropped += soFar.dropped + soFar.unread - intake.dropped - intake.unread;
    row.bytesOffered += soFar.bytes - intake.bytes;
    intake.set(soFar);
  }

  @Override
  public void packed(long frame, int place, int bytes, long arrivedNanos) {
    packed.add(new Packed(new Position(frame, place), bytes, arrivedNanos, rows.now()));
    join();
  }

  @Override
  public void assembled(long frame, int place, boolean sent, long nanos) {
    assembled.add(new Assembled(new Position(frame, place), sent, nanos));
    join();
  }

  @Override
  public void released(long frame) {
    releasedFrame = frame;
    join();
  }

  private void join() {
    while (!packed.isEmpty()) {
      Position next = packed.element().end;
      int order = assembled.isEmpty() ? -1 : next.compareTo(assembled.element().end);
      if (order == 0) {
        count(packed.remove(), assembled.remove());
      } else if (order > 0) {
        // Only a damaged frame that passed its CRC can hold what was never sent.
        assembled.remove();
      } else if (next.frame <= releasedFrame) {
        rows.at(packed.remove().row).lost++;
        lost++;
      } else {
        return;
      }
    }
  }

  private void count(Packed in, Assembled out) {
    if (!out.sent) {
      unsent++;
      rows.at(in.row).lost++;
      return;
    }
    firstArrivedNanos = delivered++ == 0 ? in.arrivedNanos : firstArrivedNanos;
    bytesDelivered += in.bytes;
    spanNanos = clocks.between(firstArrivedNanos, out.nanos);
    long delayNanos = clocks.between(in.arrivedNanos, out.nanos);
    delays.record(delayNanos);
    rows.at(in.row).deliver(in.bytes, delayNanos);
  }

  @Override
  Result.Traffic traffic(Tally tally) {
    return new Result.Traffic(
        intake.datagrams + intake.unread,
        delivered,
        lost + unsent,
        intake.dropped + intake.unread,
        intake.datagrams - intake.dropped - delivered - lost - unsent,
        intake.bytes,
        bytesDelivered,
        bitsPerSecond(intake.bytes - intake.lastBytes, intake.lastNanos - intake.firstNanos),
        bitsPerSecond(bytesDelivered, spanNanos),
        air.schedule().realtime() ? Json.finite(maxBitsPerSecond(tally)) : null,
        delays.percentiles());
  }

  private static @Nullable Double bitsPerSecond(long bytes, long nanos) {
    return nanos > 0 ? 1e9 * Byte.SIZE * bytes / nanos : null;
  }

  /** With every slot in use, and as many of them spent on repeats as have been so far. */
  private double maxBitsPerSecond(Tally tally) {
    Schedule schedule = air.schedule();
    int groupFrames = air.layout().frames();
    double groups = Math.ceil((double) tally.frames() / groupFrames);
    int slots = schedule.sequence().slots();
    double repeats =
        groups == 0 ? 1 : (tally.count(Count.SENT) + tally.count(Count.POLLS)) / (groups * slots);
    double meanBytes =
        intake.datagrams == 0
            ? DatagramFormat.MAX_DATAGRAM_BYTES
            : (double) intake.bytes / intake.datagrams;
    double groupBits = Byte.SIZE * groupFrames * format.usefulBytes(meanBytes);
    return 1e9 * groupBits / (repeats * schedule.groupNanos());
  }

  @Override
  List<String> warnings() {
    Sentences warnings = new Sentences();
    if (intake.droppedEarly > 0) {
      warnings.add(
          "%d datagrams came before the link was ready, and were dropped; start sending once it says so.",
          intake.droppedEarly);
    }
    if (intake.dropped > intake.droppedEarly) {
      warnings.add(
          "%d datagrams were dropped from a full queue; send more slowly, or raise stream.queue for longer bursts.",
          intake.dropped - intake.droppedEarly);
    }
    if (intake.unread > 0) {
      warnings.add(
          "The transmitter's host dropped %d datagrams before they could be read, and their bytes are not counted; raise net.core.rmem_max there.",
          intake.unread);
    }
    if (unsent > 0) {
      warnings.add(
          "%d datagrams crossed the link, but the receiver's host would not send them on, for want of a route or of buffers, or for their size. They count as lost.",
          unsent);
    }
    return warnings.toList();
  }
}
