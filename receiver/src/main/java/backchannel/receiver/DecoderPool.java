package backchannel.receiver;

import backchannel.phy.design.AirInterface;
import backchannel.phy.schedule.Schedule;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes on threads of its own behind a bounded queue, so that a slow frame never delays an echo.
 * Groups are decoded side by side, and delivered in the order in which they came.
 *
 * <p>When the queue is full it makes its caller wait, whose answers then hold the transmitter back.
 * Only where nothing can hold that back does it drop the group.
 */
final class DecoderPool implements GroupSink, AutoCloseable {
  private static final int MAX_THREADS = 16;

  /** A decoder's memory grows with its code, so all of them together get so many coded bits. */
  private static final int MAX_BITS_AT_ONCE = 1 << 20;

  /** A further thread is woken only for this much work, since waking it costs some too. */
  private static final long WORK_FOR_A_THREAD_NANOS = 200_000;

  private static final double BACKLOG_NANOS = 500e6;
  private static final int MAX_BACKLOG_VALUES = 12 << 20;
  private static final int MIN_GROUPS = 4;

  /** Enough to keep a decoder busy, and little enough to stay in the processor's cache. */
  private static final int VIRTUAL_BACKLOG_VALUES = 1 << 17;

  /**
   * What it asks of the thread that gives it groups.
   *
   * @param beforeWaiting is to send the answers that are ready, so that none waits in vain
   * @param wake is called, on another thread, when a stop signal can leave
   */
  record Caller(Runnable beforeWaiting, Runnable wake, Consumer<Throwable> onFailure) {}

  private final boolean mayDrop;
  private final boolean signals;
  private final FrameDelivery delivery;
  private final Caller caller;
  private final Thread[] threads;

  // Groups are numbered as they come, and each is at its number modulo the length.
  private final @Nullable HeardRounds[] queue;
  private final AtomicLongArray decodedNumbers;

  private final AtomicLong queued = new AtomicLong();
  private final AtomicLong taken = new AtomicLong();
  private final AtomicLong delivered = new AtomicLong();
  private final AtomicBoolean delivering = new AtomicBoolean();

  /** The recent mean time for a group. It only guides the waking, so updates may be lost. */
  private volatile long groupNanos = WORK_FOR_A_THREAD_NANOS;

  private volatile boolean closed;
  private volatile @Nullable Thread waiting;
  private volatile long awaitedGroups;

  DecoderPool(AirInterface air, int cores, FrameDelivery delivery, Caller caller) {
    this.delivery = delivery;
    this.caller = caller;
    mayDrop = !air.schedule().waitsForAnswers();
    signals = air.stopRule().needsDecoder();
    int fitting = MAX_BITS_AT_ONCE / (air.layout().frames() * air.frames().filledBits());
    int allowed = air.sequential() ? 1 : Math.min(MAX_THREADS, fitting);
    threads = new Thread[Math.max(1, Math.min(cores, allowed))];
    queue = new HeardRounds[Math.max(MIN_GROUPS * threads.length, backlogGroups(air))];
    decodedNumbers = new AtomicLongArray(queue.length);
    decodedNumbers.set(0, -1);
    Arrays.setAll(threads, unused -> newThread(new GroupDecoder(air)));
    Arrays.stream(threads).forEach(Thread::start);
  }

  private static int backlogGroups(AirInterface air) {
    Schedule schedule = air.schedule();
    long wanted =
        schedule.realtime()
            ? 1 + (long) (BACKLOG_NANOS / schedule.groupNanos())
            : VIRTUAL_BACKLOG_VALUES / air.layout().values();
    return (int) Math.min(MAX_BACKLOG_VALUES / HeardRounds.values(air), wanted);
  }

  private Thread newThread(GroupDecoder decoder) {
    Thread thread = new Thread(() -> decodeUntilClosed(decoder), "decoder");
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler(
        (unused, e) -> {
          caller.onFailure.accept(e);
          closed = true;
        });
    return thread;
  }

  private void decodeUntilClosed(GroupDecoder decoder) {
    while (!closed) {
      long number = taken.get();
      if (number == queued.get()) {
        LockSupport.park();
      } else if (taken.compareAndSet(number, number + 1)) {
        long startNanos = System.nanoTime();
        decoder.decode(at(number));
        groupNanos = (7 * groupNanos + System.nanoTime() - startNanos) / 8;
        decodedNumbers.set(place(number), number);
        deliverInOrder();
      }
    }
  }

  /** Whichever thread finds the oldest group decoded delivers it, so none waits for another. */
  private void deliverInOrder() {
    while (oldestIsDecoded() && delivering.compareAndSet(false, true)) {
      if (oldestIsDecoded()) {
        HeardRounds heard = at(delivered.get());
        delivery.deliver(heard);
        heard.atDecoder = false;
        delivered.incrementAndGet();
      }
      delivering.set(false);
      if (waiting != null && delivered.get() >= awaitedGroups) {
        LockSupport.unpark(waiting);
      }
      if (signals) {
        caller.wake.run();
      }
    }
  }

  private boolean oldestIsDecoded() {
    long oldest = delivered.get();
    return decodedNumbers.get(place(oldest)) == oldest;
  }

  private HeardRounds at(long number) {
    return Objects.requireNonNull(queue[place(number)]);
  }

  private int place(long number) {
    return (int) (number % queue.length);
  }

  @Override
  public int capacity() {
    return queue.length;
  }

  @Override
  public boolean decode(HeardRounds heard) {
    long number = queued.get();
    if (!mayDrop && number - delivered.get() == queue.length) {
      // It goes on when half the queue is free, so that the threads seldom change places.
      awaitDelivery(number - queue.length / 2);
    }
    if (number - delivered.get() == queue.length) {
      return false;
    }
    heard.atDecoder = true;
    queue[place(number)] = heard;
    queued.set(number + 1);
    return true;
  }

  @Override
  public void await(HeardRounds heard) {
    for (long groups = delivered.get(); heard.atDecoder && !closed; groups = delivered.get()) {
      awaitDelivery(groups + 1);
    }
  }

  @Override
  public void abandon(long group) {
    awaitDelivery(queued.get());
    if (!closed) {
      delivery.abandon(group);
    }
  }

  private void awaitDelivery(long groups) {
    awaitedGroups = groups;
    waiting = Thread.currentThread();
    while (delivered.get() < groups && !closed) {
      caller.beforeWaiting.run();
      wake();
      LockSupport.parkNanos(10_000_000);
    }
    waiting = null;
  }

  /** Starts on what is in the queue. This is a call of its own so that the echo leaves first. */
  void wake() {
    if (taken.get() < queued.get()) {
      long othersNanos = (queued.get() - delivered.get() - 1) * groupNanos;
      long wanted = Math.min(threads.length, 1 + othersNanos / WORK_FOR_A_THREAD_NANOS);
      for (int i = 0; i < wanted; i++) {
        LockSupport.unpark(threads[i]);
      }
    }
  }

  /** Stops, and waits a moment for the frames in hand. */
  @Override
  public void close() {
    closed = true;
    Arrays.stream(threads).forEach(LockSupport::unpark);
    long endMillis = System.nanoTime() / 1_000_000 + 500;
    try {
      for (Thread thread : threads) {
        thread.join(Math.max(1, endMillis - System.nanoTime() / 1_000_000));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
