package backchannel.lab.paper;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Result;
import backchannel.experiment.store.ResultFolder;
import backchannel.lab.sweep.Sweep;
import backchannel.lab.sweep.SweepResult;
import backchannel.lab.sweep.SweepRunner;
import backchannel.lab.text.Progress;
import backchannel.transport.process.Signals;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code backchannel paper}. */
@Command(
    name = "paper",
    description = "Draw every figure of Chance and Love's paper, and check its claims.",
    sortOptions = false)
public final class PaperCommand implements Runnable {
  private static final int MOST_THREADS = 1024;
  private static final List<String> VARIED =
      List.of(
          "outer.code",
          "outer.rate",
          "outer.decoder",
          "modulation",
          "inner.rounds",
          "feedback.noise_variance",
          "forward.ebn0_db");

  @Option(names = "--quick", description = "Count fewer frames, for a first look.")
  private boolean quick;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Where the results go; the same command resumes there. Default: a new folder under results/.")
  private @Nullable Path out;

  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each core.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--json", description = "Print the findings as JSON.")
  private boolean json;

  @Override
  public void run() {
    if (threads < 1 || threads > MOST_THREADS) {
      throw new BadInputException(
          "--threads must be from 1 to " + MOST_THREADS + ", not " + threads + ".");
    }
    AtomicBoolean stopped = new AtomicBoolean();
    try (Signals.Registration unused = Signals.onStop(() -> stopped.set(true))) {
      Path folder = out == null ? ResultFolder.create(null, "paper") : out;
      Findings findings =
          reproduce(quick ? Setup.Depth.QUICK : Setup.Depth.FULL, folder, threads, stopped::get);
      if (json) {
        System.out.println(Json.pretty(findings));
      } else {
        findings.describe();
      }
      (json ? System.err : System.out)
          .println("The figures are in " + folder.resolve("report.html"));
    }
  }

  /** Simulates what the folder still lacks, and saves the findings and the page there. */
  static Findings reproduce(Setup.Depth depth, Path folder, int threads, BooleanSupplier stopped) {
    Result.Environment environment = Build.startingNow();
    List<Setup> setups = Setups.all();
    Sweep sweep =
        Sweep.ofCurves(VARIED, setups.stream().map(setup -> setup.experiments(depth)).toList());
    SweepResult result;
    try (Progress progress = new Progress()) {
      result = SweepRunner.local(threads, stopped, progress).run(sweep, folder);
    }
    Map<Setup, List<Result>> curves = new HashMap<>();
    for (int i = 0; i < setups.size(); i++) {
      curves.put(setups.get(i), result.curve(i));
    }
    Measurements measured = new Measurements(curves);
    Findings findings =
        Findings.of(measured, result.status(), environment, !depth.equals(Setup.Depth.FULL));
    ResultFolder.write(folder.resolve("paper.json"), Json.pretty(findings) + "\n");
    PaperPage.of(findings, measured).write(folder);
    return findings;
  }
}
