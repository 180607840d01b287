package backchannel.lab.sweep;

import backchannel.emulator.coordinator.count.ErrorEvents;
import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How far one point of a sweep has come, whether it is simulated in shards or run live. */
abstract sealed class PointProgress permits PointCount, LivePoint {
  final long frameLimit;
  final ErrorEvents errorLimit;

  PointProgress(LinkDesign link) {
    frameLimit = link.air().frameLimit();
    errorLimit = ErrorEvents.limitOf(link.experiment().stop());
  }

  abstract boolean started();

  abstract boolean done();

  /** Why the count cannot go on, or null. */
  abstract @Nullable String failure();

  /** The frames that have been run, counted yet or not. */
  abstract long knownFrames();

  /** The errors among them that count towards the stop. */
  abstract ErrorEvents knownEvents();

  /** Whether the block errors are the nearer to their limit, and so tell the progress. */
  private boolean blocksLead() {
    ErrorEvents known = knownEvents();
    return errorLimit.blocks() != ErrorEvents.UNLIMITED
        && (known.blocks() + 1.0) / errorLimit.blocks()
            > (known.frames() + 1.0) / errorLimit.frames();
  }

  /** Those of the kind that leads. */
  long knownErrors() {
    return blocksLead() ? knownEvents().blocks() : knownEvents().frames();
  }

  long leadingLimit() {
    return blocksLead() ? errorLimit.blocks() : errorLimit.frames();
  }

  /** A frame's time on one core, or on the link. It is a guess until some have been run. */
  abstract double frameSeconds();

  /** The version and commit of each build that has counted frames. */
  abstract List<String> builds();

  /**
   * What it has counted, or null if nothing.
   *
   * @param unfinished its status if it is not done
   */
  abstract @Nullable Result result(Result.Status unfinished, Result.Environment environment);

  /** Whether it needs no more frames, or can get none. */
  boolean ended() {
    return done() || failure() != null;
  }

  /** Whether the count has an error, or is sure to get one. */
  boolean hasErrors() {
    ErrorEvents known = knownEvents();
    return known.frames() > 0
        || (known.blocks() > 0 && errorLimit.blocks() != ErrorEvents.UNLIMITED);
  }

  /** The errors for each frame so far, taken as if one more error were about to come. */
  double errorRate() {
    return (knownErrors() + 1.0) / (knownFrames() + 1.0);
  }

  /** The seconds that remain, if the point has so many errors for each frame. */
  double secondsLeft(double errorRate, double secondsPerFrame) {
    double frames = Math.min((double) frameLimit, (double) leadingLimit() / errorRate);
    return done() ? 0 : Math.max(0, frames - (double) knownFrames()) * secondsPerFrame;
  }

  /** Whether only errors that have not begun to come would end the point before its last frame. */
  boolean openEnded() {
    return started() && !hasErrors() && (double) leadingLimit() / errorRate() < (double) frameLimit;
  }
}
