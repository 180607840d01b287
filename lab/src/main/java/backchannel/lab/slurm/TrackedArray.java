package backchannel.lab.slurm;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** An array that has tasks which have not been settled. */
final class TrackedArray {
  final JobArray array;

  /** The shards that the sweep had gained when it was submitted. */
  final long shardsBefore;

  final Set<Integer> open = new HashSet<>();
  final Map<Integer, Long> completedNanos = new HashMap<>();

  /**
   * Whether this command has known it to be in the queue. One that Slurm put off, or that an
   * earlier command left, may be missing there with no fault.
   */
  boolean expected;

  String failure = "";

  TrackedArray(JobArray array, long shardsBefore) {
    this.shardsBefore = shardsBefore;
    this.array = array;
    for (int i = 0; i < array.tasks().size(); i++) {
      open.add(i);
    }
  }
}
