package backchannel.emulator.channel;

import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.Seeds;
import backchannel.emulator.channel.impairment.ImpairmentChain;
import backchannel.experiment.LinkDirection;
import backchannel.phy.RandomStreams;
import backchannel.phy.slot.SlotSink;

/**
 * What one direction of the channel does to the samples: loss, noise and impairments. It all
 * follows from the seed and the sample time, so it is the same however the slots travel. Delay is
 * the {@link DelayLine}'s.
 */
public final class ChannelModel implements SlotSink {
  private final long seed;
  private final double loss;
  private final long lossStream;
  private final GaussianNoise noise;
  private final float sigma;
  private final SlotSink out;

  private ChannelModel(
      ChannelSpec spec, LinkDirection direction, double noiseVariance, SlotSink out) {
    this.out = out;
    seed = spec.seed();
    loss = spec.keys(direction).loss();
    lossStream = RandomStreams.loss(direction);
    noise = new GaussianNoise(seed, RandomStreams.noise(direction));
    sigma = (float) Math.sqrt(noiseVariance / 2);
  }

  /** One direction: the impairments of the air, loss and noise, then those of the radio. */
  public static SlotSink of(
      ChannelSpec spec, LinkDirection direction, ChannelMeters meters, SlotSink out) {
    return paths(spec, direction, meters, afterPaths(spec, direction, out));
  }

  /** The first part of it, which remembers earlier slots and does not depend on the noise. */
  public static SlotSink paths(
      ChannelSpec spec, LinkDirection direction, ChannelMeters meters, SlotSink next) {
    return chain(spec, direction).paths(meters.gains(direction), next);
  }

  /** The rest of it. */
  public static SlotSink afterPaths(ChannelSpec spec, LinkDirection direction, SlotSink out) {
    ImpairmentChain chain = chain(spec, direction);
    // An outside medium brings its own noise.
    double noiseVariance = spec.keys(direction).outside() ? 0 : chain.noisePower();
    SlotSink noisy = new ChannelModel(spec, direction, noiseVariance, chain.afterNoise(out));
    return chain.beforeNoise(spec.followsTiming(), noisy);
  }

  private static ImpairmentChain chain(ChannelSpec spec, LinkDirection direction) {
    // The matched filter averages the noise of a symbol's samples.
    double noiseVariance = spec.budget().noisePower(direction) * spec.waveform().samplesPerSymbol();
    return new ImpairmentChain(
        spec.keys(direction).impairments(),
        spec.stream().sampleRate(),
        spec.format().slotSamples(),
        spec.waveform().samplesPerSymbol(),
        spec.pilots(),
        spec.budget().signalPower(direction),
        noiseVariance,
        spec.seed(),
        RandomStreams.impairments(direction));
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
