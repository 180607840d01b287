package backchannel.receiver;

import backchannel.link.control.Message;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes constellations for the live page, one at a time, on a thread that exists only if asked. */
final class Pictures implements AutoCloseable {
  private final Receiver receiver;
  private final ExecutorService painter =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task, "constellation");
            thread.setDaemon(true);
            return thread;
          });
  private @Nullable RoundSample sample;

  Pictures(Receiver receiver) {
    this.receiver = receiver;
  }

  /** Answers with the next group to begin. For the data loop. */
  void take(Consumer<Message.Constellation> answer) {
    if (sample == null) {
      sample = new RoundSample(receiver.links().initial(), whole -> paint(whole, answer));
    }
    receiver.sample(sample.cleared());
  }

  private synchronized void paint(RoundSample whole, Consumer<Message.Constellation> answer) {
    if (!painter.isShutdown()) {
      painter.execute(() -> answer.accept(whole.constellation()));
    }
  }

  @Override
  public synchronized void close() {
    painter.shutdownNow();
  }
}
