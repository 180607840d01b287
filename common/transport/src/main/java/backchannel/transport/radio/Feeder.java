package backchannel.transport.radio;

import backchannel.transport.priority.RealTimePriority;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** A thread that serves one side of a radio, and deactivates it however that ends. */
final class Feeder {
  /** What is left of the time that a role has to stop in. */
  private static final long JOIN_MILLIS = 700;

  private final Thread thread;
  private final CompletableFuture<RealTimePriority.Task> task = new CompletableFuture<>();
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();
  private final CountDownLatch deactivated = new CountDownLatch(1);

  /** {@code step} gives the time until its next call, or less than 0 at the end. */
  Feeder(String name, RadioStream device, LongSupplier step, Consumer<Throwable> onFailure) {
    thread = new Thread(() -> run(device, step, onFailure), name);
    thread.setDaemon(true);
    thread.start();
  }

  private void run(RadioStream device, LongSupplier step, Consumer<Throwable> onFailure) {
    task.complete(RealTimePriority.Task.current());
    try {
      for (long nanos = 0; nanos >= 0; nanos = step.getAsLong()) {
        LockSupport.parkNanos(nanos);
      }
    } catch (RuntimeException | Error e) {
      onFailure.accept(e);
    } finally {
      device.deactivate();
      deactivated.countDown();
    }
    // Linux may give a dead thread's number to a stranger, whose priority would then be changed.
    var unused = released.join();
  }

  RealTimePriority.Task task() {
    return task.join();
  }

  boolean deactivated() {
    return deactivated.getCount() == 0;
  }

  /** Once the steps have been told to end. It is false if the thread is stuck in the driver. */
  boolean close() {
    released.complete(true);
    LockSupport.unpark(thread);
    try {
      return deactivated.await(JOIN_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
