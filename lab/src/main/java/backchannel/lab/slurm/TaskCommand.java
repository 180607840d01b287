package backchannel.lab.slurm;

import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Draft;
import backchannel.lab.command.PluginOption;
import backchannel.lab.sweep.Batch;
import backchannel.lab.sweep.Definition;
import backchannel.lab.sweep.Delivery;
import backchannel.lab.sweep.Shard;
import backchannel.lab.sweep.ShardPlan;
import backchannel.lab.sweep.Stored;
import backchannel.phy.design.LinkDesign;
import backchannel.transport.process.Signals;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** What a node runs: one task of a job array. Running it twice does no harm. */
@Command(name = "sweep-task", hidden = true, description = "Run one task of 'sweep --slurm'.")
public final class TaskCommand implements Runnable {
  /** A task that is killed outright loses this much, and the shard that it was in. */
  private static final long DELIVERY_NANOS = 30_000_000_000L;

  @Parameters(index = "0", paramLabel = "ARRAY")
  private Path arrayFile = Path.of("");

  @Parameters(index = "1", paramLabel = "INDEX")
  private int index;

  @Mixin private PluginOption plugins;

  private final List<Shard> finished = new ArrayList<>();
  private long deliveredNanos = System.nanoTime();

  @Override
  public void run() {
    Path shards = arrayFile.toAbsolutePath().resolveSibling("..").normalize();
    Definition definition = Definition.read(shards);
    JobArray array =
        Stored.read(arrayFile, JobArray.class)
            .orElseThrow(() -> new RunFailedException(arrayFile + " is damaged."));
    AtomicBoolean stopped = new AtomicBoolean();
    // Slurm sends SIGTERM some seconds before it kills a task, which is time to deliver.
    try (Signals.Registration unused = Signals.onStop(() -> stopped.set(true))) {
      for (Batch batch : array.tasks().get(index)) {
        LinkDesign link =
            LinkDesign.of(
                Draft.of(definition.experiments().get(batch.point())).resolve(plugins.catalog()));
        new ShardPlan(link)
            .run(
                batch,
                stopped::get,
                shard -> {
                  finished.add(shard);
                  if (System.nanoTime() - deliveredNanos > DELIVERY_NANOS) {
                    deliver(definition, shards);
                  }
                });
        if (stopped.get()) {
          break;
        }
      }
      deliver(definition, shards);
    }
  }

  private void deliver(Definition definition, Path shards) {
    if (!finished.isEmpty()) {
      new Delivery(definition.id(), finished).leaveIn(shards);
      finished.clear();
    }
    deliveredNanos = System.nanoTime();
  }
}
