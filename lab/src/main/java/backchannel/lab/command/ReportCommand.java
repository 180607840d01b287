package backchannel.lab.command;

import backchannel.experiment.document.Json;
import backchannel.experiment.store.ResultFolder;
import backchannel.lab.report.Page;
import backchannel.lab.report.PlotOptions;
import backchannel.lab.report.Reports;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code backchannel report}. */
@Command(name = "report", description = "Compare saved runs and sweeps on one HTML page.")
public final class ReportCommand implements Runnable {
  @Parameters(arity = "1..*", paramLabel = "DIR", description = "The folder of a run or a sweep.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the page and its plots go. Default: a new folder under results/.")
  private @Nullable Path out;

  @Option(
      names = "--x",
      paramLabel = "AXIS",
      description = "rho_db, esn0_db, ebn0_db or a key. Default: what the sweeps varied.")
  private @Nullable String x;

  @Option(
      names = "--label",
      paramLabel = "TEXT",
      description = "A folder's name in the legends. Give one for each, in their order.")
  private List<String> labels = new ArrayList<>();

  @Option(names = "--title", paramLabel = "TEXT", description = "The title of the error plots.")
  private @Nullable String title;

  @Option(names = "--x-label", paramLabel = "TEXT", description = "The words on their x axis.")
  private @Nullable String xLabel;

  @Option(names = "--y-label", paramLabel = "TEXT", description = "The words on their y axis.")
  private @Nullable String yLabel;

  @Option(
      names = "--x-range",
      paramLabel = "MIN:MAX",
      description = "The ends of their x axis. One that is left out fits the data.")
  private @Nullable String xRange;

  @Option(names = "--y-range", paramLabel = "MIN:MAX", description = "Likewise, as in 1e-6:1.")
  private @Nullable String yRange;

  @Option(names = "--json", description = "Print where the page is, as JSON.")
  private boolean json;

  @Override
  public void run() {
    PlotOptions options =
        new PlotOptions(
            x,
            labels,
            title,
            xLabel,
            yLabel,
            PlotOptions.Range.parse("--x-range", xRange),
            PlotOptions.Range.parse("--y-range", yRange));
    Page page = Reports.page(folders, options);
    Path written = page.write(ResultFolder.create(out, "report"));
    System.out.println(json ? Json.pretty(Map.of("report", written.toString())) : written);
  }
}
