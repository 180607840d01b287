package backchannel.transport.process;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Lets a command finish its work after Ctrl-C or SIGTERM. The JVM then exits with 130 or 143, once
 * the command has returned, unless that has run to {@link #completed completion}.
 */
public final class Signals {
  private static final long PATIENCE_SECONDS = 20;
  private static final CountDownLatch COMMAND_RETURNED = new CountDownLatch(1);
  private static volatile boolean received;
  private static volatile boolean completed;

  private Signals() {}

  /** Undoes {@link #onStop}. */
  public interface Registration extends AutoCloseable {
    @Override
    void close();
  }

  /**
   * Calls {@code stop}, on another thread, when a signal comes. It must make the command return.
   */
  public static Registration onStop(Runnable stop) {
    Thread hook = new Thread(() -> stopAndWait(stop), "signal");
    Runtime.getRuntime().addShutdownHook(hook);
    return () -> {
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException alreadyShuttingDown) {
        received = true;
      }
    };
  }

  private static void stopAndWait(Runnable stop) {
    received = true;
    stop.run();
    try {
      if (!COMMAND_RETURNED.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        System.err.println("Stopped before everything was saved.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The run is complete, so any signal was its normal end. */
  public static void completed() {
    completed = true;
  }

  /** Ends the process, with the signal's exit code if one cut the command short. */
  public static void exit(int code) {
    if (received && completed) {
      // Once the shutdown has begun, nothing else can choose the code.
      Runtime.getRuntime().halt(code);
    }
    COMMAND_RETURNED.countDown();
    if (!received) {
      System.exit(code);
    }
  }
}
