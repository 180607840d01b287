package backchannel.link.measure;

import backchannel.link.result.Result;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the emulator measures of the samples themselves, beside what the two ends count. */
public interface Instruments {
  /** For a simulation, which measures none of it. */
  Instruments NONE = new Instruments() {};

  /** One direction's figures so far, with the count that its far end made. */
  default Result.RadioPath path(boolean forward, @Nullable Long relocks) {
    return new Result.RadioPath(relocks, null, null, null);
  }

  /** The samples that the recording lacks; null if there is no recording. */
  default @Nullable Long recordingGapSamples() {
    return null;
  }

  /** What the user should know of the medium and the recording. */
  default List<String> warnings(Tally tally, Result.Latency latency) {
    return List.of();
  }

  /** Stops measuring, and saves what it holds. */
  default void finish() {}
}
