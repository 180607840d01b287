package backchannel.transmitter;

import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.slot.TrafficJournal;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The datagrams that wait for the link, between the socket's thread and the transmitter's. One is
 * turned away if there is no memory for it, or once it has waited too long. So the wait is bounded
 * whatever the link's rate turns out to be.
 */
public final class DatagramQueue {
  private static final int MAX_BYTES = 8 << 20;
  private static final int MAX_DATAGRAMS = 1 << 16;

  // Rings. The indexes into them only ever grow, and are taken modulo the length.
  private final byte[] content = new byte[MAX_BYTES];
  private final long[] arrivals = new long[MAX_DATAGRAMS];
  private final int[] lengths = new int[MAX_DATAGRAMS];
  private long head;
  private long tail;
  private long headByte;
  private long tailByte;

  private final TrafficJournal.Intake intake = new TrafficJournal.Intake();
  private boolean changed;
  private @Nullable RunFailedException failure;

  /** The first datagram to have come once the link was taking them, or −1 before that. */
  private long firstTimely = -1;

  /** Takes in what remains of the buffer. */
  public synchronized void offer(ByteBuffer datagram, long nanos) {
    int length = datagram.remaining();
    intake.firstNanos = intake.datagrams == 0 ? nanos : intake.firstNanos;
    intake.lastNanos = nanos;
    intake.lastBytes = length;
    intake.datagrams++;
    intake.bytes += length;
    changed = true;
    if (tail - head == MAX_DATAGRAMS || tailByte - headByte + length > MAX_BYTES) {
      countDrop(firstTimely < 0);
      return;
    }
    int at = (int) (tailByte % MAX_BYTES);
    int beforeWrap = Math.min(length, MAX_BYTES - at);
    datagram.get(content, at, beforeWrap).get(content, 0, length - beforeWrap);
    arrivals[place(tail)] = nanos;
    lengths[place(tail++)] = length;
    tailByte += length;
  }

  /** No more will come, and the transmitter is to fail with this. */
  synchronized void fail(RunFailedException reason) {
    failure = reason;
  }

  /** Drops those that came before that time. */
  synchronized void expire(long nanos) {
    if (failure != null) {
      throw failure;
    }
    firstTimely = firstTimely < 0 ? tail : firstTimely;
    while (head < tail && arrivals[place(head)] - nanos < 0) {
      countDrop(head < firstTimely);
      headByte += lengths[place(head++)];
    }
  }

  private void countDrop(boolean early) {
    intake.dropped++;
    intake.droppedEarly += early ? 1 : 0;
    changed = true;
  }

  /** Learns how many the system has dropped in all. */
  synchronized void unread(long datagrams) {
    intake.unread = datagrams;
    changed = true;
  }

  synchronized boolean isEmpty() {
    return head == tail;
  }

  /** Moves the oldest into the buffer, ready to be read, and returns when it came. */
  synchronized long take(ByteBuffer datagram) {
    int length = lengths[place(head)];
    int at = (int) (headByte % MAX_BYTES);
    int beforeWrap = Math.min(length, MAX_BYTES - at);
    datagram.clear().put(content, at, beforeWrap).put(content, 0, length - beforeWrap).flip();
    headByte += length;
    return arrivals[place(head++)];
  }

  /** Tells the counts, if they have changed. */
  synchronized void tell(TrafficJournal journal) {
    if (changed) {
      changed = false;
      journal.offered(intake);
    }
  }

  private static int place(long index) {
    return (int) (index % MAX_DATAGRAMS);
  }
}
