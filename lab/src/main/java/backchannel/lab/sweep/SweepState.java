package backchannel.lab.sweep;

import backchannel.experiment.result.Build;
import backchannel.experiment.result.Result;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a sweep has counted, and what it needs next. Any thread may use it. */
public final class SweepState {
  private final Sweep sweep;

  /** A simulated sweep has the counts, and a live one the runs. Either are its points. */
  private final List<PointCount> counts = new ArrayList<>();

  private final List<LivePoint> runs = new ArrayList<>();
  private final List<? extends PointProgress> points;
  private final Map<Integer, Result> unsavedRuns = new TreeMap<>();
  private boolean runEnded;
  private final Need[] needs;
  private long shardsAdded;
  private double secondsAdded;

  /** What the points before it on its curve say of a point. */
  private enum Need {
    WANTED,
    UNDECIDED,
    SKIPPED
  }

  /**
   * How far the sweep has come. Times are those of one core.
   *
   * @param openEnded whether {@code secondsLeft} is only a lower bound
   * @param current the first point that is still being counted
   */
  record Status(
      int pointsSettled,
      double secondsSpent,
      double secondsLeft,
      boolean openEnded,
      String current) {}

  SweepState(Sweep sweep) {
    this.sweep = sweep;
    points = sweep.live() ? runs : counts;
    for (Point point : sweep.points()) {
      if (sweep.live()) {
        runs.add(new LivePoint(point.link()));
        continue;
      }
      PointCount count = new PointCount(counts.size(), point.link());
      String failure = point.failure();
      if (failure != null) {
        count.failAtOnce(failure);
      }
      counts.add(count);
    }
    needs = new Need[points.size()];
    updateNeeds(0, points.size());
  }

  /** Updates the needs from one point up to another, and on to the end of its curve. */
  private void updateNeeds(int from, int to) {
    for (int i = from; i < points.size() && (i < to || sweep.follows(i)); i++) {
      if (!sweep.follows(i)) {
        needs[i] = Need.WANTED;
      } else if (needs[i - 1] == Need.SKIPPED
          || points.get(i - 1).hasErrors()
          || points.get(i - 1).failure() != null) {
        needs[i] = needs[i - 1];
      } else {
        needs[i] = points.get(i - 1).done() ? Need.SKIPPED : Need.UNDECIDED;
      }
    }
  }

  synchronized List<PointCount.Saved> save() {
    return counts.stream().map(PointCount::save).toList();
  }

  /** Takes up saved counts. Returns false if they cannot be this sweep's. */
  synchronized boolean restore(List<PointCount.Saved> saved) {
    boolean fits = saved.size() == counts.size();
    for (int i = 0; fits && i < saved.size(); i++) {
      fits = counts.get(i).restore(saved.get(i));
    }
    updateNeeds(0, points.size());
    return fits;
  }

  /** Counts a shard, unless it has been counted or is not needed. */
  synchronized void add(Shard shard) {
    if (counts.get(shard.point()).add(shard)) {
      shardsAdded++;
      secondsAdded += shard.seconds();
      updateNeeds(shard.point() + 1, 0);
    }
  }

  /** Notes a shard that could not be run. The other points go on. */
  synchronized void fail(ShardFailure failure) {
    counts.get(failure.point()).fail(failure);
    updateNeeds(failure.point() + 1, 0);
  }

  /** The shards that were news, since this process began the sweep. */
  public synchronized long shardsAdded() {
    return shardsAdded;
  }

  private boolean settled(int point) {
    return needs[point] == Need.SKIPPED || points.get(point).ended();
  }

  public synchronized boolean done() {
    for (int i = 0; i < points.size(); i++) {
      if (!settled(i)) {
        return false;
      }
    }
    return true;
  }

  /**
   * One shard for an idle thread, or null if there is none. Threads spread over the points, since
   * only a shard whose turn has come is sure to be needed.
   */
  synchronized @Nullable Batch claimShard() {
    List<PointCount> open = new ArrayList<>();
    for (int i = 0; i < counts.size(); i++) {
      if (needs[i] == Need.WANTED && !counts.get(i).ended()) {
        open.add(counts.get(i));
      }
    }
    open.sort(Comparator.comparingInt(PointCount::shardsClaimed));
    for (PointCount count : open) {
      Batch batch = count.claim(0, Double.POSITIVE_INFINITY);
      if (batch != null) {
        return batch;
      }
    }
    return null;
  }

  /**
   * Work that is very likely to be needed, in batches of up to {@code seconds} each and about
   * {@code totalSeconds} in all. Every point that has not been tried gets one batch, even if its
   * curve may end before it, since a wait in the queue for each point would cost more.
   */
  public synchronized List<Batch> claimBatches(double seconds, double totalSeconds) {
    List<Batch> batches = new ArrayList<>();
    double[] horizons = new double[counts.size()];
    for (int i = 0; i < horizons.length; i++) {
      horizons[i] = counts.get(i).likelyFrames();
    }
    double left = totalSeconds;
    for (int before = -1; batches.size() > before; ) {
      before = batches.size();
      for (int i = 0; i < counts.size() && left > 0; i++) {
        PointCount count = counts.get(i);
        Batch batch = null;
        if (count.started() && needs[i] == Need.WANTED) {
          batch = count.claim(seconds, horizons[i]);
        } else if (!count.started() && count.shardsClaimed() == 0 && !settled(i)) {
          batch = count.claim(seconds / 8, Double.POSITIVE_INFINITY);
        }
        if (batch != null) {
          batches.add(batch);
          left -= batch.seconds();
        }
      }
    }
    return batches;
  }

  /** Notes a batch that an earlier process handed out. */
  public synchronized void hold(Batch batch) {
    counts.get(batch.point()).hold(batch);
  }

  /** Lets others have the shards that a batch did not deliver. */
  public synchronized void release(Batch batch) {
    counts.get(batch.point()).release(batch);
  }

  /** Whether the sweep may still need a shard that this batch has not delivered. */
  public synchronized boolean awaits(Batch batch) {
    return !settled(batch.point()) && counts.get(batch.point()).awaits(batch);
  }

  Sweep sweep() {
    return sweep;
  }

  /** The first point that is still to be run live. The sweep must not be done. */
  synchronized int nextRun() {
    return IntStream.range(0, runs.size()).filter(i -> !settled(i)).findFirst().orElseThrow();
  }

  /** Takes the counts of a live run so far, which is so many seconds older than at its last. */
  synchronized void reportRun(int point, Result soFar, double seconds) {
    runs.get(point).report(soFar);
    secondsAdded += seconds;
  }

  /** Takes the result of a live run, however it ended. */
  synchronized void endRun(int point, Result result) {
    restoreRun(point, result);
    runEnded = true;
    if (runs.get(point).done()) {
      unsavedRuns.put(point, result);
    }
  }

  /** Takes up the saved result of one. */
  synchronized void restoreRun(int point, Result result) {
    runs.get(point).end(result);
    updateNeeds(point + 1, 0);
  }

  /** Notes a live run that could not begin. The other points go on. */
  synchronized void failRun(int point, String error) {
    runs.get(point).fail(error);
    runEnded = true;
    updateNeeds(point + 1, 0);
  }

  synchronized Optional<String> failure(int point) {
    return Optional.ofNullable(points.get(point).failure());
  }

  /** Hands over the runs completed since the last call, and tells whether any has ended at all. */
  synchronized boolean saveRuns(BiConsumer<Integer, Result> save) {
    unsavedRuns.forEach(save);
    unsavedRuns.clear();
    boolean news = runEnded;
    runEnded = false;
    return news;
  }

  ShardPlan plan(int point) {
    return counts.get(point).plan();
  }

  synchronized Status status() {
    int settled = 0;
    double secondsLeft = 0;
    double rate = 1;
    double frameSeconds = points.get(0).frameSeconds();
    boolean beyondTheEnd = false;
    boolean openEnded = false;
    String current = "";
    for (int i = 0; i < points.size(); i++) {
      PointProgress count = points.get(i);
      // A point that has not begun is taken to have a tenth of the errors of the one before.
      beyondTheEnd =
          sweep.follows(i)
              && !count.started()
              && (beyondTheEnd
                  || rate * (double) sweep.points().get(i - 1).link().air().frameLimit() < 1.5);
      rate = count.started() ? count.errorRate() : sweep.follows(i) ? rate / 10 : rate;
      frameSeconds = count.started() ? count.frameSeconds() : frameSeconds;
      if (settled(i)) {
        settled++;
        continue;
      }
      secondsLeft += beyondTheEnd ? 0 : count.secondsLeft(rate, frameSeconds);
      openEnded |= count.openEnded();
      if (current.isEmpty()) {
        current =
            String.format(
                "%s: %,d errors in %,d frames",
                Point.describe(sweep.points().get(i).values(sweep.varied())),
                count.knownErrors(),
                count.knownFrames());
      }
    }
    return new Status(settled, secondsAdded, secondsLeft, openEnded, current);
  }

  /** The points counted so far. {@code unfinished} is the status of whatever is not done. */
  synchronized SweepResult result(Result.Status unfinished, Result.Environment environment) {
    List<Result> results = new ArrayList<>();
    List<Point> sources = new ArrayList<>();
    List<Map<String, JsonNode>> skipped = new ArrayList<>();
    List<SweepResult.Failed> failed = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      Point point = sweep.points().get(i);
      String failure = points.get(i).failure();
      if (needs[i] == Need.SKIPPED) {
        skipped.add(point.values(sweep.varied()));
      } else if (failure != null) {
        failed.add(new SweepResult.Failed(point.values(sweep.varied()), failure, results.size()));
      } else {
        Result result = points.get(i).result(unfinished, environment);
        if (result != null) {
          results.add(result);
          sources.add(point);
        }
      }
    }
    return new SweepResult(
        SweepResult.FORMAT,
        !done() ? unfinished : failed.isEmpty() ? Result.Status.COMPLETED : Result.Status.FAILED,
        sweep.varied(),
        results,
        skipped,
        failed,
        warnings(),
        sources,
        sweep.live());
  }

  private List<String> warnings() {
    List<String> builds =
        points.stream().flatMap(count -> count.builds().stream()).distinct().sorted().toList();
    return builds.stream().allMatch(Build.describe()::equals)
        ? List.of()
        : List.of(
            "Not every frame was counted by this build, but by "
                + String.join(" and ", builds)
                + ". If a code changed between builds, start again in a new folder.");
  }
}
