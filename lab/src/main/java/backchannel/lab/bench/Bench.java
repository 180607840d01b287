package backchannel.lab.bench;

import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.lab.launch.MultiProcessLink;
import backchannel.lab.launch.Placement;
import backchannel.transport.control.Inbox;
import backchannel.transport.control.Token;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes the measurements in turn. One that fails or is stopped leaves the earlier ones. */
public final class Bench {
  /** What can be measured alone. */
  public enum Part {
    LOOP,
    LINK,
    WORKLOADS,
    DECODERS
  }

  private final @Nullable Part only;
  private final Supplier<Placement> openPlacement;
  private final Consumer<String> notes;
  private final CompletableFuture<?> stop;
  private final Map<String, Result.Process> processes = new LinkedHashMap<>();
  private @Nullable Outcome loop;
  private @Nullable Double leastMarginMicros;
  private @Nullable Double rate;
  private @Nullable Double realtimeRate;
  private BenchResult.@Nullable Link profile;
  private @Nullable Map<String, BenchResult.Link> workloads;
  private @Nullable Map<String, BenchResult.Decoder> decoders;

  /** Measures every part if {@code only} is null. */
  public Bench(
      @Nullable Part only,
      Supplier<Placement> openPlacement,
      Consumer<String> notes,
      CompletableFuture<?> stop) {
    this.only = only;
    this.openPlacement = openPlacement;
    this.notes = notes;
    this.stop = stop;
  }

  public BenchResult measure() {
    Result.Environment environment = Build.startingNow();
    Result.Status status = Result.Status.COMPLETED;
    String error = null;
    try {
      if (wants(Part.LINK) || wants(Part.LOOP)) {
        withProcesses(this::measureLink);
      }
      if (wants(Part.WORKLOADS)) {
        measureWorkloads();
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
        profile == null ? null : profile.cpuNsPerSample(),
        profile == null ? null : profile.threadNsPerSample(),
        workloads,
        decoders);
  }

  private boolean wants(Part part) {
    return only == null || only == part;
  }

  private void withProcesses(Consumer<Trials> measurements) {
    try (Placement placement = openPlacement.get();
        MultiProcessLink roles =
            new MultiProcessLink(placement, Token.random(), role -> List.of())) {
      var unused = stop.thenRun(roles::requestStop);
      measurements.accept(new Trials(roles, notes, ran -> ran.forEach(processes::putIfAbsent)));
    }
  }

  private void measureLink(Trials trials) {
    LinkBench bench = new LinkBench(trials);
    if (wants(Part.LINK)) {
      notes.accept("Measuring throughput on the virtual clock.");
      rate = bench.flatOut().samplesPerSecond();
      realtimeRate = bench.realtimeRate(rate);
    }
    if (wants(Part.LOOP)) {
      loop = bench.loop(rate == null);
      // These have the priority with which the loop was timed.
      processes.putAll(loop.result().processes());
      leastMarginMicros = bench.leastMarginMicros(loop.result());
    }
    if (rate != null) {
      notes.accept("Finding where the time goes.");
      profile = bench.flatOut().profile(rate);
    }
  }

  /** Each has new processes, as a user's run would, whose code is compiled for it alone. */
  private void measureWorkloads() {
    Map<String, BenchResult.Link> measured = new LinkedHashMap<>();
    workloads = measured;
    for (Workload workload : Workload.ALL) {
      notes.accept("Measuring the workload " + workload.name() + ".");
      withProcesses(
          trials -> {
            Throughput flatOut = new Throughput(trials, workload.settings());
            measured.put(workload.name(), flatOut.profile(flatOut.samplesPerSecond()));
          });
    }
  }

  private void measureDecoders() {
    notes.accept("Timing the decoders.");
    processes.put("decoders", Machine.thisProcess());
    DecoderBench bench = new DecoderBench(stop::isDone);
    decoders = new LinkedHashMap<>();
    decoders.put("wimax-ldpc", bench.measure("wimax-ldpc", 3.5));
    decoders.put("umts-turbo", bench.measure("umts-turbo", 0.5));
    decoders.put(
        "nr-ldpc", bench.measure("nr-ldpc", 0.7, "outer.info_bits=8448", "outer.length=25344"));
    decoders.put(
        "nr-polar", bench.measure("nr-polar", 2, "outer.info_bits=512", "outer.length=1024"));
  }
}
