package backchannel.coding.theory;

import backchannel.coding.ChannelQuality;
import backchannel.coding.text.Numbers;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;

/**
 * A receiver that rounds: see docs/rounding.md.
 *
 * <p>It rounds what it heard to a grid, uses the rounded value itself, and sends it back. The
 * transmitter rounds too, and so knows that value exactly, unless the feedback noise makes it slip
 * to another.
 *
 * @param blocks those that are rounded together
 * @param rho the forward SNR that it is designed for
 * @param step of the grid, in deviations of the forward noise
 */
public record Rounding(Grid grid, int blocks, double rho, double step) {
  public static final double LEAST_STEP = 0.001;

  /** On a coarser grid the rounding error is no longer like noise. */
  public static final double GREATEST_STEP = 2;

  /** A 32-bit sample must be able to tell the steps apart, so they are no finer than this. */
  private static final double FINEST_SPACING = 1e-5;

  private static final double GREATEST_RHO = 1e10;

  /** The step is searched in thousandths, and first in strides of so many. */
  private static final int STRIDE = 20;

  /**
   * The chance of a slip in a block, and the loss of SNR for it, that a good design stays within.
   */
  private static final double FAIR_SLIPS = 1e-4;

  private static final double FAIR_LOSS_DB = 1.25;

  public Rounding {
    rho = Math.min(rho, GREATEST_RHO);
    step = Math.max(step, FINEST_SPACING * Math.sqrt(rho));
  }

  /** The least step at which {@code cost} is the lowest. */
  public static double bestStep(DoubleUnaryOperator cost) {
    int most = (int) (1000 * GREATEST_STEP);
    int rough = bestThousandths(STRIDE, most, STRIDE, cost);
    return bestThousandths(Math.max(1, rough - STRIDE), Math.min(most, rough + STRIDE), 1, cost)
        / 1000.0;
  }

  private static int bestThousandths(int from, int to, int stride, DoubleUnaryOperator cost) {
    int best = from;
    double least = Double.POSITIVE_INFINITY;
    for (int tried = from; tried <= to; tried += stride) {
      double value = cost.applyAsDouble(tried / 1000.0);
      if (value < least) {
        least = value;
        best = tried;
      }
    }
    return best;
  }

  public Rounding withStep(double other) {
    return new Rounding(grid, blocks, rho, other);
  }

  /** Δ, the step in the units of the values. */
  public double spacing() {
    return step / Math.sqrt(rho);
  }

  /** V, the variance of the forward noise and the rounding together, at a true SNR. */
  public double noise(double trueRho) {
    return 1 / trueRho + grid.distortion(blocks) * step * step / rho;
  }

  /** c, which gives an answer the power of an echo, where the values sent have that power. */
  public double answerGain(double power) {
    return Math.sqrt((1 + 1 / rho) * (1 / (power + noise(rho))));
  }

  /** What the transmitter misreads of answers with that gain. */
  public Slips slips(double answerGain, ChannelQuality channel) {
    double deviation = Math.sqrt(channel.sigma2() / channel.rho());
    return Slips.of(grid, blocks, deviation / (answerGain * spacing()));
  }

  /**
   * The logarithm of the chance that no slip begins at any of so many values of power 1. It takes
   * all near paths to be at the least distance. The steps of stored results follow from this rule.
   */
  double logNoSlip(double values, ChannelQuality channel) {
    double deviation = Math.sqrt(channel.sigma2() / channel.rho());
    double slip = grid.neighbours * q(grid.distance * answerGain(1) * spacing() / (2 * deviation));
    return values == 0 ? 0 : values * StrictMath.log1p(-Math.min(1, slip));
  }

  /**
   * Says so if a grid that is coarse enough for that feedback costs more than it is likely to give.
   */
  public List<String> warnings(String scheme, int rounds, ChannelQuality channel) {
    double fairStep = Math.sqrt((Decibels.fromDb(FAIR_LOSS_DB) - 1) / grid.distortion(blocks));
    Rounding coarsest = withStep(Math.min(GREATEST_STEP, fairStep));
    if (-StrictMath.expm1(coarsest.logNoSlip(rounds - 1, channel)) <= FAIR_SLIPS) {
      return List.of();
    }
    return List.of(
        "Feedback noise of σ² = "
            + Numbers.rounded(channel.sigma2())
            + " is too noisy for "
            + scheme
            + (grid == Grid.SCALAR ? " with the scalar quantiser" : "")
            + ": a grid that the transmitter can read costs over "
            + FAIR_LOSS_DB
            + " dB. Try chance-love; 'plan --scheme any' compares them.");
  }

  /** Beyond this many deviations no double is left, and the library's series would not end. */
  static double q(double deviations) {
    return deviations > 38 ? 0 : Erf.erfc(deviations / Math.sqrt(2)) / 2;
  }
}
