package backchannel.lab.plugin;

import backchannel.coding.catalog.ForeignFault;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * A Python that runs the package's worker, and that cannot outlive this process or hang it for
 * long.
 */
final class PythonProcess {
  private static final String VARIABLE = "BACKCHANNEL_PYTHON";
  private static final int TOO_OLD = 39;
  private static final int NO_NUMPY = 40;

  /**
   * The first argument holds the package: it is in this program's own jar, so every host has it.
   */
  private static final String START =
      """
      import sys
      sys.path[:] = [sys.argv[1]] + [entry for entry in sys.path if entry]
      if sys.version_info < (3, 9):
          sys.exit(%d)
      try:
          import numpy
      except ImportError:
          sys.exit(%d)
      from backchannel._worker import main
      main()
      """
          .formatted(TOO_OLD, NO_NUMPY);

  /** Tests shorten it. */
  private static final long LONGEST_CALL_SECONDS = Long.getLong("backchannel.python.seconds", 300);

  /** A code that hangs in a probe is likely to hang in the run too, which then waits anew. */
  private static final long LONGEST_PROBE_SECONDS = LONGEST_CALL_SECONDS / 5;

  private static final long NOT_CALLED = Long.MIN_VALUE;

  /**
   * It also starts every worker, because Linux ends them with the thread that did, not the process.
   */
  private static final ScheduledExecutorService WATCHDOG =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("python", true));

  private final String python;
  private final Process process;
  private volatile long calledNanos = NOT_CALLED;
  private volatile long allowedSeconds;
  private volatile boolean timedOut;

  PythonProcess(Path folder) {
    String named = Objects.requireNonNullElse(System.getenv(VARIABLE), "");
    python =
        named.isEmpty()
            ? "python3"
            : named.contains("/") ? Path.of(named).toAbsolutePath().toString() : named;
    ProcessBuilder builder =
        new ProcessBuilder(python, "-B", "-c", START, packagePath())
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    // Each role and each thread of a sweep has its own worker, so their libraries should not
    // spread.
    builder.environment().putIfAbsent("OMP_NUM_THREADS", "1");
    try {
      process = WATCHDOG.submit(builder::start).get();
    } catch (ExecutionException e) {
      throw new ForeignFault(
          "needs Python, but " + python + " cannot be started; install it, or set " + VARIABLE,
          String.valueOf(e.getCause()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while Python was starting", e);
    }
    var unused = WATCHDOG.scheduleWithFixedDelay(this::endIfStuck, 1, 1, TimeUnit.SECONDS);
  }

  private static String packagePath() {
    try {
      return Path.of(
              PythonProcess.class.getProtectionDomain().getCodeSource().getLocation().toURI())
          .resolve("python")
          .toString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  OutputStream input() {
    return process.getOutputStream();
  }

  InputStream output() {
    return process.getInputStream();
  }

  void beginCall(boolean probe) {
    allowedSeconds = probe ? LONGEST_PROBE_SECONDS : LONGEST_CALL_SECONDS;
    calledNanos = System.nanoTime();
  }

  void endCall() {
    calledNanos = NOT_CALLED;
  }

  private void endIfStuck() {
    long since = calledNanos;
    if (since != NOT_CALLED
        && System.nanoTime() - since > TimeUnit.SECONDS.toNanos(allowedSeconds)) {
      timedOut = true;
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.toHandle().destroyForcibly();
    }
  }

  /** Why its pipes have closed, during a call of that method. */
  ForeignFault death(String method) {
    if (timedOut) {
      return new ForeignFault(
          "spent more than " + allowedSeconds + " s in " + method + ", so its Python was ended",
          "");
    }
    Process ended = process.onExit().completeOnTimeout(process, 2, TimeUnit.SECONDS).join();
    int code = ended.destroyForcibly().onExit().join().exitValue();
    String problem =
        switch (code) {
          case TOO_OLD -> "needs Python 3.9 or later, and " + python + " is older; set " + VARIABLE;
          case NO_NUMPY ->
              "needs numpy, which " + python + " lacks; install it, or set " + VARIABLE;
          default ->
              "lost its Python in "
                  + method
                  + ": "
                  + python
                  + (code > 128
                      ? " died of signal " + (code - 128)
                      : " ended with exit code " + code);
        };
    return new ForeignFault(problem, "");
  }
}
