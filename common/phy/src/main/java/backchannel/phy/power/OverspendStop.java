package backchannel.phy.power;

import backchannel.experiment.LinkDirection;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.schedule.SlotSequence;
import java.util.Locale;

/**
 * Stops a run that sends {@link #MAX_RATIO} times the power allowed into an outside medium. A code
 * may put its energy in any of its rounds, and a stream begins with first rounds alone. So each
 * round has a running mean of its own, and it is a whole transmission of those that is judged.
 */
public final class OverspendStop implements PowerWatch {
  private static final int MAX_RATIO = 10;

  /** Until a round has had so many slots and values, those to come count as silent. */
  private static final int MIN_SLOTS = 4;

  private static final int MIN_VALUES = 1024;

  /** A mean spans so many times that, which outlasts a fade. */
  private static final int MEMORY = 64;

  private final LinkDirection direction;
  private final SlotSequence sequence;
  private final double minSlots;
  private final double decay;

  // By round.
  private final int[] parts;
  private final double[] sums;
  private final double[] slots;

  public OverspendStop(LinkDirection direction, FrameFormat frames, SlotSequence sequence) {
    this.direction = direction;
    this.sequence = sequence;
    minSlots = Math.max(MIN_SLOTS, (double) MIN_VALUES / frames.layout().values());
    decay = 1 - 1 / (MEMORY * minSlots);
    parts = frames.shape().parts().stream().mapToInt(count -> count).toArray();
    sums = new double[parts.length];
    slots = new double[parts.length];
  }

  @Override
  public void sending(int step, double powerRatio) {
    int round = sequence.stage(step).round();
    sums[round] = decay * sums[round] + powerRatio;
    slots[round] = decay * slots[round] + 1;
    if (meanRatio(minSlots) >= MAX_RATIO) {
      boolean forward = direction == LinkDirection.FORWARD;
      throw new RunFailedException(
          String.format(
              Locale.ROOT,
              "It was overspending, with %.1f times the power allowed into the outside %s medium, and a run stops at %d: %s.",
              meanRatio(1),
              direction.key(),
              MAX_RATIO,
              forward
                  ? "the inner code is too loud, or is designed for a quieter channel than this one, which inner.design.measure=true mends"
                  : "the inner code's answers are too loud, or the forward signal or its noise arrives stronger than the keys say"));
    }
  }

  private double meanRatio(double minimum) {
    double energy = 0;
    for (int round = 0; round < sums.length; round++) {
      energy += parts[round] * sums[round] / Math.max(minimum, slots[round]);
    }
    return energy / sequence.dataSlots();
  }
}
