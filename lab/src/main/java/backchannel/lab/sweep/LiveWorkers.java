package backchannel.lab.sweep;

import backchannel.coding.BadInputException;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.lab.launch.LiveRuns;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes a live run of each point, one after another. */
final class LiveWorkers implements Workers {
  private static final long POLL_MILLIS = 50;

  private final SweepState state;
  private final LiveRuns runs;
  private final Consumer<String> notes;
  private @Nullable FutureTask<Boolean> running;
  private volatile boolean stopped;

  LiveWorkers(SweepState state, LiveRuns runs, Consumer<String> notes) {
    this.state = state;
    this.runs = runs;
    this.notes = notes;
  }

  /** It returns between two points, so that one is saved before the next is sent. */
  @Override
  public void advance() throws InterruptedException {
    if (running == null) {
      int point = state.nextRun();
      running = new FutureTask<>(() -> run(point), true);
      Thread thread = new Thread(running, "sweep");
      thread.setDaemon(true);
      thread.start();
    }
    try {
      running.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      running = null;
    } catch (TimeoutException stillRunning) {
      // The caller shows the progress, and asks again.
    } catch (ExecutionException e) {
      running = null;
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(e.getCause());
    }
  }

  private void run(int index) {
    Sweep sweep = state.sweep();
    Point point = sweep.points().get(index);
    String name = Point.describe(point.values(sweep.varied()));
    notes.accept("Point " + (index + 1) + " of " + sweep.points().size() + ": " + name);
    try {
      state.endRun(index, runs.run(point.link(), new Follower(index)).result());
    } catch (BadInputException | RunFailedException e) {
      if (!stopped) {
        state.failRun(index, Failures.explain(e));
      }
    }
    state.failure(index).ifPresent(failure -> notes.accept("This point failed. " + failure));
  }

  @Override
  public int cores() {
    return 1;
  }

  @Override
  public String describe() {
    return "";
  }

  /** Stops the run, and waits for what it has counted. */
  @Override
  public void close() {
    stopped = true;
    try {
      if (running != null) {
        runs.requestStop();
      }
      while (running != null) {
        advance();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private final class Follower implements RunObserver {
    private final int point;
    private long toldNanos = System.nanoTime();

    Follower(int point) {
      this.point = point;
    }

    @Override
    public void note(String sentence) {
      notes.accept(sentence);
    }

    @Override
    public void progress(Result soFar, double fraction) {
      long now = System.nanoTime();
      state.reportRun(point, soFar, (now - toldNanos) / 1e9);
      toldNanos = now;
    }
  }
}
