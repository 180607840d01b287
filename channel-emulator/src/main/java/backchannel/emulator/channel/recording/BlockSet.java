package backchannel.emulator.channel.recording;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A set of block numbers, kept as runs. */
final class BlockSet {
  /** From the first block of each run to the block after its last. */
  private final NavigableMap<Long, Long> runs = new TreeMap<>();

  /** Adds blocks that are not yet in the set. */
  synchronized void add(long first, long count) {
    Long joinedEnd = runs.remove(first + count);
    Map.Entry<Long, Long> before = runs.lowerEntry(first);
    runs.put(
        before != null && before.getValue() == first ? before.getKey() : first,
        joinedEnd != null ? joinedEnd : first + count);
  }

  synchronized boolean contains(long block) {
    Map.Entry<Long, Long> run = runs.floorEntry(block);
    return run != null && block < run.getValue();
  }

  synchronized NavigableMap<Long, Long> runs() {
    return new TreeMap<>(runs);
  }

  synchronized long size() {
    return runs.entrySet().stream().mapToLong(run -> run.getValue() - run.getKey()).sum();
  }
}
