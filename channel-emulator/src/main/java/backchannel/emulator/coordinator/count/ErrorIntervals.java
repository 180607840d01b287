package backchannel.emulator.coordinator.count;

import static backchannel.experiment.result.Count.BIT_ERRORS;
import static backchannel.experiment.result.Count.BIT_ERROR_SQUARES;
import static backchannel.experiment.result.Count.DISTURBED_FRAME_ERRORS;
import static backchannel.experiment.result.Count.ERROR_PAIRS;
import static backchannel.experiment.result.Count.FRAMES;
import static backchannel.experiment.result.Count.FRAME_ERRORS;

import backchannel.emulator.statistics.Intervals;
import backchannel.phy.design.LinkDesign;
import java.util.List;

/** The 95% intervals of a tally's error rates, for frames that may fail together. */
record ErrorIntervals(LinkDesign link, Tally tally) {
  /**
   * While fewer of the errors than this follow another, the exact intervals are too narrow by under
   * 15%.
   */
  private static final double RUN_SHARE = 0.15;

  List<Double> ofFrames() {
    return tally.knowsFades()
        ? Intervals.of(tally.frameErrorsByFade())
        : failTogether()
            ? Intervals.ofEquivalent(tally.ratio(FRAME_ERRORS, FRAMES), independentFrames())
            : Intervals.exact(tally.frameErrors(), tally.frames());
  }

  List<Double> ofBits() {
    int bits = link.air().frames().payloadBits();
    if (tally.knowsFades()) {
      return Intervals.of(tally.bitErrorsByFade().withTrialsTimes(bits));
    }
    double errors = tally.sum(BIT_ERRORS);
    double frames = tally.sum(FRAMES);
    double variance =
        (tally.sum(BIT_ERROR_SQUARES) - errors * errors / frames) * frames / (frames - 1);
    if (failTogether() && Spans.bitErrorVariance(tally) > variance) {
      variance = Spans.bitErrorVariance(tally);
    }
    return Intervals.clustered(errors, frames * bits, variance, independentFrames());
  }

  /** The independent frames whose errors would vary as much. With none seen, a group is one. */
  double independentFrames() {
    double frames = tally.sum(FRAMES);
    if (!failTogether()) {
      return frames;
    }
    double rate = tally.ratio(FRAME_ERRORS, FRAMES);
    double variance = Spans.frameErrorVariance(tally);
    return rate > 0 && rate < 1 && variance >= 0
        ? Math.max(1, Math.min(frames, frames * frames * rate * (1 - rate) / variance))
        : Math.ceil(frames / link.air().layout().frames());
  }

  /** A burst, a lost slot, or a code that works on a whole group can spoil several at once. */
  boolean failTogether() {
    double errors = tally.sum(FRAME_ERRORS);
    double pairsByChance = errors * errors / tally.frames();
    return link.experiment().directions().values().stream()
            .anyMatch(keys -> keys.impairments().interference() != null)
        || tally.count(DISTURBED_FRAME_ERRORS) > 0
        || tally.count(ERROR_PAIRS)
            > pairsByChance
                + Chance.DEVIATIONS * Math.sqrt(pairsByChance)
                + Math.max(2, RUN_SHARE * errors);
  }
}
