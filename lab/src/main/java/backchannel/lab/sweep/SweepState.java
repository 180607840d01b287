package backchannel.lab.sweep;

import backchannel.emulator.coordinator.count.Results;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Result;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a sweep has counted, and what it needs next. Any thread may use it. */
public final class SweepState {
  private final Sweep sweep;
  private final List<PointCount> counts = new ArrayList<>();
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
    for (Point point : sweep.points()) {
      PointCount count = new PointCount(counts.size(), point.link());
      String failure = point.failure();
      if (failure != null) {
        count.failAtOnce(failure);
      }
      counts.add(count);
    }
    needs = new Need[counts.size()];
    updateNeeds(0, counts.size());
  }

  /** Updates the needs from one point up to another, and on to the end of its curve. */
  private void updateNeeds(int from, int to) {
    for (int i = from; i < counts.size() && (i < to || sweep.follows(i)); i++) {
      if (!sweep.follows(i)) {
        needs[i] = Need.WANTED;
      } else if (needs[i - 1] == Need.SKIPPED
          || counts.get(i - 1).hasErrors()
          || counts.get(i - 1).failure() != null) {
        needs[i] = needs[i - 1];
      } else {
        needs[i] = counts.get(i - 1).done() ? Need.SKIPPED : Need.UNDECIDED;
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
    updateNeeds(0, counts.size());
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
    return needs[point] == Need.SKIPPED || counts.get(point).ended();
  }

  public synchronized boolean done() {
    for (int i = 0; i < counts.size(); i++) {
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

  ShardPlan plan(int point) {
    return counts.get(point).plan();
  }

  synchronized Status status() {
    int settled = 0;
    double secondsLeft = 0;
    double rate = 1;
    double frameSeconds = counts.get(0).frameSeconds();
    boolean beyondTheEnd = false;
    boolean openEnded = false;
    String current = "";
    for (int i = 0; i < counts.size(); i++) {
      PointCount count = counts.get(i);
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
                count.counted().frameErrors(),
                count.counted().frames());
      }
    }
    return new Status(settled, secondsAdded, secondsLeft, openEnded, current);
  }

  /** The points counted so far. {@code unfinished} is the status of whatever is not done. */
  synchronized SweepResult result(Result.Status unfinished, Result.Environment environment) {
    List<Result> results = new ArrayList<>();
    List<Point> points = new ArrayList<>();
    List<Map<String, JsonNode>> skipped = new ArrayList<>();
    List<SweepResult.Failed> failed = new ArrayList<>();
    for (int i = 0; i < counts.size(); i++) {
      Point point = sweep.points().get(i);
      PointCount.Saved count = counts.get(i).save();
      Result.Process process = count.process();
      String failure = counts.get(i).failure();
      if (needs[i] == Need.SKIPPED) {
        skipped.add(point.values(sweep.varied()));
      } else if (failure != null) {
        failed.add(new SweepResult.Failed(point.values(sweep.varied()), failure, results.size()));
      } else if (process != null) {
        Map<String, Result.Process> processes = Machine.inEveryRole(process);
        Result.Status status = counts.get(i).done() ? Result.Status.COMPLETED : unfinished;
        Result result = Results.of(point.link(), count.tally(), status, environment, processes);
        results.add(count.warnings().isEmpty() ? result : result.warned(count.warnings()));
        points.add(point);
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
        points);
  }

  private List<String> warnings() {
    List<String> builds =
        save().stream().flatMap(count -> count.builds().stream()).distinct().sorted().toList();
    return builds.stream().allMatch(Build.describe()::equals)
        ? List.of()
        : List.of(
            "Not every frame was counted by this build, but by "
                + String.join(" and ", builds)
                + ". If a code changed between builds, start again in a new folder.");
  }
}
