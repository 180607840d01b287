package backchannel.coding.ldpc;

import java.util.Arrays;
import java.util.function.DoubleFunction;

/**
 * How min-sum shrinks and clips its messages, in steps of 1/32.
 *
 * <p>Plain min-sum sends each bit the least size among the other bits of its check. Sum-product
 * would send less: much less when the two least sizes are close, and hardly less when they are far
 * apart. So the offset follows the distance between them, along a line that stands for ln(1 +
 * exp(-distance)).
 *
 * @param limit the size at which soft bits and messages are clipped
 * @param closeOffset the offset when the two least sizes are equal; it falls with a slope of 1/4
 * @param farOffset the offset falls no lower than this, which stands for the check's other bits
 * @param secondOffset the offset for the least bit itself, which gets the second size
 */
record Correction(short limit, short closeOffset, short farOffset, short secondOffset)
    implements CheckRule {
  /** With more ones in a column, messages would be clipped below 8 to make their sum fit. */
  static final int MAX_COLUMN_WEIGHT = 127;

  /** The offsets were fitted by simulation, on codes with row weights from 5 to this. */
  private static final int MAX_FITTED_ROW_WEIGHT = 32;

  /** The eighths of the second offset that a frame of very mixed strengths keeps. */
  private static final int LEAST_EIGHTHS = 2;

  /** The mean size of soft bits, over the rate, up to which a frame keeps the whole offset. */
  private static final double EVEN_MEAN_PER_RATE = 16;

  /** Heavier columns add up more of the messages' errors. Base graph 1 has this near rate 0.6. */
  private static final double MAX_SUITED_COLUMN_WEIGHT = 6.5;

  /** At lower rates most messages are smaller than the offsets. */
  private static final double LEAST_SUITED_RATE = 0.4;

  /** Whether the code is like those on which the offsets stay within 0.2 dB of sum-product. */
  static boolean suits(CodeGraph graph) {
    ParityMatrix checks = graph.checks();
    // The mean is over the ones, so that a few heavy columns count for all the checks they meet.
    double squares = Arrays.stream(checks.columnWeights()).mapToDouble(w -> (double) w * w).sum();
    return squares <= MAX_SUITED_COLUMN_WEIGHT * checks.ones() && graph.rate() >= LEAST_SUITED_RATE;
  }

  /**
   * The correction for a frame of this code, by the mean size of its soft bits.
   *
   * <p>The heavier the rows, the more bits the two least sizes leave out of account. But a dense
   * constellation gives mostly strong bits, which shows in the mean, and those take nothing from a
   * message: with the whole second offset, 4096-QAM at rate 1/2 would lose 0.6 dB.
   */
  static DoubleFunction<Correction> forCode(CodeGraph graph) {
    ParityMatrix checks = graph.checks();
    int rowWeight = Math.min(MAX_FITTED_ROW_WEIGHT, checks.ones() / checks.rows());
    short limit = CheckRule.limitFor(checks);
    Correction[] byEighths = new Correction[9];
    Arrays.setAll(
        byEighths,
        eighths ->
            new Correction(
                limit,
                (short) (28 + rowWeight / 4),
                (short) (8 + rowWeight / 4),
                (short) ((10 + rowWeight / 2) * eighths / 8)));
    double evenMean = EVEN_MEAN_PER_RATE * graph.rate();
    return mean -> byEighths[(int) Math.max(LEAST_EIGHTHS, Math.min(8, 8 * evenMean / mean + 0.5))];
  }
}
