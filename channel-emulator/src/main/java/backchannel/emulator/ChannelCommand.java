package backchannel.emulator;

import backchannel.coding.catalog.Catalog;
import backchannel.emulator.live.Console;
import backchannel.emulator.session.Conductor;
import backchannel.link.Clock;
import backchannel.link.Link;
import backchannel.link.cli.ExperimentOptions;
import backchannel.link.cli.OutputOptions;
import backchannel.link.cli.PluginOption;
import backchannel.link.cli.Program;
import backchannel.link.cli.RunOutput;
import backchannel.link.cli.Signals;
import backchannel.link.cli.TokenOption;
import backchannel.link.control.Address;
import backchannel.link.control.MessageCodec;
import backchannel.link.control.Token;
import backchannel.link.experiment.Draft;
import backchannel.link.experiment.Experiment;
import backchannel.link.experiment.Experiments;
import backchannel.link.result.Outcome;
import backchannel.link.result.Result;
import backchannel.link.supervision.Briefing;
import backchannel.link.supervision.Report;
import backchannel.link.supervision.Supervisor;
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
public class ChannelCommand implements Callable<Integer> {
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

  public static void main(String[] args) {
    Program.main(new ChannelCommand(), args);
  }

  /** Called with the folder once the result is in it. */
  protected void saved(Path folder) {}

  /** Refuses a run that the console could not serve. */
  protected void checkConsole(Link link, boolean recorded) {}

  /** Opens the live page, which only the whole program has. */
  protected Console openConsole(Token secret, Consumer<String> notes) {
    return Console.NONE;
  }

  @Override
  public Integer call() {
    if (supervised) {
      return Supervisor.serve(this::runSupervised);
    }
    Address address = Address.parse("--listen", listen);
    Catalog catalog = plugins.catalog();
    Draft draft = experiment.draft();
    Link link = Link.of(draft.resolve(catalog));
    Conductor.Plan plan =
        new Conductor.Plan(link, link.with(draft.resolve(catalog, Experiment.Stop.NEVER)), true);
    checkConsole(link, record);
    Rig.check(link, false);
    Consumer<String> notes = System.err::println;
    MessageCodec.warmUp();
    Token secret = token.read();
    Conductor conductor = new Conductor(secret, Clock.SYSTEM);
    try (var unused = Signals.onStop(conductor::requestStop)) {
      RunOutput output;
      Outcome outcome;
      try (conductor;
          Console console = openConsole(secret, notes)) {
        conductor.attach(console);
        conductor.listen(address);
        output = new RunOutput(options, "channel");
        outcome =
            conductor.conduct(plan.recordedInto(record ? output.folder() : null), output, true);
      }
      return output.finish(outcome, this::saved);
    }
  }

  private void runSupervised(Supervisor supervisor) throws IOException {
    Briefing briefing = supervisor.briefing();
    Catalog catalog = plugins.catalog();
    Token secret = Token.of(briefing.token());
    try (Conductor conductor = new Conductor(secret, Clock.SYSTEM);
        Console console = openConsole(secret, supervisor::note)) {
      conductor.attach(console);
      supervisor.onStop(conductor::requestStop);
      MessageCodec.warmUp();
      supervisor.tell(new Report.Listening(conductor.listen(briefing.address().asListener())));
      for (JsonNode next = supervisor.nextExperiment();
          !next.isNull();
          next = supervisor.nextExperiment()) {
        Link link = Link.of(Experiments.fromPeer(next, catalog));
        Outcome outcome =
            conductor.conduct(
                new Conductor.Plan(link, link, true, record ? options.folder() : null),
                supervisor,
                false);
        supervisor.tell(new Report.Done(outcome));
        if (outcome.result().status() != Result.Status.COMPLETED) {
          return;
        }
      }
    }
  }
}
