package backchannel.lab.command;

import backchannel.lab.slurm.SweepTask;
import backchannel.transport.process.Signals;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** What a node runs: one task of a job array. Running it twice does no harm. */
@Command(name = "sweep-task", hidden = true, description = "Run one task of 'sweep --slurm'.")
public final class SweepTaskCommand implements Runnable {
  @Parameters(index = "0", paramLabel = "ARRAY")
  private Path arrayFile = Path.of("");

  @Parameters(index = "1", paramLabel = "INDEX")
  private int index;

  @Mixin private PluginOption plugins;

  @Override
  public void run() {
    AtomicBoolean stopped = new AtomicBoolean();
    // Slurm sends SIGTERM some seconds before it kills a task, which is time to deliver.
    try (Signals.Registration unused = Signals.onStop(() -> stopped.set(true))) {
      new SweepTask().run(arrayFile, index, plugins.catalog(), stopped::get);
    }
  }
}
