package backchannel.coding.quantized;

import backchannel.coding.FeedbackCode;
import backchannel.coding.theory.QuantizedSk;

/** Sends the block's point, and then the error of the receiver's estimate, magnified to power 1. */
final class QuantizedEncoder implements FeedbackCode.Encoder {
  /**
   * On the channel that it is designed for, an error is this many deviations once in 10¹⁵ values.
   * Beyond it, the receiver has stopped following the block, and each round would magnify it.
   */
  private static final double DIVERGED = 8;

  private final GrayPam pam;
  private final Quantizer quantizer;
  private final double answerScale;
  private final double pointWeight;
  private final double growth;

  /** NaN for a block that has diverged, which stays silent until the next start. */
  private final double[] errors;

  private final double[] points;

  QuantizedEncoder(QuantizedSk design) {
    pam = new GrayPam(design.bits());
    quantizer = Quantizer.of(design.rounding().grid(), design.rounding().blocks());
    answerScale = 1 / (design.answerGain() * design.rounding().spacing());
    pointWeight = design.weight() * design.rounding().spacing();
    growth = design.growth();
    errors = new double[design.rounding().blocks()];
    points = new double[design.rounding().blocks()];
  }

  @Override
  public void start(byte[] bits) {
    for (int block = 0; block < errors.length; block++) {
      errors[block] = pam.map(bits, block);
    }
  }

  /** With no feedback it sends the same again, which is right if the round itself was lost. */
  @Override
  public void send(int round, float[] out) {
    for (int block = 0; block < errors.length; block++) {
      out[block] = Double.isNaN(errors[block]) ? 0 : (float) errors[block];
    }
  }

  @Override
  public void feedback(int round, float[] heard) {
    quantizer.round(round, heard, answerScale, points);
    for (int block = 0; block < errors.length; block++) {
      double error = growth * (errors[block] - pointWeight * points[block]);
      errors[block] = Math.abs(error) < DIVERGED ? error : Double.NaN;
    }
  }
}
