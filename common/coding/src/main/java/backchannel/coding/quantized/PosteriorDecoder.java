package backchannel.coding.quantized;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.theory.Rounding;
import java.util.Arrays;

/** Rounds what it hears, sends that back, and narrows its belief of each message by it. */
final class PosteriorDecoder implements FeedbackCode.Responder {
  private final Posterior design;
  private final GrayPam pam;
  private final Quantizer quantizer;
  private final double softBitLimit;
  private final Belief[] beliefs;
  private final double[] spacings;
  private final double[] points;

  /** The noise of the design over the true one, and at most 1. */
  private double trust;

  PosteriorDecoder(Posterior design, ChannelQuality channel) {
    this.design = design;
    int blocks = design.rounding().blocks();
    pam = new GrayPam(design.bits());
    quantizer = Quantizer.of(design.rounding().grid(), blocks);
    softBitLimit = GrayPam.softBitLimit(design.slipError(channel));
    beliefs = Belief.many(design.bits(), blocks);
    spacings = new double[blocks];
    points = new double[blocks];
  }

  @Override
  public void start() {
    for (Belief belief : beliefs) {
      belief.reset();
    }
    trust = 0;
  }

  /** The beliefs take the design's noise whatever the true one is, as the transmitter's must. */
  @Override
  public void receive(int round, float[] heard, double noiseVariance) {
    Rounding rounding = design.rounding();
    int left = design.rounds() - 1 - round;
    design.rule().spacings(left, beliefs, spacings);
    if (left > 0) {
      quantizer.round(round, heard, 1 / rounding.spacing(), points);
      for (int block = 0; block < beliefs.length; block++) {
        beliefs[block].learn(spacings[block], points[block] * rounding.step(), design.noise());
      }
    } else {
      double scale = Math.sqrt(rounding.rho());
      for (int block = 0; block < beliefs.length; block++) {
        beliefs[block].learn(spacings[block], heard[block] * scale, 1);
      }
    }
    trust = Math.min(1, rounding.noise(rounding.rho()) / rounding.noise(1 / noiseVariance));
  }

  @Override
  public void answer(int round, float[] out) {
    Rounding rounding = design.rounding();
    double gain = design.answerGain() * rounding.spacing();
    for (int block = 0; block < points.length; block++) {
      out[block] = (float) (gain * points[block]);
    }
  }

  @Override
  public void decode(float[] softBits) {
    if (!(trust > 0)) {
      Arrays.fill(softBits, 0);
      return;
    }
    for (int block = 0; block < beliefs.length; block++) {
      Belief belief = beliefs[block];
      double scale = trust * belief.precision() / 2;
      pam.demap(belief.nearest(), belief.centre(), scale, softBitLimit, softBits, block);
    }
  }
}
