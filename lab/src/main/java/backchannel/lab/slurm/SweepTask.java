package backchannel.lab.slurm;

import backchannel.coding.catalog.Catalog;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Draft;
import backchannel.lab.sweep.Batch;
import backchannel.lab.sweep.Definition;
import backchannel.lab.sweep.Shard;
import backchannel.lab.sweep.ShardFailure;
import backchannel.lab.sweep.ShardPlan;
import backchannel.lab.sweep.ShardsFile;
import backchannel.lab.sweep.SweepFiles;
import backchannel.phy.design.LinkDesign;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Runs one task of a job array on a node, and leaves its shards in the shared folder. */
public final class SweepTask {
  /** A task that is killed outright loses this much, and the shard that it was in. */
  private static final long DELIVERY_NANOS = 30_000_000_000L;

  private final List<Shard> finished = new ArrayList<>();
  private final List<ShardFailure> failures = new ArrayList<>();
  private long deliveredNanos = System.nanoTime();

  public void run(Path arrayFile, int index, Catalog catalog, BooleanSupplier stopped) {
    Path shards = arrayFile.toAbsolutePath().resolveSibling("..").normalize();
    Definition definition = Definition.read(shards);
    JobArray array =
        SweepFiles.read(arrayFile, JobArray.class)
            .orElseThrow(() -> new RunFailedException(arrayFile + " is damaged."));
    for (Batch batch : array.tasks().get(index)) {
      LinkDesign link =
          LinkDesign.of(Draft.of(definition.experiments().get(batch.point())).resolve(catalog));
      new ShardPlan(link)
          .run(
              batch,
              stopped,
              shard -> {
                finished.add(shard);
                if (System.nanoTime() - deliveredNanos > DELIVERY_NANOS) {
                  deliver(definition, shards);
                }
              })
          .ifPresent(failures::add);
      if (stopped.getAsBoolean()) {
        break;
      }
    }
    deliver(definition, shards);
  }

  private void deliver(Definition definition, Path shards) {
    if (!finished.isEmpty() || !failures.isEmpty()) {
      new ShardsFile(definition.id(), finished, failures).leaveIn(shards);
      failures.clear();
      finished.clear();
    }
    deliveredNanos = System.nanoTime();
  }
}
