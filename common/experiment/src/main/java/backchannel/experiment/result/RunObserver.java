package backchannel.experiment.result;

/** Follows a run while it goes. Calls come from one thread, which is not a real-time one. */
public interface RunObserver {
  /** Hears what the run is doing or waiting for. */
  default void note(String sentence) {}

  /** Learns that both ends have reached the channel. */
  default void joined() {}

  /** Hears the result so far, and the share of the run that is done: NaN if it is not known. */
  default void progress(Result soFar, double fraction) {}

  default void row(TimelineRow row) {}

  /** In place of {@link #row} where another process counts: its line for timeline.csv. */
  default void timelineLine(String line) {}
}
