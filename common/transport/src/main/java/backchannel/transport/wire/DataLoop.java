package backchannel.transport.wire;

import backchannel.experiment.failure.RunFailedException;
import backchannel.transport.profile.Profiler;
import io.netty.channel.EventLoop;
import io.netty.channel.ManualIoEventLoop;
import io.netty.util.concurrent.FastThreadLocalThread;
import io.netty.util.concurrent.Future;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The real-time thread of a process: it reads the sockets, does its duty, and sleeps until either
 * has more. It drives Netty by hand, because a scheduled task would be an allocation for each slot.
 */
public final class DataLoop implements AutoCloseable {
  private static final long LONGEST_SLEEP_NANOS = 1_000_000_000;

  /** One slot of a slow code can keep the loop for minutes. */
  private static final long CALL_SECONDS = 330;

  private static final long POLL_NANOS = 200_000;

  private final ManualIoEventLoop loop;
  private final Consumer<Throwable> onFailure;
  private boolean polls;
  private DutyCycle duty = DutyCycle.NONE;

  public DataLoop(Consumer<Throwable> onFailure) {
    this.onFailure = onFailure;
    Thread thread = new FastThreadLocalThread(this::run, "samples");
    thread.setDaemon(true);
    loop = new ManualIoEventLoop(thread, Sockets.io());
    thread.start();
  }

  private void run() {
    while (!loop.isTerminated()) {
      try {
        long nanos = duty.work();
        if (nanos == DutyCycle.IDLE && polls && !Profiler.running() && poll()) {
          continue;
        }
        // To Netty, -1 is "do not sleep" and 0 is "sleep with no timer".
        loop.run(
            nanos <= 0 ? -1 : nanos == DutyCycle.IDLE ? 0 : Math.min(nanos, LONGEST_SLEEP_NANOS));
      } catch (RuntimeException | Error e) {
        fail(e);
      }
    }
  }

  /** Tells whether anything came in a moment, during which any other thread may have the core. */
  @SuppressWarnings("ThreadPriorityCheck") // Only the speed depends on it.
  private boolean poll() {
    for (long end = System.nanoTime() + POLL_NANOS; System.nanoTime() - end < 0; Thread.yield()) {
      if (loop.runNow() > 0) {
        return true;
      }
    }
    return false;
  }

  /** Gives up the duty, and reports why. For the loop's own thread. */
  void fail(Throwable e) {
    duty(DutyCycle.NONE);
    onFailure.accept(e);
  }

  EventLoop eventLoop() {
    return loop;
  }

  /** Replaces the duty. For the loop's own thread. */
  public void duty(DutyCycle next) {
    duty(next, false);
  }

  /**
   * The same. A duty that runs {@code flatOut} polls its sockets for a moment before it sleeps. It
   * has few slots in flight, and a core that has gone idle is slow to wake.
   */
  public void duty(DutyCycle next, boolean flatOut) {
    duty = next;
    polls = flatOut;
  }

  /** Has the loop do its duty soon. Any thread may call it. */
  public void wake() {
    // Netty's own wakeup() is lost if it comes just before the loop sleeps, and a task is not.
    loop.execute(() -> {});
  }

  /** Runs the task on the loop, without waiting for it. */
  public void execute(Runnable task) {
    loop.execute(
        () -> {
          try {
            task.run();
          } catch (RuntimeException | Error e) {
            fail(e);
          }
        });
  }

  /** Runs the task on the loop, and waits for its answer. */
  public <T> T call(Callable<T> task) {
    Future<T> future = loop.submit(task);
    if (!future.awaitUninterruptibly(CALL_SECONDS, TimeUnit.SECONDS)) {
      throw new RunFailedException(
          "The thread that handles samples has been stuck for " + CALL_SECONDS + " s.");
    }
    return future.syncUninterruptibly().getNow();
  }

  @Override
  public void close() {
    loop.execute(() -> duty(DutyCycle.NONE));
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(300);
  }
}
