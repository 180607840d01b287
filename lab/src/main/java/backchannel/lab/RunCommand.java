package backchannel.lab;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.Catalog;
import backchannel.emulator.channel.ChannelEmulator;
import backchannel.experiment.Experiment;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.lab.command.ExperimentOptions;
import backchannel.lab.command.OutputOptions;
import backchannel.lab.command.PluginOption;
import backchannel.lab.command.RunOutput;
import backchannel.lab.command.TokenOption;
import backchannel.lab.dashboard.DashboardOptions;
import backchannel.lab.hosts.HostsOption;
import backchannel.lab.launch.Placement;
import backchannel.lab.launch.Testbed;
import backchannel.lab.local.InProcessRun;
import backchannel.lab.report.Reports;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.payload.ChunkFormat;
import backchannel.receiver.FileTarget;
import backchannel.transmitter.FileSource;
import backchannel.transport.control.Token;
import backchannel.transport.process.Signals;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command {@code run}. */
@Command(
    name = "run",
    description = "Start the transmitter, the channel and the receiver, and print the result.")
final class RunCommand implements Callable<Integer> {
  @Mixin private ExperimentOptions experiment;

  @Option(
      names = "--send",
      paramLabel = "FILE",
      description = "Carry this file instead of test bits.")
  private @Nullable Path send;

  @Option(
      names = "--receive",
      paramLabel = "FILE",
      description = "Write the file that arrives here, once it is whole.")
  private @Nullable Path receive;

  @Option(names = "--in-process", description = "Use one JVM, no sockets and the virtual clock.")
  private boolean inProcess;

  @Option(names = "--record", description = "Save the samples of both directions as SigMF.")
  private boolean record;

  @Mixin private DashboardOptions dashboard;
  @Mixin private HostsOption hosts;
  @Mixin private TokenOption token;
  @Mixin private OutputOptions options;
  @Mixin private PluginOption plugins;

  private final CompletableFuture<Boolean> stop = new CompletableFuture<>();

  @Override
  public Integer call() throws IOException {
    LinkDesign link = checkedLink();
    dashboard.check(link.experiment(), inProcess, record);
    if (hosts.isGiven()) {
      ChannelEmulator.checkRecordings(link.experiment());
    } else {
      ChannelEmulator.check(link.experiment(), inProcess);
    }
    Token secret = dashboard.tokenForRun(token.read(), hosts.isGiven(), System.err::println);
    try (var unused = Signals.onStop(() -> stop.complete(true))) {
      RunOutput output = new RunOutput(options, "run");
      Outcome outcome;
      try {
        outcome = inProcess ? runInProcess(link, output) : runProcesses(link, secret, output);
      } catch (RuntimeException | Error e) {
        output.abandon();
        throw e;
      }
      return output.finish(outcome, folder -> Reports.write(List.of(folder), folder));
    }
  }

  /** Finds all that is wrong with the input, before any process starts. */
  private LinkDesign checkedLink() throws IOException {
    if ((send == null) != (receive == null)) {
      throw new BadInputException(
          send == null
              ? "--receive needs --send, the file to carry."
              : "--send needs --receive, where the copy goes.");
    }
    if (inProcess && hosts.isGiven()) {
      throw new BadInputException(
          "--in-process runs on this machine, so it cannot go with --hosts.");
    }
    hosts.check();
    Catalog catalog = plugins.catalog();
    Draft draft = experiment.draft();
    if (send == null || receive == null) {
      return LinkDesign.of(draft.resolve(catalog));
    }
    LinkDesign link = LinkDesign.of(draft.resolve(catalog, Experiment.Stop.NEVER));
    ChunkFormat.requireRoom(link.air().format().infoBits());
    new FileSource(send).close();
    new FileTarget(receive).close();
    return link;
  }

  private Outcome runInProcess(LinkDesign link, RunOutput output) throws IOException {
    InProcessRun run =
        new InProcessRun(link, output, stop::isDone, record ? output.folder() : null);
    if (send == null || receive == null) {
      return run.carryTestBits();
    }
    try (FileSource source = new FileSource(send);
        FileTarget target = new FileTarget(receive)) {
      return run.carry(source, target);
    }
  }

  private Outcome runProcesses(LinkDesign link, Token secret, RunOutput output) {
    try (Placement placement = hosts.open(output::note, stop)) {
      Outcome outcome;
      boolean recorded;
      try (Testbed testbed =
          new Testbed(placement, secret, role -> arguments(role, placement, output.folder()))) {
        var unused = stop.thenRun(testbed::requestStop);
        outcome = testbed.run(link, output);
        recorded = record && testbed.channelFinished();
      }
      return collect(outcome, placement, recorded ? output.folder() : null);
    }
  }

  /** Fetches what the roles wrote. If that fails so does the run, but it keeps its counts. */
  private Outcome collect(Outcome outcome, Placement placement, @Nullable Path recordings) {
    Result result = outcome.result();
    try {
      if (receive != null) {
        placement.collectFile(receive, result);
      }
      if (recordings != null) {
        placement.collectRecordings(recordings);
      }
      return outcome;
    } catch (IOException | RuntimeException e) {
      String error = (result.error() == null ? "" : result.error() + " ") + Failures.explain(e);
      return new Outcome(
          result.ended(result.experiment(), Result.Status.FAILED, error), outcome.latencies());
    }
  }

  private List<String> arguments(Role role, Placement placement, Path results) {
    List<String> arguments = new ArrayList<>();
    Path folder = plugins.folder();
    if (folder != null) {
      arguments.add("--plugins=" + placement.providePlugins(role, folder));
    }
    if (role == Role.CHANNEL && record) {
      arguments.addAll(List.of("--record", "--out=" + placement.recordInto(results)));
    }
    if (role == Role.CHANNEL) {
      arguments.addAll(dashboard.arguments());
    }
    if (role == Role.TRANSMITTER && send != null) {
      arguments.add("--send=" + placement.provideFile(send));
    }
    if (role == Role.RECEIVER && receive != null) {
      arguments.add("--receive=" + placement.receiveInto(receive));
    }
    return arguments;
  }
}
