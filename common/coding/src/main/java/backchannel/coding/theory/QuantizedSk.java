package backchannel.coding.theory;

import backchannel.coding.ChannelQuality;
import backchannel.coding.text.Numbers;
import java.util.List;
import org.apache.commons.math3.special.Erf;

/**
 * Schalkwijk and Kailath's scheme with a receiver that rounds: see docs/quantized-sk.md.
 *
 * <p>A block is one point of 2^bits-PAM. The receiver rounds what it heard to a grid, uses the
 * rounded value itself, and sends it back. The transmitter rounds too, and so knows that value
 * exactly, unless the feedback noise makes it slip to another.
 *
 * @param blocks those that are rounded together
 * @param rho the forward SNR that it is designed for
 * @param step of the grid, in deviations of the forward noise
 */
public record QuantizedSk(int bits, int rounds, Grid grid, int blocks, double rho, double step) {
  /** The 53 bits of a double must hold a block, and leave room for the rounding of many rounds. */
  public static final int MOST_BITS = 48;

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

  public QuantizedSk {
    rho = Math.min(rho, GREATEST_RHO);
    step = Math.max(step, FINEST_SPACING * Math.sqrt(rho));
  }

  /** The design whose step makes errors the rarest. */
  public static QuantizedSk optimal(
      int bits, int rounds, Grid grid, int blocks, ChannelQuality channel) {
    QuantizedSk any = new QuantizedSk(bits, rounds, grid, blocks, channel.rho(), LEAST_STEP);
    int most = (int) (1000 * GREATEST_STEP);
    int rough = any.bestThousandths(STRIDE, most, STRIDE, channel);
    return any.withStep(
        any.bestThousandths(Math.max(1, rough - STRIDE), Math.min(most, rough + STRIDE), 1, channel)
            / 1000.0);
  }

  private int bestThousandths(int from, int to, int stride, ChannelQuality channel) {
    int best = from;
    double least = Double.POSITIVE_INFINITY;
    for (int tried = from; tried <= to; tried += stride) {
      double errors = withStep(tried / 1000.0).errorRate(channel, 1, 1);
      if (errors < least) {
        least = errors;
        best = tried;
      }
    }
    return best;
  }

  private QuantizedSk withStep(double other) {
    return new QuantizedSk(bits, rounds, grid, blocks, rho, other);
  }

  /** Δ, the step in the units of the values. */
  public double spacing() {
    return step / Math.sqrt(rho);
  }

  /** V, the variance of the forward noise and the rounding together, at a true SNR. */
  public double noise(double trueRho) {
    return 1 / trueRho + grid.distortion(blocks) * step * step / rho;
  }

  /** b, the share of a rounded value that is the receiver's estimate of what was sent. */
  public double weight() {
    return 1 / (1 + noise(rho));
  }

  /** a, which brings the error of that estimate back to power 1. */
  public double growth() {
    return Math.sqrt(1 + 1 / noise(rho));
  }

  /** c, which gives an answer the power of an echo. */
  public double answerGain() {
    return Math.sqrt((1 + 1 / rho) * weight());
  }

  /** That of the final estimate after so many rounds, if nothing slipped: a^2N − 1 by design. */
  public double snr(int roundsHeard, double trueRho) {
    return StrictMath.expm1(roundsHeard * StrictMath.log1p(1 / noise(rho)))
        * noise(rho)
        / noise(trueRho);
  }

  /** The chance that the last decision is wrong, though nothing slipped. */
  public double decisionError(ChannelQuality channel) {
    double points = Math.scalb(1.0, bits);
    return 2
        * (1 - 1 / points)
        * q(Math.sqrt(3 * snr(rounds, channel.rho()) / (points * points - 1)));
  }

  /** The chance that the transmitter begins to misread an answer at a given value. */
  private double slip(ChannelQuality channel) {
    double deviation = Math.sqrt(channel.sigma2() / channel.rho());
    return Math.min(
        1, grid.neighbours * q(grid.distance * answerGain() * spacing() / (2 * deviation)));
  }

  /** The chance that a slip in any round spoils a block. */
  public double slipError(ChannelQuality channel) {
    return -StrictMath.expm1(logNoSlip(channel, grid.slipBlocks));
  }

  private double logNoSlip(ChannelQuality channel, double places) {
    return rounds == 1 ? 0 : (rounds - 1) * places * StrictMath.log1p(-slip(channel));
  }

  /** The chance that any of so many blocks in a row is wrong. */
  public double errorRate(ChannelQuality channel, int run) {
    return errorRate(channel, run, run + grid.slipBlocks - 1);
  }

  private double errorRate(ChannelQuality channel, int decisions, double slipPlaces) {
    return -StrictMath.expm1(
        decisions * StrictMath.log1p(-decisionError(channel)) + logNoSlip(channel, slipPlaces));
  }

  /**
   * Says so if a grid that is coarse enough for that feedback costs more than it is likely to give.
   */
  public List<String> warnings(ChannelQuality channel) {
    double fairStep = Math.sqrt((Decibels.fromDb(FAIR_LOSS_DB) - 1) / grid.distortion(blocks));
    QuantizedSk coarsest = withStep(Math.min(GREATEST_STEP, fairStep));
    if (-StrictMath.expm1(coarsest.logNoSlip(channel, 1)) <= FAIR_SLIPS) {
      return List.of();
    }
    return List.of(
        "Feedback noise of σ² = "
            + Numbers.rounded(channel.sigma2())
            + " is too noisy for quantized-sk"
            + (grid == Grid.SCALAR ? " with the scalar quantiser" : "")
            + ": a grid that the transmitter can read costs over "
            + FAIR_LOSS_DB
            + " dB. Try chance-love; 'plan --scheme any' compares the two.");
  }

  /** Beyond this many deviations no double is left, and the library's series would not end. */
  private static double q(double deviations) {
    return deviations > 38 ? 0 : Erf.erfc(deviations / Math.sqrt(2)) / 2;
  }
}
