package backchannel.lab.sweep;

import backchannel.coding.signal.Seeds;
import backchannel.emulator.coordinator.count.ErrorEvents;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.Experiment;
import backchannel.experiment.Impairments;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Result;
import backchannel.lab.local.InProcessLink;
import backchannel.phy.RandomStreams;
import backchannel.phy.design.LinkDesign;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Divides a point's frames into shards, and runs them. Sizes and seeds follow from the experiment
 * alone. They are part of the stored format, since any change in them changes every count.
 *
 * <p>Shards start small, so that a point which soon has its errors wastes little, and double in
 * size at intervals, so that 10^10 frames are only thousands of them.
 */
public final class ShardPlan {
  private static final long FIRST_BITS = 1L << 20;
  private static final long MOST_BITS = 1L << 32;
  private static final int SHARDS_OF_EACH_SIZE = 64;
  private static final int LEAST_FRAMES = 64;
  private static final int SHARDS_OF_A_SHORT_POINT = 32;

  /** Every shard fills and empties the link's pipeline, so it must hold several fills. */
  private static final int LEAST_PIPELINES = 4;

  /** A frame costs about this much even if it is shorter. */
  private static final int LEAST_FRAME_BITS = 64;

  private static final String BUILD = Build.describe();
  private static final Result.Process PROCESS = Machine.thisProcess();

  private final LinkDesign link;
  private final long frameBits;
  private final long firstSize;
  private final int doublings;

  /** The most frames of one stream, after which a shard goes on with a new one. */
  private final long streamFrames;

  public ShardPlan(LinkDesign link) {
    this.link = link;
    frameBits = Math.max(LEAST_FRAME_BITS, link.air().frames().outer().length());
    long slotFrames = link.air().layout().frames();
    long least =
        Math.max(
            LEAST_FRAMES, LEAST_PIPELINES * slotFrames * link.air().schedule().groupsInFlight());
    long size =
        Math.max(
            least,
            Math.min(FIRST_BITS / frameBits, link.air().frameLimit() / SHARDS_OF_A_SHORT_POINT));
    firstSize = (size + slotFrames - 1) / slotFrames * slotFrames;
    // With no Doppler a stream is one fade, and a stop on errors needs many.
    streamFrames =
        !ErrorEvents.limitOf(link.experiment().stop()).equals(ErrorEvents.NO_LIMIT)
                && link.framesPerFade() == Long.MAX_VALUE
            ? (least + slotFrames - 1) / slotFrames * slotFrames
            : Long.MAX_VALUE;
    doublings = 63 - Long.numberOfLeadingZeros(Math.max(1, MOST_BITS / (firstSize * frameBits)));
  }

  /** The frames before this shard. Past the last shard, that is the point's limit. */
  long start(long shard) {
    int doubled = (int) Math.min(doublings, shard / SHARDS_OF_EACH_SIZE);
    long inSmaller = SHARDS_OF_EACH_SIZE * ((firstSize << doubled) - firstSize);
    long start =
        inSmaller + (shard - (long) doubled * SHARDS_OF_EACH_SIZE) * (firstSize << doubled);
    return Math.min(link.air().frameLimit(), start);
  }

  long frames(long shard) {
    return start(shard + 1) - start(shard);
  }

  /** A frame's time before any has been measured: that of a fast decoder. */
  double guessedFrameSeconds() {
    return frameBits / 100e6;
  }

  /**
   * Runs the batch, hands over each shard that finishes, and returns the one that fails, if any.
   */
  public Optional<ShardFailure> run(
      Batch batch, BooleanSupplier cancelled, Consumer<Shard> finished) {
    ErrorEvents errorLimit = batch.errorLimit();
    for (int i = 0; i < batch.shards() && !ErrorEvents.NONE.reach(errorLimit); i++) {
      long index = batch.firstShard() + i;
      long started = System.nanoTime();
      Tally tally;
      try {
        tally = count(experiment(index, errorLimit), errorLimit, cancelled);
      } catch (RuntimeException e) {
        return cancelled.getAsBoolean()
            ? Optional.empty()
            : Optional.of(new ShardFailure(batch.point(), index, errorLimit, Failures.explain(e)));
      }
      if (tally.frames() < frames(index)
          && (!tally.errorEvents().reach(errorLimit) || cancelled.getAsBoolean())) {
        break;
      }
      double seconds = (System.nanoTime() - started) / 1e9;
      finished.accept(new Shard(batch.point(), index, errorLimit, tally, seconds, BUILD, PROCESS));
      errorLimit = errorLimit.minus(tally.errorEvents());
    }
    return Optional.empty();
  }

  private Tally count(Experiment shard, ErrorEvents errorLimit, BooleanSupplier cancelled) {
    if (streamFrames == Long.MAX_VALUE) {
      return InProcessLink.run(link.with(shard), cancelled);
    }
    long frames = Objects.requireNonNull(shard.stop().frames());
    Tally tally = Tally.EMPTY;
    for (long first = 0;
        first < frames && !tally.errorEvents().reach(errorLimit) && !cancelled.getAsBoolean();
        first += streamFrames) {
      Experiment stream =
          shard
              .withSeed(Seeds.derive(shard.seed(), 0, first))
              .withStop(Experiment.Stop.after(Math.min(streamFrames, frames - first)));
      tally = tally.plus(InProcessLink.run(link.with(stream), cancelled));
    }
    return tally;
  }

  /**
   * Points at different Eb/N0 are independent. Points at the same Eb/N0 share their seeds, so two
   * decoders are compared on the same noise.
   */
  Experiment experiment(long shard, ErrorEvents errorLimit) {
    Experiment point = link.experiment();
    long seed = Seeds.derive(point.seed(), Math.round(link.budget().ebn0Db() * 1e6), shard);
    Experiment keys = point.withSeed(seed);
    // Or every shard would meet only the first rows of a file of taps.
    for (LinkDirection direction : LinkDirection.values()) {
      double share = Seeds.uniform(seed, RandomStreams.impairments(direction), 0);
      Impairments given = point.direction(direction).impairments();
      keys = keys.with(direction.key() + ".impairments", given.startingAt(share));
    }
    return keys.withStop(errorLimit.orAfter(frames(shard)));
  }
}
