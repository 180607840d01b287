package backchannel.emulator.coordinator.count;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.emulator.statistics.Intervals;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.FrameReport;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The interval of made-up errors whose true rate is known. A group is 8 frames of 16 blocks. */
class BlockErrorsTest {
  private static final int FRAME_BLOCKS = 16;
  private static final int GROUP_FRAMES = 8;
  private static final int FRAMES = 1024;
  private static final int RUNS = 200;

  /** Three deviations under 95% of the runs. */
  private static final int MIN_COVERED = 181;

  private static final LinkDesign LINK =
      LinkDesign.of(
          Experiments.of(
              "outer={code: uncoded, info_bits: 48}",
              "inner={scheme: quantized-sk, bits: 3, rounds: 2}",
              "stream.slot_symbols=64"));

  /** Blocks fail alone at one rate, and in whole bursts of a length at another. */
  private static Tally count(
      long seed, double alone, int burst, double inBursts, long framesPerFade, long stop) {
    SplittableRandom random = new SplittableRandom(seed);
    Counters counters = new Counters(LINK.air().schedule(), framesPerFade);
    GroupRecord group = new GroupRecord(LINK.air().schedule().sequence(), LINK.air().frames());
    boolean bad = false;
    for (int frame = 0; frame < FRAMES && counters.blockErrorsTowardsStop() < stop; frame++) {
      FrameReport report = group.frames[frame % GROUP_FRAMES];
      report.clear();
      report.blocks = FRAME_BLOCKS;
      for (int block = frame * FRAME_BLOCKS; block < (frame + 1) * FRAME_BLOCKS; block++) {
        bad = block % burst == 0 ? random.nextDouble() < inBursts : bad;
        report.blockErrors += bad || random.nextDouble() < alone ? 1 : 0;
      }
      report.bitErrors = report.blockErrors;
      counters.addFrame(group, frame % GROUP_FRAMES);
    }
    return counters.tally();
  }

  private static boolean holds(List<Double> interval, double rate) {
    return interval.get(0) <= rate && rate <= interval.get(1);
  }

  @ParameterizedTest
  @CsvSource({
    "alone and few, 0.0002, 1, 0, 0, 99999",
    "alone and many, 0.3, 1, 0, 0, 99999",
    "few slips, 0.0001, 5, 0.001, 0, 99999",
    "many slips, 0.001, 5, 0.02, 0, 99999",
    "few frames, 0.0001, 16, 0.002, 0, 99999",
    "whole slots, 0, 128, 0.1, 0, 99999",
    "slots among frames that are all wrong, 0.3, 128, 0.1, 0, 99999",
    "several slots, 0, 512, 0.2, 0, 99999",
    "fades, 0.001, 512, 0.1, 32, 99999",
    "slips up to a stop, 0.001, 5, 0.05, 0, 100",
    "a stop after a few frames, 0.3, 5, 0.2, 0, 30"
  })
  void theIntervalHoldsTheTrueRate(
      String name, double alone, int burst, double inBursts, long framesPerFade, long stop) {
    assertThat(LINK.air().layout().frames()).isEqualTo(GROUP_FRAMES);
    double rate = 1 - (1 - alone) * (1 - inBursts);
    int covered = 0;
    int coveredAsIndependent = 0;
    for (int seed = 0; seed < RUNS; seed++) {
      Tally tally = count(seed, alone, burst, inBursts, framesPerFade, stop);
      covered += holds(new BlockErrors(LINK, tally).interval(), rate) ? 1 : 0;
      List<Double> exact =
          Intervals.exact(tally.count(Count.BLOCK_ERRORS), tally.count(Count.BLOCKS));
      coveredAsIndependent += holds(exact, rate) ? 1 : 0;
    }
    assertThat(covered).as(name).isGreaterThanOrEqualTo(MIN_COVERED);
    assertThat(coveredAsIndependent < MIN_COVERED).as(name).isEqualTo(burst > 1);
  }

  @Test
  void blocksThatFailAloneKeepAboutTheExactInterval() {
    Tally tally = count(1, 0.02, 1, 0, 0, Long.MAX_VALUE);
    List<Double> exact =
        Intervals.exact(tally.count(Count.BLOCK_ERRORS), tally.count(Count.BLOCKS));
    List<Double> interval = new BlockErrors(LINK, tally).interval();
    assertThat(interval.get(1) - interval.get(0))
        .isCloseTo(exact.get(1) - exact.get(0), withinPercentage(20));
  }

  @Test
  void withNoErrorsAWholeFrameMayStillFail() {
    assertThat(new BlockErrors(LINK, count(1, 0, 1, 0, 0, 1)).interval())
        .isEqualTo(Intervals.exact(0, FRAMES));
  }
}
