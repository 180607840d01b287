package backchannel.transport.control;

import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Brings events from every thread to the one that leads a run, which can then be written as plain
 * sequential code. A failure or a signal arrives as an exception, wherever that thread is waiting.
 *
 * @param <T> the events
 */
public final class Inbox<T> {
  /** The user asked to stop. */
  public static final class StopRequest extends RuntimeException {
    private static final long serialVersionUID = 1;

    StopRequest() {
      super("Stopped by a signal.");
    }
  }

  private record Entry<T>(@Nullable T event, @Nullable Throwable failure) {}

  private final BlockingQueue<Entry<T>> entries = new LinkedBlockingQueue<>();

  public void post(T event) {
    entries.add(new Entry<>(event, null));
  }

  public void fail(Throwable failure) {
    entries.add(new Entry<>(null, failure));
  }

  public void requestStop() {
    fail(new StopRequest());
  }

  /** The next event, or null if there is none in that time. */
  public @Nullable T poll(long nanos) {
    Entry<T> entry;
    try {
      entry = entries.poll(nanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StopRequest();
    }
    if (entry == null || entry.failure == null) {
      return entry == null ? null : entry.event;
    }
    if (entry.failure instanceof RuntimeException failure) {
      throw failure;
    }
    throw new RunFailedException(Failures.sentence(entry.failure), entry.failure);
  }

  public T take() {
    while (true) {
      T event = poll(Long.MAX_VALUE);
      if (event != null) {
        return event;
      }
    }
  }
}
