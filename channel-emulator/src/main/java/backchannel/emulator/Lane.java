package backchannel.emulator;

import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.Seeds;
import backchannel.link.Link;
import backchannel.link.RandomStreams;
import backchannel.link.SlotSink;
import backchannel.link.experiment.Direction;

/**
 * What one direction of the channel does to the samples. It all follows from the seed and the
 * sample time, so it is the same however the slots travel. Delay is the {@link DelayLine}'s.
 */
public final class Lane implements SlotSink {
  private final long seed;
  private final double loss;
  private final long lossStream;
  private final GaussianNoise noise;
  private final float sigma;
  private final SlotSink out;

  private Lane(
      Link link,
      Direction direction,
      double noiseVariance,
      long noiseStream,
      long lossStream,
      SlotSink out) {
    this.lossStream = lossStream;
    this.out = out;
    seed = link.experiment().seed();
    loss = direction.loss();
    noise = new GaussianNoise(seed, noiseStream);
    sigma = (float) Math.sqrt(noiseVariance / 2);
  }

  public static SlotSink forward(Link link, SlotSink out) {
    return new Lane(
        link,
        link.experiment().forward().direction(),
        link.forwardNoise(),
        RandomStreams.FORWARD_NOISE,
        RandomStreams.FORWARD_LOSS,
        out);
  }

  public static SlotSink feedback(Link link, SlotSink out) {
    return new Lane(
        link,
        link.experiment().feedback().direction(),
        link.feedbackNoise(),
        RandomStreams.FEEDBACK_NOISE,
        RandomStreams.FEEDBACK_LOSS,
        out);
  }

  @Override
  public void slot(long index, float[] samples) {
    if (loss > 0 && Seeds.uniform(seed, lossStream, index) < loss) {
      out.lost(index);
      return;
    }
    if (sigma > 0) {
      noise.add(index * samples.length, samples, samples.length, sigma);
    }
    out.slot(index, samples);
  }

  @Override
  public void lost(long index) {
    out.lost(index);
  }
}
