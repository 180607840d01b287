package backchannel.lab.command;

import backchannel.experiment.document.Json;
import backchannel.experiment.store.ResultFolder;
import backchannel.lab.report.Page;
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

  @Option(names = "--json", description = "Print where the page is, as JSON.")
  private boolean json;

  @Override
  public void run() {
    Page page = Reports.page(folders);
    Path written = page.write(ResultFolder.create(out, "report"));
    System.out.println(json ? Json.pretty(Map.of("report", written.toString())) : written);
  }
}
