package backchannel.lab.sweep;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

/**
 * Shards that another process ran, left as a file for the sweep to count.
 *
 * @param sweep the id in the sweep's {@link Definition}
 */
public record ShardsFile(String sweep, List<Shard> shards, List<ShardFailure> failures) {
  static final String GLOB = "delivery-*.json";

  /** Leaves it in the folder of shards, under a name of its own. */
  public void leaveIn(Path folder) {
    SweepFiles.write(folder.resolve(GLOB.replace("*", UUID.randomUUID().toString())), this);
  }
}
