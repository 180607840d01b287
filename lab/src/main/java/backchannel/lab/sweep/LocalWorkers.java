package backchannel.lab.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Threads that each take one shard after another. */
final class LocalWorkers implements Workers {
  /** A frame is done in far less, unless a plug-in hangs. */
  private static final long STOP_TIMEOUT_SECONDS = 5;

  private final SweepState state;
  private final List<Worker> workers = new ArrayList<>();
  private final CountDownLatch ended;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile boolean stopped;

  LocalWorkers(SweepState state, int threads) {
    this.state = state;
    ended = new CountDownLatch(threads);
    for (int i = 0; i < threads; i++) {
      workers.add(new Worker());
    }
    for (Worker worker : workers) {
      Thread thread = new Thread(worker, "sweep");
      thread.setDaemon(true);
      thread.start();
    }
  }

  @Override
  public void advance() throws InterruptedException {
    boolean unused = ended.await(50, TimeUnit.MILLISECONDS);
    Throwable thrown = failure.get();
    if (thrown instanceof Error error) {
      throw error;
    } else if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
  }

  @Override
  public int cores() {
    return workers.size();
  }

  @Override
  public String describe() {
    return "";
  }

  @Override
  public void close() {
    stopped = true;
    try {
      synchronized (this) {
        notifyAll();
      }
      boolean unused = ended.await(STOP_TIMEOUT_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Ends a worker's batch, and waits for its next. Returns null when there will be none. */
  private synchronized @Nullable Batch exchange(Worker worker) throws InterruptedException {
    if (worker.batch != null) {
      state.release(worker.batch);
      worker.batch = null;
      for (Worker other : workers) {
        other.abandoned = other.batch != null && !state.awaits(other.batch);
      }
      notifyAll();
    }
    while (!stopped && !state.done()) {
      worker.batch = state.claimShard();
      if (worker.batch != null) {
        worker.abandoned = false;
        return worker.batch;
      }
      wait();
    }
    return null;
  }

  private final class Worker implements Runnable {
    private @Nullable Batch batch;
    private volatile boolean abandoned;

    @Override
    public void run() {
      try {
        for (Batch next = exchange(this); next != null; next = exchange(this)) {
          state
              .plan(next.point())
              .run(next, () -> stopped || abandoned, state::add)
              .ifPresent(state::fail);
        }
      } catch (RuntimeException | Error e) {
        failure.compareAndSet(null, e);
      } catch (InterruptedException e) {
        failure.compareAndSet(
            null, new IllegalStateException("A sweep's thread was interrupted", e));
      } finally {
        ended.countDown();
      }
    }
  }
}
