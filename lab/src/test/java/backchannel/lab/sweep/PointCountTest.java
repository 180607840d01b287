package backchannel.lab.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.emulator.coordinator.count.ErrorEvents;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.keys.Experiments;
import backchannel.lab.local.InProcessLink;
import backchannel.phy.design.LinkDesign;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointCountTest {
  private static LinkDesign link(String... settings) {
    List<String> all =
        new ArrayList<>(
            List.of(
                "outer.code=uncoded",
                "outer.info_bits=100",
                "inner.rounds=1",
                "forward.ebn0_db=7"));
    all.addAll(List.of(settings));
    return LinkDesign.of(Experiments.of(all.toArray(String[]::new)).inProcess());
  }

  /** The definition of a point's count: its shards one after another, until either limit. */
  private static Tally inOrder(LinkDesign link) {
    ErrorEvents errorLimit = ErrorEvents.limitOf(link.experiment().stop());
    ShardPlan plan = new ShardPlan(link);
    Tally total = Tally.EMPTY;
    for (long shard = 0;
        !total.errorEvents().reach(errorLimit) && plan.frames(shard) > 0;
        shard++) {
      total =
          total.plus(
              InProcessLink.run(
                  link.with(plan.experiment(shard, errorLimit.minus(total.errorEvents()))),
                  () -> false));
    }
    return total;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 30, 60, 1000})
  void countsTheSameWhenShardsAreLostRepeatedAndOutOfOrder(int errorLimit) {
    LinkDesign link = link("stop.frames=1001", "stop.frame_errors=" + errorLimit);
    Tally expected = inOrder(link);
    assertThat(expected.frameErrors() == errorLimit).isNotEqualTo(expected.frames() == 1001);
    assertCountsInAnyOrder(link, expected, 8);
  }

  /** A frame has 25 blocks, of which a few in a thousand are wrong. */
  @ParameterizedTest
  @CsvSource({"1, null, true", "75, null, true", "75, 1000, true", "1000, 40, false"})
  void soDoesAStopOnBlockErrors(int blockErrors, String frameErrors, boolean blocksEndIt) {
    LinkDesign link =
        link(
            "inner={scheme: quantized-sk, bits: 4, rounds: 4, quantizer: scalar}",
            "forward.esn0_db=6",
            "stop={frames: 1001, block_errors: %d, frame_errors: %s}"
                .formatted(blockErrors, frameErrors));
    Tally expected = inOrder(link);
    if (blocksEndIt) {
      assertThat(expected.errorEvents().blocks()).isBetween((long) blockErrors, blockErrors + 4L);
    } else {
      assertThat(expected.frameErrors()).isEqualTo(40);
    }
    assertCountsInAnyOrder(link, expected, 3);
  }

  private static void assertCountsInAnyOrder(LinkDesign link, Tally expected, int seeds) {
    for (int seed = 0; seed < seeds; seed++) {
      Random random = new Random(seed);
      PointCount count = new PointCount(0, link);
      List<Batch> out = new ArrayList<>();
      List<Shard> delivered = new ArrayList<>();
      while (!count.done()) {
        Batch claimed = count.claim(random.nextInt(2) * 3e-4, Double.POSITIVE_INFINITY);
        if (claimed != null) {
          out.add(claimed);
        }
        if (claimed == null || random.nextInt(4) == 0) {
          Batch batch = out.remove(random.nextInt(out.size()));
          if (random.nextInt(4) > 0) {
            count.plan().run(batch, () -> false, delivered::add);
          }
          Collections.shuffle(delivered, random);
          delivered.forEach(count::add);
          count.release(batch);
        }
        if (random.nextInt(20) == 0) {
          PointCount resumed = new PointCount(0, link);
          assertThat(resumed.restore(count.save())).isTrue();
          out.forEach(resumed::hold);
          count = resumed;
        }
      }
      assertThat(count.counted()).isEqualTo(expected);
    }
  }

  @Test
  void tenBillionFramesAreThousandsOfShardsThatLeaveNoGap() {
    ShardPlan plan = new ShardPlan(LinkDesign.of(Experiments.of("stop.frames=1e10")));
    long frames = 0;
    long shard = 0;
    for (; plan.frames(shard) > 0; shard++) {
      assertThat(plan.start(shard)).isEqualTo(frames);
      frames += plan.frames(shard);
    }
    assertThat(frames).isEqualTo(10_000_000_000L);
    assertThat(shard).isEqualTo(6070);
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 1_000_000_000})
  void withoutErrorsTheTimeLeftIsALowerBoundUnlessTheFramesEndFirst(int frames) {
    PointCount count =
        new PointCount(
            0, link("forward.ebn0_db=20", "stop.frames=" + frames, "stop.frame_errors=100"));
    count.plan().run(Objects.requireNonNull(count.claim(0, 0)), () -> false, count::add);
    assertThat(count.openEnded()).isEqualTo(frames > 1000);
  }

  @Test
  void everyShardHasItsOwnSeed() {
    List<Long> seeds = new ArrayList<>();
    for (String other : List.of("seed=1", "seed=2", "forward.ebn0_db=7.001")) {
      ShardPlan plan = new ShardPlan(link(other));
      for (int shard = 0; shard < 100; shard++) {
        seeds.add(plan.experiment(shard, ErrorEvents.NO_LIMIT).seed());
      }
    }
    assertThat(seeds).doesNotHaveDuplicates();
  }
}
