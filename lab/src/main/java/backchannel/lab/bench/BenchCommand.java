package backchannel.lab.bench;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.store.ResultFolder;
import backchannel.lab.command.OutputOptions;
import backchannel.lab.command.PluginOption;
import backchannel.lab.command.Program;
import backchannel.lab.hosts.HostsOption;
import backchannel.lab.launch.Placement;
import backchannel.lab.launch.Testbed;
import backchannel.transport.control.Inbox;
import backchannel.transport.control.Token;
import backchannel.transport.process.Signals;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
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
  private enum Part {
    LOOP,
    LINK,
    DECODERS
  }

  @Option(
      names = "--only",
      paramLabel = "PART",
      description = "Run one part: loop, link or decoders.")
  private @Nullable Part only;

  @Mixin private HostsOption hosts;
  @Mixin private OutputOptions options;
  @Mixin private PluginOption plugins;

  private final CompletableFuture<Boolean> stop = new CompletableFuture<>();
  private final Map<String, Result.Process> processes = new LinkedHashMap<>();
  private @Nullable Outcome loop;
  private @Nullable Double leastMarginMicros;
  private @Nullable Double rate;
  private @Nullable Double realtimeRate;
  private @Nullable Map<String, Map<String, Double>> profile;
  private @Nullable Map<String, BenchResult.Decoder> decoders;

  @Override
  public Integer call() {
    hosts.check();
    var unusedCatalog = plugins.catalog();
    if (only == Part.DECODERS && hosts.isGiven()) {
      throw new BadInputException(
          "Decoders are timed on this machine, so --only decoders cannot go with --hosts.");
    }
    Path folder = ResultFolder.create(options.folder(), "bench");
    try (var unused = Signals.onStop(() -> stop.complete(true))) {
      BenchResult result = measure();
      BenchReport report = new BenchReport(result);
      System.out.print(options.json() ? Json.pretty(result) + "\n" : report.text());
      if (result.error() != null) {
        System.err.println(result.error());
      }
      ResultFolder.write(folder.resolve("bench.json"), Json.pretty(result) + "\n");
      report.write(folder);
      System.err.println("Saved in " + folder + ".");
      return result.status() == Result.Status.COMPLETED ? 0 : Program.FAILED;
    }
  }

  private BenchResult measure() {
    Result.Environment environment = Build.startingNow();
    Result.Status status = Result.Status.COMPLETED;
    String error = null;
    try {
      if (only != Part.DECODERS) {
        measureLink();
      }
      if (wants(Part.DECODERS)) {
        measureDecoders();
      }
    } catch (CancellationException | Inbox.StopRequest | RunFailedException e) {
      status = stop.isDone() ? Result.Status.INTERRUPTED : Result.Status.FAILED;
      error = stop.isDone() ? null : Failures.explain(e);
    }
    return new BenchResult(
        BenchResult.FORMAT,
        status,
        error,
        environment,
        processes,
        loop == null ? null : loop.result().latencyUs().loop(),
        loop == null ? null : loop.latencies(),
        leastMarginMicros,
        rate,
        realtimeRate,
        profile,
        decoders);
  }

  private boolean wants(Part part) {
    return only == null || only == part;
  }

  private void measureLink() {
    Consumer<String> notes = System.err::println;
    try (Placement placement = hosts.open(notes, stop);
        Testbed testbed = new Testbed(placement, Token.NONE, role -> List.of())) {
      var unused = stop.thenRun(testbed::requestStop);
      LinkBench bench = new LinkBench(testbed, notes);
      if (wants(Part.LINK)) {
        rate = bench.throughput();
        processes.putAll(bench.processes());
        realtimeRate = bench.realtimeRate(rate);
      }
      if (wants(Part.LOOP)) {
        loop = bench.loop(rate == null);
        processes.putAll(bench.processes());
        leastMarginMicros = bench.leastMarginMicros(loop.result());
      }
      // Last, because starting the profiler undoes some of the compiler's work.
      if (rate != null) {
        profile = bench.profile(rate);
      }
    }
  }

  private void measureDecoders() {
    System.err.println("Timing the decoders.");
    processes.put("decoders", Machine.thisProcess());
    DecoderBench bench = new DecoderBench(stop::isDone);
    decoders = new LinkedHashMap<>();
    decoders.put("wimax-ldpc", bench.measure("wimax-ldpc", 3.5));
    decoders.put("umts-turbo", bench.measure("umts-turbo", 0.5));
  }
}
