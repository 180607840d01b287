package backchannel.coding.quantized;

import backchannel.coding.FeedbackCode;
import backchannel.coding.theory.Rounding;

/** Sends how far the message is from the receiver's mean, magnified by the receiver's doubt. */
final class PosteriorEncoder implements FeedbackCode.Encoder {
  private final Posterior design;
  private final GrayPam pam;
  private final Quantizer quantizer;
  private final long[] messages;
  private final Belief[] beliefs;

  /** Those of the round that was sent last, and 0 for a block that is silent. */
  private final double[] spacings;

  private final double[] points;

  PosteriorEncoder(Posterior design) {
    this.design = design;
    int blocks = design.rounding().blocks();
    pam = new GrayPam(design.bits());
    quantizer = Quantizer.of(design.rounding().grid(), blocks);
    messages = new long[blocks];
    beliefs = Belief.many(design.bits(), blocks);
    spacings = new double[blocks];
    points = new double[blocks];
  }

  @Override
  public void start(byte[] bits) {
    for (int block = 0; block < messages.length; block++) {
      messages[block] = pam.point(bits, block);
      beliefs[block].reset();
    }
  }

  /** With no feedback its beliefs stay, which is right if the round itself was lost. */
  @Override
  public void send(int round, float[] out) {
    design.rule().spacings(design.rounds() - 1 - round, beliefs, spacings);
    double scale = 1 / Math.sqrt(design.rounding().rho());
    for (int block = 0; block < messages.length; block++) {
      // The receiver has stopped following this block, and each round would magnify its error.
      if (beliefs[block].rulesOut(messages[block])) {
        spacings[block] = 0;
      }
      out[block] = (float) (scale * spacings[block] * beliefs[block].error(messages[block]));
    }
  }

  @Override
  public void feedback(int round, float[] heard) {
    Rounding rounding = design.rounding();
    quantizer.round(round, heard, 1 / (design.answerGain() * rounding.spacing()), points);
    for (int block = 0; block < messages.length; block++) {
      beliefs[block].learn(spacings[block], points[block] * rounding.step(), design.noise());
    }
  }
}
