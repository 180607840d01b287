package backchannel.lab.paper;

import backchannel.experiment.document.Json;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Result;
import backchannel.experiment.store.ResultFolder;
import backchannel.lab.sweep.Sweep;
import backchannel.lab.sweep.SweepResult;
import backchannel.lab.sweep.SweepRunner;
import backchannel.lab.text.Progress;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Reproduces the paper: its simulations, findings and page. */
public final class Paper {
  private static final List<String> VARIED =
      List.of(
          "outer.code",
          "outer.rate",
          "outer.decoder",
          "modulation",
          "inner.rounds",
          "feedback.noise_variance",
          "forward.ebn0_db");

  private Paper() {}

  /** Simulates what the folder still lacks, and saves the findings and the page there. */
  public static Findings reproduce(
      CurveSetup.Depth depth, Path folder, int threads, BooleanSupplier stopped) {
    Result.Environment environment = Build.startingNow();
    List<CurveSetup> setups = CurveSetups.all();
    Sweep sweep =
        Sweep.ofCurves(VARIED, setups.stream().map(setup -> setup.experiments(depth)).toList());
    SweepResult result;
    try (Progress progress = new Progress()) {
      result = SweepRunner.local(threads, stopped, progress).run(sweep, folder).orThrow();
    }
    Map<CurveSetup, List<Result>> curves = new HashMap<>();
    for (int i = 0; i < setups.size(); i++) {
      curves.put(setups.get(i), result.curve(i));
    }
    Measurements measured = new Measurements(curves);
    Findings findings =
        Findings.of(measured, result, environment, !depth.equals(CurveSetup.Depth.FULL));
    ResultFolder.write(folder.resolve("paper.json"), Json.pretty(findings) + "\n");
    PaperPage.of(findings, measured).write(folder);
    return findings;
  }
}
