package backchannel.lab.sweep;

/** Whatever runs a sweep's points: this machine's threads, a cluster, or the live link. */
public interface Workers extends AutoCloseable {
  /** Keeps the work going, and returns within a moment. It throws if the work has failed. */
  void advance() throws InterruptedException;

  /** About how many cores are at work; 0 if none is. */
  int cores();

  /** A few words for the line of progress, or none. */
  String describe();

  /** Stops all work. */
  @Override
  void close();
}
