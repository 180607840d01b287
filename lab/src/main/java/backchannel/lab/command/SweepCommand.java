package backchannel.lab.command;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.result.Result;
import backchannel.lab.launch.MultiProcessRun;
import backchannel.lab.launch.Placement;
import backchannel.lab.launch.RestartingLink;
import backchannel.lab.report.Reports;
import backchannel.lab.slurm.Slurm;
import backchannel.lab.sweep.Axis;
import backchannel.lab.sweep.Sweep;
import backchannel.lab.sweep.SweepFolder;
import backchannel.lab.sweep.SweepResult;
import backchannel.lab.sweep.SweepRunner;
import backchannel.lab.sweep.SweepTables;
import backchannel.lab.text.Progress;
import backchannel.transport.control.Token;
import backchannel.transport.process.Signals;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code backchannel sweep}. */
@Command(
    name = "sweep",
    description = {
      "Measure error-rate curves, on every core, on a Slurm cluster, or through radios.",
      "A point stops at 100 frame errors or 100,000 frames, unless the experiment names a stop. A curve along the forward SNR ends at a point with no errors.",
      "Through medium: radio or zmq each point is a live run. Vary forward.tx.gain_db or forward.level_db for a curve against the measured Eb/N0."
    },
    sortOptions = false,
    sortSynopsis = false)
public final class SweepCommand implements Runnable {
  @Mixin private ExperimentOptions experiment;

  @Option(
      names = "--vary",
      required = true,
      paramLabel = "KEY=VALUES",
      description =
          "A key and its values, as a,b,c or first:step:last. Repeatable: every combination is a point, up to "
              + Sweep.MOST_POINTS
              + ".")
  private List<String> vary = new ArrayList<>();

  @Option(names = "--all-points", description = "Go on after a point with no errors.")
  private boolean allPoints;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "The default is one for each core. It changes no count.")
  private @Nullable Integer threads;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the results go. A folder that holds this same sweep is resumed.")
  private @Nullable Path out;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private PluginOption plugins;
  @Mixin private HostsOption hosts;
  @Mixin private TokenOption token;

  @Mixin private SlurmOptions slurmOptions;

  @Override
  public void run() {
    int cores = threads == null ? Runtime.getRuntime().availableProcessors() : threads;
    OptionValues.checkThreads(cores);
    slurmOptions.check();
    if (slurmOptions.enabled() && threads != null) {
      throw new BadInputException(
          "--threads does not go with --slurm, whose tasks take one core each; use --max-tasks.");
    }
    List<Axis> axes = vary.stream().map(Axis::parse).toList();
    Sweep stopping =
        Sweep.of(experiment.draft(), plugins.catalog(), axes, SweepFolder.experimentsIn(out));
    Sweep sweep = allPoints ? stopping.withEveryPoint() : stopping;
    checkOptions(sweep);
    Token secret = token.forRun();
    CompletableFuture<Boolean> stop = new CompletableFuture<>();
    Slurm slurm =
        slurmOptions.enabled()
            ? new Slurm(
                slurmOptions.sbatch(),
                slurmOptions.taskSeconds(),
                slurmOptions.maxTasks(),
                stop::isDone)
            : null;
    try (Signals.Registration unused = Signals.onStop(() -> stop.complete(true));
        SweepFolder folder = SweepFolder.open(out, sweep)) {
      SweepResult result;
      try (Progress progress = new Progress()) {
        progress.log((folder.resumed() ? "Resuming the sweep in " : "Saving to ") + folder.path());
        if (sweep.live()) {
          result = runLive(sweep, folder, secret, stop, progress);
        } else if (slurm != null) {
          result = slurm.runner(folder, plugins.folder(), progress).run(sweep, folder);
        } else {
          result = SweepRunner.local(cores, stop::isDone, progress).run(sweep, folder);
        }
      }
      System.out.println(json ? Json.pretty(result) : SweepTables.text(result));
      if (json) {
        result.allWarnings().forEach(warning -> System.err.println("Warning: " + warning));
      }
      if (!result.points().isEmpty() || !result.failed().isEmpty()) {
        System.err.println("Report: " + Reports.write(List.of(folder.path()), folder.path()));
      }
      if (result.status() != Result.Status.COMPLETED) {
        String next =
            result.status() == Result.Status.FAILED
                ? "To try what failed again"
                : "Stopped. To go on";
        System.err.println(next + ", repeat the command with --out " + folder.path());
      }
      result.orThrow();
    }
  }

  /** Refuses the options that are for the other kind of sweep. */
  private void checkOptions(Sweep sweep) {
    if (sweep.live() && (slurmOptions.enabled() || threads != null)) {
      throw new BadInputException(
          (threads == null ? "--slurm" : "--threads")
              + " does not go with an outside medium, which carries one live run at a time.");
    }
    if (!sweep.live() && hosts.isGiven()) {
      throw new BadInputException(
          "--hosts is for a sweep through medium: radio or zmq. This one is simulated, on this machine's cores or with --slurm.");
    }
    hosts.check();
    if (sweep.live() && !hosts.isGiven()) {
      sweep.checkMedia();
    }
  }

  private SweepResult runLive(
      Sweep sweep, SweepFolder folder, Token secret, CompletableFuture<?> stop, Progress progress) {
    try (Placement placement = hosts.open(progress::log, stop);
        RestartingLink link = MultiProcessRun.series(plugins.folder(), placement, secret)) {
      // Ctrl-C reaches the roles too, and their end must not be taken for a failure.
      var unused = stop.thenRun(link::requestStop);
      return SweepRunner.live(link, stop::isDone, progress).run(sweep, folder);
    }
  }
}
