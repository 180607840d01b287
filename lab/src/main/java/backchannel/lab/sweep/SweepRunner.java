package backchannel.lab.sweep;

import backchannel.experiment.result.Build;
import backchannel.experiment.result.Result;
import backchannel.lab.launch.LiveRuns;
import backchannel.lab.text.Progress;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes a sweep to its end, or until it is cancelled, showing progress and saving as it goes. */
public final class SweepRunner {
  /** A line is offered until a log has surely taken it; days in a queue then add no more. */
  private static final long REPEAT_NANOS = 2_200_000_000L;

  private final Function<SweepState, Workers> startWorkers;
  private final BooleanSupplier cancelled;
  private final BiConsumer<Double, String> progress;
  private String shown = "";
  private long changedNanos;

  /** {@code progress} is told the fraction done, and a line of text. */
  public SweepRunner(
      Function<SweepState, Workers> startWorkers,
      BooleanSupplier cancelled,
      BiConsumer<Double, String> progress) {
    this.startWorkers = startWorkers;
    this.cancelled = cancelled;
    this.progress = progress;
  }

  /** A runner on this machine. The number of threads changes no count. */
  public static SweepRunner local(int threads, BooleanSupplier cancelled, Progress progress) {
    return new SweepRunner(state -> new LocalWorkers(state, threads), cancelled, progress::show);
  }

  /** A runner for a sweep of live runs. */
  public static SweepRunner live(LiveRuns runs, BooleanSupplier cancelled, Progress progress) {
    return new SweepRunner(
        state -> new LiveWorkers(state, runs, progress::log), cancelled, progress::show);
  }

  /** One on this machine for a short sweep within a larger job that shows its own progress. */
  public static SweepRunner silent(int threads) {
    return new SweepRunner(
        state -> new LocalWorkers(state, threads), () -> false, (fraction, text) -> {});
  }

  /** Runs the sweep, and saves nothing. It throws if a point fails. */
  public SweepResult run(Sweep sweep) {
    Result.Environment environment = Build.startingNow();
    SweepState state = new SweepState(sweep);
    drive(sweep, state, null);
    return state.result(Result.Status.INTERRUPTED, environment).orThrow();
  }

  /** Runs the sweep, or what the folder lacks of it, and leaves sweep.json and points.csv there. */
  public SweepResult run(Sweep sweep, Path out) {
    try (SweepFolder folder = SweepFolder.open(out, sweep)) {
      return run(sweep, folder);
    }
  }

  /** The same, in a folder that is already open. */
  public SweepResult run(Sweep sweep, SweepFolder folder) {
    SweepState state = folder.state();
    try {
      drive(sweep, state, folder);
    } catch (RuntimeException | Error e) {
      try {
        folder.finish(Result.Status.FAILED);
      } catch (RuntimeException alsoFailed) {
        e.addSuppressed(alsoFailed);
      }
      throw e;
    }
    return folder.finish(Result.Status.INTERRUPTED);
  }

  private void drive(Sweep sweep, SweepState state, @Nullable SweepFolder folder) {
    double spentBefore = state.status().secondsSpent();
    try (Workers workers = startWorkers.apply(state)) {
      while (!state.done() && !cancelled.getAsBoolean()) {
        workers.advance();
        if (folder != null) {
          folder.saveIfDue();
        }
        show(sweep, state.status(), spentBefore, workers);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void show(Sweep sweep, SweepState.Status status, double spentBefore, Workers workers) {
    if (status.current().isEmpty()) {
      return;
    }
    double spent = status.secondsSpent() - spentBefore;
    String left =
        spent == 0 || workers.cores() == 0
            ? ""
            : (status.openEnded() ? ", at least " : ", about ")
                + duration(status.secondsLeft() / workers.cores())
                + " left";
    String line =
        String.format(
            "%d of %d points%s%s; %s",
            status.pointsSettled(),
            sweep.points().size(),
            left,
            workers.describe(),
            status.current());
    if (!line.equals(shown)) {
      shown = line;
      changedNanos = System.nanoTime();
    }
    if (System.nanoTime() - changedNanos < REPEAT_NANOS) {
      progress.accept(
          spent == 0 ? 0 : Math.min(0.99, spent / (spent + status.secondsLeft())), line);
    }
  }

  private static String duration(double seconds) {
    if (seconds < 100) {
      return String.format("%.0f s", Math.ceil(seconds));
    } else if (seconds < 100 * 60) {
      return String.format("%.0f min", seconds / 60);
    }
    return seconds < 48 * 3600
        ? String.format("%.1f h", seconds / 3600)
        : String.format("%.0f days", seconds / 86400);
  }
}
