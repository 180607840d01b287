package backchannel.transport.priority;

import backchannel.experiment.result.Result.Priority;
import backchannel.transport.wire.DataLoop;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Lets a data loop go before every ordinary thread, where Linux allows it. A watchdog of yet higher
 * priority takes that away from a loop that hardly sleeps. Java has no call for it, so chrt(1) does
 * it.
 */
public final class RealTimePriority implements AutoCloseable {
  private static final boolean WANTED = !"false".equals(System.getProperty("backchannel.priority"));
  private static final long WATCH_MILLIS = 500;

  /** Of a core. Three roles at this share still leave a tenth of the machine to the rest. */
  private static final double MOST_SHARE =
      0.9 * Math.min(1, Runtime.getRuntime().availableProcessors() / 3.0);

  /** A thread, as Java and Linux know it. Elsewhere the second is empty. */
  private record Task(long javaId, String linuxId) {
    static Task current() {
      long javaId = Thread.currentThread().getId();
      try {
        Path link = Files.readSymbolicLink(Path.of("/proc/thread-self"));
        // A /proc of another process namespace has numbers that would name strangers here.
        boolean ours = link.startsWith(Long.toString(ProcessHandle.current().pid()));
        return new Task(javaId, ours ? link.getFileName().toString() : "");
      } catch (IOException notLinux) {
        return new Task(javaId, "");
      }
    }

    boolean schedule(int priority, String... policy) throws InterruptedException {
      List<String> command = new ArrayList<>(List.of("chrt"));
      command.addAll(List.of(policy));
      command.addAll(List.of("--pid", Integer.toString(priority), linuxId));
      try {
        ProcessBuilder chrt =
            new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        return !linuxId.isEmpty() && chrt.start().waitFor() == 0;
      } catch (IOException notInstalled) {
        return false;
      }
    }
  }

  private final CountDownLatch closed = new CountDownLatch(1);
  private final CompletableFuture<Boolean> decided = new CompletableFuture<>();
  private final Consumer<Priority> outcomes;
  private final Thread watchdog;

  /** Asks for it. {@code outcomes} has the answer before this returns, and later any withdrawal. */
  public RealTimePriority(DataLoop loop, Consumer<Priority> outcomes) {
    this.outcomes = outcomes;
    Task samples = loop.call(Task::current);
    watchdog = new Thread(() -> hold(samples), "priority");
    watchdog.setDaemon(true);
    watchdog.start();
    var unused = decided.join();
  }

  private void hold(Task samples) {
    try {
      // The lowest two priorities, so that a radio's driver and its interrupts come first. What the
      // loop starts, such as a plug-in's worker, is ordinary again.
      boolean raised = WANTED && samples.schedule(1, "--fifo", "--reset-on-fork");
      boolean granted = raised && Task.current().schedule(2, "--fifo");
      outcomes.accept(granted ? Priority.REALTIME : Priority.NORMAL);
      decided.complete(granted);
      boolean spins = granted && awaitSpinOrClose(samples);
      if (raised) {
        // Only root may clear that flag.
        var unused = samples.schedule(0, "--other", "--reset-on-fork");
      }
      if (spins) {
        outcomes.accept(Priority.WITHDRAWN);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      decided.complete(false);
    }
  }

  private boolean awaitSpinOrClose(Task samples) throws InterruptedException {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    while (true) {
      long startNanos = System.nanoTime();
      long busyNanos = threads.getThreadCpuTime(samples.javaId);
      if (closed.await(WATCH_MILLIS, TimeUnit.MILLISECONDS)) {
        return false;
      }
      busyNanos = threads.getThreadCpuTime(samples.javaId) - busyNanos;
      if (busyNanos > MOST_SHARE * (System.nanoTime() - startNanos)) {
        return true;
      }
    }
  }

  /** Makes the loop an ordinary thread again. */
  @Override
  public void close() {
    closed.countDown();
    try {
      watchdog.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
