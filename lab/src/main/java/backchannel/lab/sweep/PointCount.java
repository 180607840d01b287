package backchannel.lab.sweep;

import backchannel.emulator.coordinator.count.ErrorEvents;
import backchannel.emulator.coordinator.count.Results;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Counts one point's shards in their order, whatever order they come in and however often. Under
 * fading an error is a fade that has any. The count ends exactly at the last error: a shard that
 * ran past it is run again, to stop there. Likewise a shard that fails ends the count only when its
 * turn comes, so a point never fails in frames that it does not need.
 */
final class PointCount extends PointProgress {
  private final int point;
  private final ShardPlan plan;
  private final LinkDesign link;

  /** Shards that have finished before their turn; or the next one, if it ran too far. */
  private final NavigableMap<Long, Shard> waiting = new TreeMap<>();

  /** They are not saved, so a sweep that resumes tries them again. */
  private final NavigableMap<Long, ShardFailure> failures = new TreeMap<>();

  private final Map<Long, Batch> claimed = new HashMap<>();
  private final SortedSet<String> builds = new TreeSet<>();
  private long next;
  private Tally counted = Tally.EMPTY;
  private double frameSeconds;
  private Result.@Nullable Process process;
  private List<String> warnings = List.of();

  /** What outlives the process, with the warnings that its tally does not show. */
  record Saved(
      long shardsCounted,
      Tally tally,
      double frameSeconds,
      List<String> builds,
      Result.@Nullable Process process,
      List<Shard> waiting,
      List<String> warnings) {}

  PointCount(int point, LinkDesign link) {
    super(link);
    this.point = point;
    this.link = link;
    plan = new ShardPlan(link);
    frameSeconds = plan.guessedFrameSeconds();
  }

  Saved save() {
    return new Saved(
        next,
        counted,
        frameSeconds,
        List.copyOf(builds),
        process,
        List.copyOf(waiting.values()),
        warnings);
  }

  /** Takes up a saved count. Returns false if it cannot be this point's. */
  boolean restore(Saved saved) {
    next = saved.shardsCounted();
    counted = saved.tally();
    frameSeconds = saved.frameSeconds();
    builds.addAll(saved.builds());
    process = saved.process();
    warnings = saved.warnings();
    boolean fits = fits(counted, plan.start(next), errorLimit);
    saved.waiting().forEach(this::add);
    return fits;
  }

  private static boolean fits(Tally tally, long frames, ErrorEvents errorLimit) {
    ErrorEvents errors = tally.errorEvents();
    return errors.frames() >= 0
        && errors.frames() <= errorLimit.frames()
        && (errors.reach(errorLimit) ? tally.frames() <= frames : tally.frames() == frames);
  }

  private ErrorEvents errorsLeft() {
    return errorLimit.minus(counted.errorEvents());
  }

  ShardPlan plan() {
    return plan;
  }

  Tally counted() {
    return counted;
  }

  @Override
  boolean done() {
    return counted.frames() >= frameLimit || counted.errorEvents().reach(errorLimit);
  }

  @Override
  @Nullable String failure() {
    ShardFailure failure = failures.get(next);
    return failure != null && !done() && failure.errorLimit().equals(errorsLeft())
        ? failure.error()
        : null;
  }

  /** Takes a shard that failed, and with it the rest of its batch. */
  void fail(ShardFailure failure) {
    Batch batch = claimed.get(failure.index());
    if (batch != null) {
      release(batch);
    }
    if (failure() == null) {
      failures.put(failure.index(), failure);
    }
  }

  /** Ends a count that cannot begin. */
  void failAtOnce(String error) {
    fail(new ShardFailure(point, next, errorsLeft(), error));
  }

  int shardsClaimed() {
    return claimed.size();
  }

  /** Takes a finished shard. Returns whether it was news. */
  boolean add(Shard shard) {
    long index = shard.index();
    if (done() || index < next || !fits(shard.tally(), plan.frames(index), shard.errorLimit())) {
      return false;
    }
    claimed.remove(index);
    boolean first = waiting.put(index, shard) == null;
    // Recent shards weigh most, since the first ones run before the code is compiled.
    double seconds = shard.seconds() / (double) shard.tally().frames();
    frameSeconds =
        next == 0 || seconds < frameSeconds ? seconds : 0.8 * frameSeconds + 0.2 * seconds;
    long before = next;
    countInOrder();
    return first || next > before;
  }

  private void countInOrder() {
    for (Shard shard = waiting.get(next); shard != null && !done(); shard = waiting.get(next)) {
      ErrorEvents errors = shard.tally().errorEvents();
      boolean whole = !errors.reach(errorsLeft()) && !errors.reach(shard.errorLimit());
      if (!whole && !shard.errorLimit().equals(errorsLeft())) {
        return;
      }
      waiting.remove(next++);
      counted = counted.plus(shard.tally());
      builds.add(shard.build());
      process = shard.process();
    }
    if (done()) {
      waiting.clear();
    }
  }

  /**
   * Claims the first shards that nobody has, or returns null if the point can use none.
   *
   * @param seconds about how much work to take; there is always at least one shard
   * @param horizon no shard is taken that starts at this frame or later, unless it is the next
   */
  @Nullable Batch claim(double seconds, double horizon) {
    if (ended()) {
      return null;
    }
    ErrorEvents errorsLeft = errorsLeft();
    if (waiting.containsKey(next)) {
      return claimed.containsKey(next) ? null : claim(next, 1, errorsLeft);
    }
    long first = next;
    for (; !free(first); first++) {
      errorsLeft = errorsLeft.minus(waitingErrors(first));
    }
    long end = first;
    long failed = Objects.requireNonNullElse(failures.higherKey(next), Long.MAX_VALUE);
    while (!ErrorEvents.NONE.reach(errorsLeft)
        && end < failed
        && free(end)
        && plan.frames(end) > 0
        && (end == next || plan.start(end) < horizon)
        && (end == first || seconds(first, end + 1) <= seconds)) {
      end++;
    }
    return end == first ? null : claim(first, (int) (end - first), errorsLeft);
  }

  private Batch claim(long first, int shards, ErrorEvents errorsLeft) {
    Batch batch = new Batch(point, first, shards, errorsLeft, seconds(first, first + shards));
    hold(batch);
    return batch;
  }

  private ErrorEvents waitingErrors(long shard) {
    Shard finished = waiting.get(shard);
    return finished == null ? ErrorEvents.NONE : finished.tally().errorEvents();
  }

  private boolean free(long shard) {
    return !claimed.containsKey(shard) && !waiting.containsKey(shard);
  }

  private double seconds(long first, long end) {
    return (double) (plan.start(end) - plan.start(first)) * frameSeconds;
  }

  /** Notes that a worker has this batch. */
  void hold(Batch batch) {
    for (int i = 0; i < batch.shards(); i++) {
      claimed.put(batch.firstShard() + i, batch);
    }
  }

  /** Frees what is left of a batch. */
  void release(Batch batch) {
    for (int i = 0; i < batch.shards(); i++) {
      claimed.remove(batch.firstShard() + i, batch);
    }
  }

  /** Whether the count may still need a shard that this batch has not delivered. */
  boolean awaits(Batch batch) {
    ErrorEvents errors = counted.errorEvents();
    for (long shard = next;
        !done() && !errors.reach(errorLimit) && shard < batch.firstShard() + batch.shards();
        shard++) {
      if (batch.equals(claimed.get(shard))) {
        return true;
      }
      errors = errors.plus(waitingErrors(shard));
    }
    return false;
  }

  @Override
  ErrorEvents knownEvents() {
    return waiting.keySet().stream()
        .map(this::waitingErrors)
        .reduce(counted.errorEvents(), ErrorEvents::plus);
  }

  @Override
  long knownFrames() {
    return counted.frames()
        + waiting.values().stream().mapToLong(shard -> shard.tally().frames()).sum();
  }

  @Override
  double frameSeconds() {
    return frameSeconds;
  }

  @Override
  List<String> builds() {
    return List.copyOf(builds);
  }

  @Override
  @Nullable Result result(Result.Status unfinished, Result.Environment environment) {
    if (process == null) {
      return null;
    }
    Result.Status status = done() ? Result.Status.COMPLETED : unfinished;
    Result result = Results.of(link, counted, status, environment, Machine.inEveryRole(process));
    return warnings.isEmpty() ? result : result.warned(warnings);
  }

  @Override
  boolean started() {
    return next > 0 || !waiting.isEmpty();
  }

  /**
   * How far the point will very likely have to run. While its errors are few this errs on the short
   * side, since a cluster's time is paid for. Near the end it is the best guess.
   */
  double likelyFrames() {
    long limit = leadingLimit();
    if (limit == ErrorEvents.UNLIMITED) {
      return (double) frameLimit;
    }
    double errors = (double) knownErrors();
    double frames = (double) knownFrames();
    double cautious = errors < limit / 2.0 ? errors + 2 * Math.sqrt(errors) + 3 : errors;
    return frames + (limit - errors) * frames / cautious;
  }
}
