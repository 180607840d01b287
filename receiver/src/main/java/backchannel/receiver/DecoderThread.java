package backchannel.receiver;

import backchannel.phy.frame.SlotLayout;
import backchannel.phy.schedule.Schedule;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jctools.queues.atomic.SpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * Decodes on a thread of its own behind a bounded queue, so that a slow frame never delays an echo.
 * When the queue is full, the wall clock drops the group and the virtual clock waits.
 */
final class DecoderThread implements EstimateSink, AutoCloseable {
  private static final double BACKLOG_NANOS = 500e6;
  private static final int MOST_BACKLOG_VALUES = 8 << 20;
  private static final int LEAST_GROUPS = 4;

  /** Enough to keep the decoder busy, and little enough to stay in the processor's cache. */
  private static final int VIRTUAL_BACKLOG_VALUES = 1 << 17;

  private final boolean mayDrop;
  private final FrameDecoder decoder;
  private final Queue<Estimates> free;
  private final Queue<Estimates> full;
  private final Thread thread;

  private volatile boolean closed;
  private volatile @Nullable Thread waiting;

  DecoderThread(
      SlotLayout layout, Schedule schedule, FrameDecoder decoder, Consumer<Throwable> onFailure) {
    this.decoder = decoder;
    mayDrop = schedule.realtime();
    int values = layout.values();
    int groupsInBacklog =
        (int)
            Math.min(
                MOST_BACKLOG_VALUES / values,
                1 + (long) (BACKLOG_NANOS / (schedule.slotNanos() * schedule.rounds())));
    int groups =
        Math.max(LEAST_GROUPS, mayDrop ? groupsInBacklog : VIRTUAL_BACKLOG_VALUES / values);
    free = new SpscAtomicArrayQueue<>(groups);
    full = new SpscAtomicArrayQueue<>(groups);
    for (int i = 0; i < groups; i++) {
      free.add(new Estimates(values));
    }
    thread = new Thread(this::decodeUntilClosed, "decoder");
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler(
        (unused, e) -> {
          closed = true;
          onFailure.accept(e);
        });
    thread.start();
  }

  private void decodeUntilClosed() {
    while (!closed) {
      Estimates estimates = full.poll();
      if (estimates != null) {
        decoder.publish(estimates);
        free.add(estimates);
      }
      // The echo is woken when half the queue is free, so that the threads seldom change places.
      if (waiting != null && full.size() <= free.size()) {
        LockSupport.unpark(waiting);
      }
      if (estimates == null) {
        LockSupport.park();
      }
    }
  }

  @Override
  public @Nullable Estimates claim() {
    Estimates estimates = free.poll();
    while (estimates == null && !mayDrop && !closed) {
      waiting = Thread.currentThread();
      wake();
      LockSupport.parkNanos(10_000_000);
      waiting = null;
      estimates = free.poll();
    }
    return estimates;
  }

  @Override
  public void publish(Estimates estimates) {
    full.add(estimates);
  }

  /** Starts on what was published. This is apart from publishing so that the echo leaves first. */
  void wake() {
    if (!full.isEmpty()) {
      LockSupport.unpark(thread);
    }
  }

  /** Stops, and waits a moment for the frame in hand. */
  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
    try {
      thread.join(500);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
