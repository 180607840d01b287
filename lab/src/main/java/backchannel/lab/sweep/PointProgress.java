package backchannel.lab.sweep;

import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How far one point of a sweep has come, whether it is simulated in shards or run live. */
abstract sealed class PointProgress permits PointCount, LivePoint {
  final long frameLimit;
  final long errorLimit;

  PointProgress(LinkDesign link) {
    frameLimit = link.air().frameLimit();
    errorLimit = Objects.requireNonNullElse(link.experiment().stop().frameErrors(), Long.MAX_VALUE);
  }

  abstract boolean started();

  abstract boolean done();

  /** Why the count cannot go on, or null. */
  abstract @Nullable String failure();

  /** The frames that have been run, counted yet or not. */
  abstract long knownFrames();

  /** The errors among them that count towards the stop. */
  abstract long knownErrors();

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
    return knownErrors() > 0;
  }

  /** The frame error rate so far, taken as if one more error were about to come. */
  double errorRate() {
    return (knownErrors() + 1.0) / (knownFrames() + 1.0);
  }

  /** The seconds that remain, if the point has this frame error rate. */
  double secondsLeft(double errorRate, double secondsPerFrame) {
    double frames = Math.min((double) frameLimit, (double) errorLimit / errorRate);
    return done() ? 0 : Math.max(0, frames - (double) knownFrames()) * secondsPerFrame;
  }

  /** Whether only errors that have not begun to come would end the point before its last frame. */
  boolean openEnded() {
    return started() && !hasErrors() && (double) errorLimit / errorRate() < (double) frameLimit;
  }
}
