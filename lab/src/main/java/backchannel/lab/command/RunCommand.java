package backchannel.lab.command;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.signal.Vectors;
import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.channel.recording.Checksums;
import backchannel.experiment.Experiment;
import backchannel.experiment.Payload;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.lab.launch.MultiProcessRun;
import backchannel.lab.launch.Placement;
import backchannel.lab.local.InProcessRun;
import backchannel.phy.design.LinkDesign;
import backchannel.receiver.PayloadSink;
import backchannel.transmitter.PayloadSource;
import backchannel.transport.control.Token;
import backchannel.transport.end.Endpoint;
import backchannel.transport.process.OwnStreams;
import backchannel.transport.process.Signals;
import java.io.IOException;
import java.util.OptionalLong;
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
public final class RunCommand implements Callable<Integer> {
  /** A run of so few coded bits is over before the vector kernels have been compiled. */
  private static final double MOST_SCALAR_BITS = 250_000;

  @Mixin private ExperimentOptions experiment;

  @Option(
      names = "--send",
      paramLabel = "SOURCE",
      converter = EndpointOptions.Send.class,
      description = EndpointOptions.SEND)
  private @Nullable Endpoint send;

  @Option(
      names = "--receive",
      paramLabel = "TARGET",
      converter = EndpointOptions.Receive.class,
      description = EndpointOptions.RECEIVE)
  private @Nullable Endpoint receive;

  @Option(names = "--in-process", description = "Use one JVM, no sockets and the virtual clock.")
  private boolean inProcess;

  @Option(names = "--record", description = "Save the samples of both directions as SigMF.")
  private boolean record;

  @Mixin private DashboardOptions dashboard;
  @Mixin private HostsOption hosts;
  @Mixin private TokenOption token;
  @Mixin private OutputOptions options;
  @Mixin private PluginOption plugins;

  private final OwnStreams streams = new OwnStreams();
  private final CompletableFuture<Boolean> stop = new CompletableFuture<>();

  @Override
  public Integer call() throws IOException {
    if (receive instanceof Endpoint.Pipe) {
      // Before a plug-in is loaded, which may print.
      var unused = streams.output();
    }
    LinkDesign link = checkedLink();
    dashboard.check(link.experiment(), inProcess, record);
    if (hosts.isGiven()) {
      ChannelEmulator.checkImpairments(link.experiment());
    } else {
      ChannelEmulator.check(link.experiment(), inProcess);
      dashboard.requireFree();
    }
    Token secret = token.forRun();
    RunOutput output;
    Outcome outcome;
    int exitCode;
    try (var unused = Signals.onStop(() -> stop.complete(true))) {
      output = new RunOutput(options, "run");
      try {
        outcome = inProcess ? runInProcess(link, output) : runProcesses(link, secret, output);
      } catch (RuntimeException | Error e) {
        output.abandon();
        throw e;
      }
      exitCode = output.finish(withBytesOut(outcome));
    }
    if (record && outcome.result().status() == Result.Status.COMPLETED) {
      Checksums.addTo(output.folder(), System.err::println);
    }
    return exitCode;
  }

  /** Only this process knows exactly how much came out of a pipe that was cut short. */
  private Outcome withBytesOut(Outcome outcome) {
    Result result = outcome.result();
    Result.Pipe pipe = result.pipe();
    if (result.sha256() != null) {
      return outcome;
    }
    OptionalLong bytes = streams.closeOutput();
    String sentence;
    if (bytes.isPresent()) {
      result = result.cutShort(bytes.getAsLong());
      sentence = RunOutput.cutShort(bytes.getAsLong());
    } else if (pipe != null) {
      sentence =
          "The stream is not whole: "
              + pipe.bytes()
              + " bytes arrived, and "
              + receive
              + " was not written.";
    } else {
      return outcome;
    }
    String error = result.error() == null ? sentence : result.error() + " " + sentence;
    return new Outcome(
        result.ended(result.experiment(), result.status(), error), outcome.latencies());
  }

  /** Finds all that is wrong with the input, before any process starts. */
  private LinkDesign checkedLink() throws IOException {
    Payload.Kind payload = EndpointOptions.payload(send, receive);
    if (inProcess && hosts.isGiven()) {
      throw new BadInputException(
          "--in-process runs on this machine, so it cannot go with --hosts.");
    }
    hosts.check();
    Catalog catalog = plugins.catalog();
    Draft draft = experiment.draft();
    Experiment keys = draft.resolve(catalog, payload);
    LinkDesign link = LinkDesign.of(inProcess ? keys.inProcess() : keys);
    link.air().frames().requireRoom(payload);
    if (send instanceof Endpoint.File) {
      PayloadSource.open(send).close();
    }
    if (receive instanceof Endpoint.File) {
      PayloadSink.open(receive).close();
    }
    if (!hosts.isGiven()
        && send instanceof Endpoint.Udp from
        && receive instanceof Endpoint.Udp to) {
      EndpointOptions.checkHere(from, to);
    }
    return link;
  }

  private Outcome runInProcess(LinkDesign link, RunOutput output) throws IOException {
    if ((double) link.air().frameLimit() * link.air().format().codeLength() <= MOST_SCALAR_BITS) {
      System.getProperties().putIfAbsent(Vectors.SCALAR, "true");
    }
    InProcessRun run =
        new InProcessRun(link, output, stop::isDone, record ? output.folder() : null);

    try (PayloadSource source = PayloadSource.open(send, streams);
        PayloadSink target = PayloadSink.open(receive, streams)) {
      source.warning().ifPresent(output::note);
      return run.carry(source, target);
    }
  }

  private Outcome runProcesses(LinkDesign link, Token secret, RunOutput output) {
    try (Placement placement = hosts.open(output::note, stop)) {
      return new MultiProcessRun(send, receive, record, plugins.folder(), dashboard.arguments())
          .run(link, placement, streams, secret, output, output.folder(), stop);
    }
  }
}
