package backchannel.emulator.coordinator.count;

import backchannel.experiment.Experiment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the stops on errors count: wrong frames and wrong blocks, or under fading the fades that had
 * any. As a limit, a part that is {@link #UNLIMITED} is never reached.
 */
public record ErrorEvents(long frames, long blocks) {
  public static final long UNLIMITED = Long.MAX_VALUE;
  public static final ErrorEvents NONE = new ErrorEvents(0, 0);
  public static final ErrorEvents NO_LIMIT = new ErrorEvents(UNLIMITED, UNLIMITED);

  public static ErrorEvents limitOf(Experiment.Stop stop) {
    return new ErrorEvents(
        Objects.requireNonNullElse(stop.frameErrors(), UNLIMITED),
        Objects.requireNonNullElse(stop.blockErrors(), UNLIMITED));
  }

  /** The stop at this limit, or after so many frames. */
  public Experiment.Stop orAfter(long frameLimit) {
    return new Experiment.Stop(frameLimit, given(frames), given(blocks), null);
  }

  private static @Nullable Long given(long limit) {
    return limit == UNLIMITED ? null : limit;
  }

  public ErrorEvents plus(ErrorEvents more) {
    return new ErrorEvents(frames + more.frames, blocks + more.blocks);
  }

  /** What is left of this limit after those. */
  public ErrorEvents minus(ErrorEvents counted) {
    return new ErrorEvents(left(frames, counted.frames), left(blocks, counted.blocks));
  }

  private static long left(long limit, long counted) {
    return limit == UNLIMITED ? limit : limit - counted;
  }

  /** Whether either count has reached its limit. One frame can take the blocks past theirs. */
  public boolean reach(ErrorEvents limit) {
    return frames >= limit.frames || blocks >= limit.blocks;
  }
}
