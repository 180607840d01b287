package backchannel.emulator.coordinator.count;

import static backchannel.experiment.result.Count.BLOCKS;
import static backchannel.experiment.result.Count.BLOCK_ERRORS;
import static backchannel.experiment.result.Count.SPAN_BLOCKS;

import backchannel.emulator.statistics.Intervals;
import backchannel.phy.design.LinkDesign;
import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/** How far a tally's block error rate can be trusted, since blocks may fail together. */
record BlockErrors(LinkDesign link, Tally tally) {
  /** The normal quantile of a 95% interval. */
  private static final double DEVIATIONS = 1.959964;

  /** From so many frames on, Student's quantile is the normal one. */
  private static final int MANY_FRAMES = 1000;

  /** After so many, that share is a half. */
  private static final double FEW_BURSTS = 10;

  private double blocks() {
    return tally.sum(BLOCKS);
  }

  private double errors() {
    return tally.sum(BLOCK_ERRORS);
  }

  /** Whether some were counted by a release that did not keep how their errors were spread. */
  boolean spreadUnknown() {
    return errors() > 0 && tally.sum(SPAN_BLOCKS) < blocks();
  }

  /** The 95% interval; null if it cannot be known. */
  @Nullable List<Double> interval() {
    ErrorIntervals frames = new ErrorIntervals(link, tally);
    double rate = errors() / blocks();
    if (blocks() == 0 || spreadUnknown()) {
      return null;
    } else if (tally.knowsFades()) {
      return tally.sum(SPAN_BLOCKS) < blocks()
          ? Intervals.exact(0, tally.frameErrorsByFade().count())
          : Intervals.of(tally.blockErrorsByFade());
    } else if (framesAreBlocks()) {
      return frames.ofFrames();
    } else if (rate == 0 || rate == 1) {
      return Intervals.ofEquivalent(rate, frames.independentFrames());
    }
    double burst = burst();
    // While few bursts have come, the worst may be yet to come. A share of a wholly wrong frame
    // stands in for it, so with none the limit is that of the frames.
    double seen = errors() / burst / FEW_BURSTS;
    double worst = blocks() / frames.independentFrames() / (1 + seen * seen);
    double feared = Math.max(burst, (errors() * burst + worst * worst) / (errors() + worst));
    return List.of(
        Intervals.ofEquivalent(rate, blocks() / burst).get(0),
        Intervals.ofEquivalent(rate, blocks() / feared).get(1));
  }

  private boolean framesAreBlocks() {
    return blocks() == tally.frames() && errors() == tally.frameErrors();
  }

  /** The independent errors that would vary as much as those that were counted. */
  double independentErrors() {
    if (tally.knowsFades()) {
      return (double) tally.blockErrorsByFade().bad();
    }
    return errors() == 0 || spreadUnknown() ? errors() : errors() / burst();
  }

  /**
   * The variance of the errors' count over that of independent blocks, which is the size of a burst
   * if all have one size. Few frames say little of it, which Student's quantile allows for, as in
   * Korn and Graubard.
   */
  private double burst() {
    long frames = tally.frames();
    if (frames == 1 || errors() == blocks()) {
      return blocks() / frames;
    }
    double doubt =
        frames < MANY_FRAMES
            ? new TDistribution(null, frames - 1.0).inverseCumulativeProbability(0.975) / DEVIATIONS
            : 1;
    double variance =
        Math.max(
            Spans.blockErrorVarianceByFrame(tally) * doubt * doubt,
            Spans.blockErrorVariance(tally, new ErrorIntervals(link, tally).failTogether()));
    double independent = errors() * (1 - errors() / blocks());
    return Math.min(blocks(), Math.max(1, variance / independent));
  }
}
