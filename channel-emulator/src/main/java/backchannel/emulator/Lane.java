package backchannel.emulator;

import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.Seeds;
import backchannel.emulator.impairment.Chain;
import backchannel.link.Link;
import backchannel.link.RandomStreams;
import backchannel.link.SlotSink;
import backchannel.link.experiment.Direction;
import backchannel.link.experiment.Experiment;
import backchannel.link.waveform.Waveforms;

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
    return build(link, true, out);
  }

  public static SlotSink feedback(Link link, SlotSink out) {
    return build(link, false, out);
  }

  private static SlotSink build(Link link, boolean forward, SlotSink out) {
    Experiment experiment = link.experiment();
    Direction direction =
        forward ? experiment.forward().direction() : experiment.feedback().direction();
    // The matched filter averages the noise of a symbol's samples.
    double noise =
        (forward ? link.forwardNoise() : link.feedbackNoise())
            * experiment.waveform().samplesPerSymbol();
    Chain chain =
        new Chain(
            direction.impairments(),
            experiment.stream().sampleRate(),
            link.waveform().slotSamples(),
            forward ? 1 : 1 + link.forwardNoise(),
            noise,
            experiment.seed(),
            forward ? RandomStreams.FORWARD_IMPAIRMENTS : RandomStreams.FEEDBACK_IMPAIRMENTS);
    return chain.path(
        Waveforms.followsTiming(experiment),
        new Lane(
            link,
            direction,
            direction.zmq() == null ? noise : 0,
            forward ? RandomStreams.FORWARD_NOISE : RandomStreams.FEEDBACK_NOISE,
            forward ? RandomStreams.FORWARD_LOSS : RandomStreams.FEEDBACK_LOSS,
            chain.radio(out)));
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
