package backchannel.lab.command;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.result.Result;
import backchannel.experiment.store.ResultFolder;
import backchannel.lab.bench.Bench;
import backchannel.lab.bench.BenchReport;
import backchannel.lab.bench.BenchResult;
import backchannel.transport.process.Signals;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command {@code bench}. */
@Command(
    name = "bench",
    description = "Measure latency, throughput and decoder speed. The machines should be idle.")
public final class BenchCommand implements Callable<Integer> {
  @Option(
      names = "--only",
      paramLabel = "PART",
      description = "Run one part: loop, link, workloads or decoders.")
  private Bench.@Nullable Part only;

  @Mixin private HostsOption hosts;
  @Mixin private OutputOptions options;
  @Mixin private PluginOption plugins;

  private final CompletableFuture<Boolean> stop = new CompletableFuture<>();

  @Override
  public Integer call() {
    hosts.check();
    var unusedCatalog = plugins.catalog();
    if (only == Bench.Part.DECODERS && hosts.isGiven()) {
      throw new BadInputException(
          "Decoders are timed on this machine, so --only decoders cannot go with --hosts.");
    }
    Path folder = ResultFolder.create(options.folder(), "bench");
    try (var unused = Signals.onStop(() -> stop.complete(true))) {
      Consumer<String> notes = System.err::println;
      BenchResult result = new Bench(only, () -> hosts.open(notes, stop), notes, stop).measure();
      BenchReport report = new BenchReport(result);
      System.out.print(options.json() ? Json.pretty(result) + "\n" : report.text());
      if (result.error() != null) {
        System.err.println(result.error());
      }
      report.write(folder);
      System.err.println("Saved in " + folder + ".");
      return result.status() == Result.Status.COMPLETED ? 0 : Program.FAILED;
    }
  }
}
