package backchannel.phy.payload;

/** Which chunks of a file have arrived, in constant memory: all before a point, and some after. */
public final class ChunkWindow {
  private static final int SIZE = 1 << 20;

  private final boolean[] arrived = new boolean[SIZE];
  private long firstMissing;

  public long firstMissing() {
    return firstMissing;
  }

  /** Whether the chunk is too far ahead to be tracked, and so to be sent. */
  public boolean beyond(long chunk) {
    return chunk >= firstMissing + SIZE;
  }

  public boolean has(long chunk) {
    return chunk < firstMissing || (!beyond(chunk) && arrived[place(chunk)]);
  }

  /** Marks a chunk, and tells whether it is new. */
  public boolean add(long chunk) {
    if (has(chunk) || beyond(chunk)) {
      return false;
    }
    arrived[place(chunk)] = true;
    while (arrived[place(firstMissing)]) {
      arrived[place(firstMissing++)] = false;
    }
    return true;
  }

  private static int place(long chunk) {
    return (int) (chunk % SIZE);
  }
}
