package backchannel.lab.slurm;

import backchannel.coding.BadInputException;
import backchannel.experiment.failure.RunFailedException;
import backchannel.lab.sweep.SweepFolder;
import backchannel.lab.sweep.SweepRunner;
import backchannel.lab.text.Progress;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A cluster that has answered, and can take a sweep. */
public final class Slurm {
  private final Cluster cluster;
  private final SlurmWorkers.Limits limits;
  private final BooleanSupplier cancelled;

  /** Asks the cluster for its limits. */
  public Slurm(
      List<String> sbatchOptions, double taskSeconds, int maxTasks, BooleanSupplier cancelled) {
    this.cancelled = cancelled;
    try {
      cluster = new SlurmCommands(sbatchOptions, cancelled);
      limits = new SlurmWorkers.Limits(taskSeconds, maxTasks, cluster.mostTasksInArray());
    } catch (Cluster.RefusedException e) {
      throw new RunFailedException("--slurm needs a working Slurm, but " + e.getMessage() + ".", e);
    }
    if (limits.arraySize() == 0) {
      throw new RunFailedException(
          "This cluster allows no job arrays (MaxArraySize is 0); run the sweep without --slurm, inside one job.");
    }
  }

  /** A runner for the sweep in this folder. */
  public SweepRunner runner(SweepFolder folder, @Nullable Path plugins, Progress progress) {
    String home = System.getProperty("backchannel.home");
    if (home == null) {
      throw new BadInputException(
          "--slurm needs the program to be started by its script, bin/backchannel.");
    }
    JobFolder jobs = new JobFolder(folder.shards(), Path.of(home), plugins);
    return new SweepRunner(
        state -> new SlurmWorkers(cluster, folder, jobs, limits, System::nanoTime, progress::log),
        cancelled,
        progress::show);
  }
}
