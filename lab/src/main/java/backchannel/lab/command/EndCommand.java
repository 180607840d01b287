package backchannel.lab.command;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Result;
import backchannel.experiment.store.ResultFolder;
import backchannel.phy.slot.Clock;
import backchannel.transport.control.Address;
import backchannel.transport.control.Inbox;
import backchannel.transport.control.MessageCodec;
import backchannel.transport.control.Token;
import backchannel.transport.end.End;
import backchannel.transport.end.EndSession;
import backchannel.transport.process.OwnStreams;
import backchannel.transport.process.RoleConfig;
import backchannel.transport.process.Signals;
import backchannel.transport.process.StandardStreams;
import backchannel.transport.process.Supervisor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the commands {@code transmitter} and {@code receiver} share. */
public abstract class EndCommand implements Callable<Integer> {
  @Option(
      names = "--connect",
      paramLabel = "HOST:PORT",
      description = "Where the channel listens (default: ${DEFAULT-VALUE}). It need not be up yet.")
  private String connect = "127.0.0.1:" + Address.DEFAULT_PORT;

  @Option(names = Supervisor.OPTION, hidden = true)
  private boolean supervised;

  @Mixin private TokenOption token;
  @Mixin private PluginOption plugins;

  /** Opens the end, with its file if it has one. */
  protected abstract End open(StandardStreams streams);

  @Override
  public Integer call() throws IOException {
    if (supervised) {
      return Supervisor.serve(this::runSupervised);
    }
    Address address = Address.parse("--connect", connect);
    if (address.resolve().getPort() == 0) {
      throw new BadInputException("--connect needs the channel's port, not 0.");
    }
    Token secret = token.forRole();
    OwnStreams streams = new OwnStreams();
    try (End end = open(streams);
        EndSession session = new EndSession(end, plugins.catalog(), Clock.SYSTEM);
        var unused = Signals.onStop(session::requestStop)) {
      MessageCodec.warmUp();
      try {
        session.run(address, secret, System.err::println);
        System.err.println("The run is complete; the channel has its result.");
        Signals.completed();
        return 0;
      } catch (Inbox.StopRequest e) {
        save(session, end, streams, Result.Status.INTERRUPTED, null);
      } catch (RuntimeException e) {
        String error = Failures.explain(e);
        System.err.println(error);
        save(session, end, streams, Result.Status.FAILED, error);
      }
      return Program.FAILED;
    }
  }

  private static void save(
      EndSession session,
      End end,
      OwnStreams streams,
      Result.Status status,
      @Nullable String error) {
    OptionalLong bytes = streams.closeOutput();
    bytes.ifPresent(count -> System.err.println(RunOutput.cutShort(count)));
    session
        .resultSoFar(status, error)
        .map(result -> bytes.isPresent() ? result.cutShort(bytes.getAsLong()) : result)
        .ifPresent(
            result -> {
              try {
                Path folder = ResultFolder.create(null, end.role().label());
                ResultFolder.write(folder.resolve("result.json"), Json.pretty(result) + "\n");
                System.err.println("The result so far is in " + folder + ".");
              } catch (BadInputException e) {
                throw new RunFailedException(Failures.sentence(e), e);
              }
            });
  }

  private void runSupervised(Supervisor supervisor) throws IOException {
    try (End end = open(supervisor.streams());
        EndSession session = new EndSession(end, plugins.catalog(), Clock.SYSTEM)) {
      supervisor.onStop(session::requestStop);
      MessageCodec.warmUp();
      RoleConfig config = supervisor.config();
      session.run(config.address(), Token.of(config.token()), note -> {});
    }
  }
}
