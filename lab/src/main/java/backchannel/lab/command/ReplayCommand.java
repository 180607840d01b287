package backchannel.lab.command;

import backchannel.coding.BadInputException;
import backchannel.experiment.result.Result;
import backchannel.lab.replay.Replay;
import backchannel.transport.process.Signals;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command {@code replay}. */
@Command(name = "replay", description = "Decode again a run that was made with --record.")
public final class ReplayCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DIR", description = "The run's folder. Nothing is written there.")
  private Path folder = Path.of("");

  @Option(
      names = "--receive",
      paramLabel = "FILE",
      description = "Write the file or the stream that the run carried here.")
  private @Nullable Path receive;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private PluginOption plugins;

  @Override
  public Integer call() throws IOException {
    if (Path.of("-").equals(receive)) {
      throw new BadInputException(
          "replay cannot write to a pipe; give --receive the name of a file.");
    }
    AtomicBoolean stop = new AtomicBoolean();
    try (var unused = Signals.onStop(() -> stop.set(true))) {
      Result result;
      try (RunProgress progress = new RunProgress()) {
        result = new Replay(folder, plugins.catalog(), progress, stop::get).run(receive);
      }
      return RunOutput.print(result, json);
    }
  }
}
