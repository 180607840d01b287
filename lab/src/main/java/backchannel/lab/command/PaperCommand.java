package backchannel.lab.command;

import backchannel.experiment.document.Json;
import backchannel.experiment.store.ResultFolder;
import backchannel.lab.paper.CurveSetup;
import backchannel.lab.paper.Findings;
import backchannel.lab.paper.Paper;
import backchannel.transport.process.Signals;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code backchannel paper}. */
@Command(
    name = "paper",
    description = "Draw every figure of Chance and Love's paper, and check its claims.",
    sortOptions = false)
public final class PaperCommand implements Runnable {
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
    OptionValues.checkThreads(threads);
    AtomicBoolean stopped = new AtomicBoolean();
    try (Signals.Registration unused = Signals.onStop(() -> stopped.set(true))) {
      Path folder = out == null ? ResultFolder.create(null, "paper") : out;
      Findings findings =
          Paper.reproduce(
              quick ? CurveSetup.Depth.QUICK : CurveSetup.Depth.FULL,
              folder,
              threads,
              stopped::get);
      if (json) {
        System.out.println(Json.pretty(findings));
      } else {
        findings.describe();
      }
      (json ? System.err : System.out)
          .println("The figures are in " + folder.resolve("report.html"));
    }
  }
}
