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
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;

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
  public record Task(long javaId, String linuxId) {
    public static Task current() {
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

  /**
   * Asks for it. {@code outcomes} has the answer before this returns, and later any withdrawal.
   *
   * @param feeders the threads that serve radios, which go before even the data loop
   */
  public RealTimePriority(DataLoop loop, List<Task> feeders, Consumer<Priority> outcomes) {
    this.outcomes = outcomes;
    Task samples = loop.call(Task::current);
    watchdog = new Thread(() -> hold(samples, feeders), "priority");
    watchdog.setDaemon(true);
    watchdog.start();
    var unused = decided.join();
  }

  private void hold(Task samples, List<Task> feeders) {
    List<Task> raised = new ArrayList<>();
    try {
      // The lowest priorities, so that a radio's driver and its interrupts come first.
      boolean granted = WANTED && raise(samples, 1, raised);
      for (Task feeder : feeders) {
        granted = granted && raise(feeder, 2, raised);
      }
      granted = granted && Task.current().schedule(feeders.isEmpty() ? 2 : 3, "--fifo");
      outcomes.accept(granted ? Priority.REALTIME : Priority.NORMAL);
      decided.complete(granted);
      while (granted && !raised.isEmpty() && closed.getCount() > 0) {
        for (Task spinning : spinners(raised)) {
          lower(spinning);
          raised.remove(spinning);
          outcomes.accept(Priority.WITHDRAWN);
        }
      }
      for (Task task : raised) {
        lower(task);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      decided.complete(false);
    }
  }

  /** What the thread starts, such as a plug-in's worker, is ordinary again. */
  private static boolean raise(Task task, int priority, List<Task> raised)
      throws InterruptedException {
    return task.schedule(priority, "--fifo", "--reset-on-fork") && raised.add(task);
  }

  /** Only root may clear that flag. */
  private static void lower(Task task) throws InterruptedException {
    var unused = task.schedule(0, "--other", "--reset-on-fork");
  }

  /** Watches for a while, or until it is closed. */
  private List<Task> spinners(List<Task> tasks) throws InterruptedException {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long startNanos = System.nanoTime();
    Map<Task, Long> before =
        tasks.stream()
            .collect(Collectors.toMap(task -> task, task -> threads.getThreadCpuTime(task.javaId)));
    if (closed.await(WATCH_MILLIS, TimeUnit.MILLISECONDS)) {
      return List.of();
    }
    double limitNanos = MOST_SHARE * (System.nanoTime() - startNanos);
    before
        .entrySet()
        .removeIf(
            task -> threads.getThreadCpuTime(task.getKey().javaId) - task.getValue() <= limitNanos);
    return List.copyOf(before.keySet());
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
