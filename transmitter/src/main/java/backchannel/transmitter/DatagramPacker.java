package backchannel.transmitter;

import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.DatagramFormat;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.TrafficJournal;
import java.nio.ByteBuffer;

/**
 * Fills each frame with whatever datagrams are waiting. One that has begun to leave is out of the
 * queue, and so is never cut short. It belongs to the transmitter's thread.
 */
public final class DatagramPacker implements FrameSource {
  private final DatagramQueue queue;
  private final DatagramFormat format;
  private final Clock clock;
  private final TrafficJournal journal;
  private final long maxWaitNanos;
  private final Runnable lastCounts;

  /** What came before this, during the warm-up, would only be a stale flood. */
  private final long preparedNanos;

  private final ByteBuffer leaving = ByteBuffer.allocate(DatagramFormat.MAX_DATAGRAM_BYTES).flip();
  private long arrivedNanos;

  /** {@code lastCounts} is to give the queue what it cannot count itself, when the stream stops. */
  public DatagramPacker(DatagramQueue queue, PayloadContext context, Runnable lastCounts) {
    this.queue = queue;
    this.lastCounts = lastCounts;
    format = context.frames().datagrams();
    clock = context.clock();
    journal = context.journal();
    preparedNanos = clock.nanos();
    // Even an idle link looks for a datagram only once a slot.
    maxWaitNanos = Math.max(context.stream().queueNanos(), context.air().schedule().dueNanos(2));
  }

  @Override
  public boolean ready() {
    long now = clock.nanos();
    queue.expire(now - Math.min(maxWaitNanos, now - preparedNanos));
    queue.tell(journal);
    return waiting();
  }

  private boolean waiting() {
    return leaving.hasRemaining() || !queue.isEmpty();
  }

  @Override
  public void fill(long frame, byte[] info) {
    int place = 0;
    while (format.hasRoom() && waiting()) {
      if (!leaving.hasRemaining()) {
        arrivedNanos = queue.take(leaving);
        queue.tell(journal);
      }
      format.add(leaving);
      if (!leaving.hasRemaining()) {
        journal.packed(frame, place++, leaving.limit(), arrivedNanos);
      }
    }
    format.seal(frame, info);
  }

  @Override
  public void stop() {
    lastCounts.run();
    queue.tell(journal);
  }
}
