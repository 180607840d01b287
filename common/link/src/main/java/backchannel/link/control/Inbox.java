package backchannel.link.control;

import backchannel.link.Failures;
import backchannel.link.RunFailedException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Brings news from every thread to the one that conducts a run, which can then be written as plain
 * sequential code. A failure or a signal arrives as an exception, wherever that thread is waiting.
 *
 * @param <T> the news
 */
public final class Inbox<T> {
  /** The user asked to stop. */
  public static final class StopRequest extends RuntimeException {
    private static final long serialVersionUID = 1;

    StopRequest() {
      super("Stopped by a signal.");
    }
  }

  private record Letter<T>(@Nullable T news, @Nullable Throwable failure) {}

  private final BlockingQueue<Letter<T>> letters = new LinkedBlockingQueue<>();

  public void post(T news) {
    letters.add(new Letter<>(news, null));
  }

  public void fail(Throwable failure) {
    letters.add(new Letter<>(null, failure));
  }

  public void requestStop() {
    fail(new StopRequest());
  }

  /** The next news, or null if there is none in that time. */
  public @Nullable T poll(long nanos) {
    Letter<T> letter;
    try {
      letter = letters.poll(nanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StopRequest();
    }
    if (letter == null || letter.failure == null) {
      return letter == null ? null : letter.news;
    }
    if (letter.failure instanceof RuntimeException failure) {
      throw failure;
    }
    throw new RunFailedException(Failures.sentence(letter.failure), letter.failure);
  }

  public T take() {
    while (true) {
      T news = poll(Long.MAX_VALUE);
      if (news != null) {
        return news;
      }
    }
  }
}
