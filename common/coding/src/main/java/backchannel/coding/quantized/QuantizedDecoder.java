package backchannel.coding.quantized;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.theory.QuantizedSk;
import java.util.Arrays;

/** Rounds what it hears, adds that to its estimate of the block's point, and sends it back. */
final class QuantizedDecoder implements FeedbackCode.Responder {
  /** What the rounding of doubles leaves of an estimate's error, however good the channel. */
  private static final double LEAST_VARIANCE = 0x1p-106;

  private final QuantizedSk design;
  private final GrayPam pam;
  private final Quantizer quantizer;
  private final double softBitLimit;
  private final double[] points;
  private final double[] sums;

  /** What the additions to {@link #sums} have rounded away (Kahan). */
  private final double[] residues;

  /** a^−k, after k rounds. */
  private double shrinkage;

  private int roundsHeard;
  private double lastVariance;

  QuantizedDecoder(QuantizedSk design, ChannelQuality channel) {
    this.design = design;
    pam = new GrayPam(design.bits());
    quantizer = Quantizer.of(design.rounding().grid(), design.rounding().blocks());
    softBitLimit = GrayPam.softBitLimit(design.slipError(channel));
    points = new double[design.rounding().blocks()];
    sums = new double[design.rounding().blocks()];
    residues = new double[design.rounding().blocks()];
  }

  @Override
  public void start() {
    Arrays.fill(sums, 0);
    Arrays.fill(residues, 0);
    shrinkage = 1;
    roundsHeard = 0;
  }

  @Override
  public void receive(int round, float[] heard, double noiseVariance) {
    quantizer.round(round, heard, 1 / design.rounding().spacing(), points);
    double pointWeight = design.weight() * design.rounding().spacing();
    for (int block = 0; block < sums.length; block++) {
      double term = pointWeight * points[block] * shrinkage + residues[block];
      double sum = sums[block] + term;
      residues[block] = term - (sum - sums[block]);
      sums[block] = sum;
    }
    shrinkage /= design.growth();
    roundsHeard++;
    lastVariance = noiseVariance;
  }

  @Override
  public void answer(int round, float[] out) {
    double gain = design.answerGain() * design.rounding().spacing();
    for (int block = 0; block < points.length; block++) {
      out[block] = (float) (gain * points[block]);
    }
  }

  @Override
  public void decode(float[] softBits) {
    if (roundsHeard == 0) {
      Arrays.fill(softBits, 0);
      return;
    }
    // Each round takes back most of the noise before it, so the last round's is the one that
    // counts.
    double variance = LEAST_VARIANCE + 1 / design.snr(roundsHeard, 1 / lastVariance);
    double response = 1 - shrinkage * shrinkage;
    for (int block = 0; block < sums.length; block++) {
      pam.demap(sums[block] / response, variance, softBitLimit, softBits, block);
    }
  }
}
