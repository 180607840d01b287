package backchannel.lab.command;

import backchannel.coding.catalog.Catalog;
import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.channel.recording.Checksums;
import backchannel.emulator.coordinator.Coordinator;
import backchannel.emulator.coordinator.monitor.Monitor;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.Clock;
import backchannel.transport.control.Address;
import backchannel.transport.control.MessageCodec;
import backchannel.transport.control.Token;
import backchannel.transport.process.RoleConfig;
import backchannel.transport.process.RoleReport;
import backchannel.transport.process.Signals;
import backchannel.transport.process.Supervisor;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The channel emulator as a process. */
@Command(
    name = "channel",
    description =
        "Run the channel emulator alone. It gives the experiment to the two ends, and prints the result.")
public final class ChannelCommand implements Callable<Integer> {
  @Mixin private ExperimentOptions experiment;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Where to listen, for TCP and UDP alike (default: ${DEFAULT-VALUE}).")
  private String listen = "127.0.0.1:" + Address.DEFAULT_PORT;

  @Option(names = "--record", description = "Save the samples of both directions as SigMF.")
  private boolean record;

  @Option(names = Supervisor.OPTION, hidden = true)
  private boolean supervised;

  @Mixin private TokenOption token;
  @Mixin private OutputOptions options;
  @Mixin private PluginOption plugins;
  @Mixin private DashboardOptions dashboard;

  public static void main(String[] args) {
    Program.main(new ChannelCommand(), args);
  }

  @Override
  public Integer call() {
    if (supervised) {
      return Supervisor.serve(this::runSupervised);
    }
    Address address = Address.parse("--listen", listen);
    Catalog catalog = plugins.catalog();
    Draft draft = experiment.draft();
    LinkDesign link = LinkDesign.of(draft.resolve(catalog));

    dashboard.check(link.experiment(), false, record);
    ChannelEmulator.check(link.experiment(), false);
    Consumer<String> notes = System.err::println;
    MessageCodec.warmUp();
    Token secret = token.forRole();
    Coordinator coordinator = new Coordinator(secret, Clock.SYSTEM);
    RunOutput output;
    Outcome outcome;
    int exitCode;
    try (var unused = Signals.onStop(coordinator::requestStop)) {
      try (coordinator;
          Monitor monitor = dashboard.open(secret, notes)) {
        coordinator.attach(monitor);
        coordinator.listen(address);
        output = new RunOutput(options, "channel");
        Path recordInto = record ? output.folder() : null;
        Coordinator.Plan plan =
            new Coordinator.Plan(
                link, payload -> link.with(draft.resolve(catalog, payload)), true, recordInto);
        outcome = coordinator.run(plan, output, true);
      }
      exitCode = output.finish(outcome);
    }
    if (record && outcome.result().status() == Result.Status.COMPLETED) {
      Checksums.addTo(output.folder(), System.err::println);
    }
    return exitCode;
  }

  private void runSupervised(Supervisor supervisor) throws IOException {
    RoleConfig config = supervisor.config();
    Catalog catalog = plugins.catalog();
    Token secret = Token.of(config.token());
    try (Coordinator coordinator = new Coordinator(secret, Clock.SYSTEM);
        Monitor monitor = dashboard.open(secret, supervisor::note)) {
      coordinator.attach(monitor);
      supervisor.onStop(coordinator::requestStop);
      MessageCodec.warmUp();
      supervisor.tell(new RoleReport.Listening(coordinator.listen(config.address().asListener())));
      for (JsonNode next = supervisor.nextExperiment();
          !next.isNull();
          next = supervisor.nextExperiment()) {
        LinkDesign link = LinkDesign.of(Experiments.fromPeer(next, catalog));
        Outcome outcome =
            coordinator.run(
                new Coordinator.Plan(link, payload -> link, true, record ? options.folder() : null),
                supervisor,
                false);
        supervisor.tell(new RoleReport.Done(outcome));
        if (outcome.result().status() != Result.Status.COMPLETED) {
          return;
        }
      }
    }
  }
}
