package backchannel.transport.profile;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds where the threads that handle slots spend their processor time. The system tells how much
 * of it was in the kernel, which is the sockets; samples of the stack divide the rest.
 */
public final class Profiler {
  private static final String KERNEL = "kernel (sockets)";
  private static final String UNDIVIDED = "Java";
  private static final long POLL_MILLIS = 50;

  private static final AtomicBoolean RUNNING = new AtomicBoolean();

  /**
   * Seconds of processor time.
   *
   * @param byThread that of each thread, by its name and, where several share one, a number
   */
  public record Profile(Map<String, Double> byActivity, Map<String, Double> byThread) {
    public static final Profile NONE = new Profile(Map.of(), Map.of());
  }

  private record Times(String thread, long allNanos, long userNanos) {}

  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private final Map<Long, Times> first = new HashMap<>();
  private final Map<Long, Times> last = new TreeMap<>();
  private final ScheduledExecutorService poller =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("profiler", true));
  private final @Nullable StackSamples stacks;

  public Profiler() {
    RUNNING.set(true);
    stacks = ModuleLayer.boot().findModule("jdk.jfr").isPresent() ? new StackSamples() : null;
    // A decoder's thread ends with its run, and takes its times with it.
    var unused = poller.scheduleWithFixedDelay(this::poll, 0, POLL_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** While one is, no thread should poll for work, since that would count as work. */
  public static boolean running() {
    return RUNNING.get();
  }

  static boolean handlesSlots(@Nullable String threadName) {
    return "samples".equals(threadName)
        || "decoder".equals(threadName)
        || "noise".equals(threadName);
  }

  private synchronized void poll() {
    for (var thread : threads.getThreadInfo(threads.getAllThreadIds())) {
      if (thread != null && handlesSlots(thread.getThreadName())) {
        long id = thread.getThreadId();
        Times times =
            new Times(
                thread.getThreadName(),
                threads.getThreadCpuTime(id),
                threads.getThreadUserTime(id));
        if (times.allNanos >= 0 && times.userNanos >= 0) {
          first.putIfAbsent(id, times);
          last.put(id, times);
        }
      }
    }
  }

  /** What was spent since this was made. */
  public synchronized Profile finish() throws IOException {
    RUNNING.set(false);
    poller.shutdownNow();
    poll();
    double all = total(last, Times::allNanos) - total(first, Times::allNanos);
    double user = Math.min(all, total(last, Times::userNanos) - total(first, Times::userNanos));
    Map<String, Double> shares = stacks == null ? Map.of() : stacks.finish();
    Map<String, Double> seconds = new TreeMap<>(Map.of(KERNEL, all - user));
    (shares.isEmpty() ? Map.of(UNDIVIDED, 1.0) : shares)
        .forEach((activity, share) -> seconds.put(activity, share * user));
    return new Profile(seconds, byThread());
  }

  private Map<String, Double> byThread() {
    Map<String, Double> seconds = new LinkedHashMap<>();
    Map<String, Integer> namesakes = new HashMap<>();
    last.forEach(
        (id, times) -> {
          int number = namesakes.merge(times.thread, 1, Integer::sum);
          seconds.put(
              number == 1 ? times.thread : times.thread + " " + number,
              (times.allNanos - first.getOrDefault(id, times).allNanos) / 1e9);
        });
    return seconds;
  }

  private static double total(Map<Long, Times> times, ToLongFunction<Times> nanos) {
    return times.values().stream().mapToLong(nanos).sum() / 1e9;
  }
}
