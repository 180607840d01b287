package backchannel.emulator.channel;

import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.Normals;
import backchannel.coding.signal.Seeds;
import backchannel.emulator.channel.impairment.Impairment;
import backchannel.emulator.channel.impairment.ImpairmentChain;
import backchannel.emulator.channel.impairment.Interpolator;
import backchannel.emulator.channel.impairment.SlotStages;
import backchannel.experiment.LinkDirection;
import backchannel.phy.RandomStreams;
import backchannel.phy.slot.SlotSink;

/**
 * What one direction of the channel does to the samples: loss, noise and impairments. It all
 * follows from the seed and the sample time, so it is the same however the slots travel. Delay is
 * the {@link DelayLine}'s. {@link StreamChannel} has the same stages for a stream without slots.
 */
public final class ChannelModel implements SlotSink {
  private final long seed;
  private final double loss;
  private final long lossStream;
  private final boolean addsNoise;
  private final Impairment noise;
  private final Impairment radio;
  private final SlotSink out;

  private ChannelModel(ChannelSpec spec, ImpairmentChain chain, Normals normals, SlotSink out) {
    this.out = out;
    seed = spec.seed();
    loss = spec.keys(chain.direction()).loss();
    lossStream = RandomStreams.loss(chain.direction());
    // An outside medium brings its own noise.
    addsNoise = !spec.keys(chain.direction()).outside();
    noise = chain.noise(normals);
    radio = chain.radio();
  }

  /** One direction: the impairments of the air, loss and noise, then those of the radio. */
  public static SlotSink of(
      ChannelSpec spec, LinkDirection direction, ChannelMeters meters, SlotSink out) {
    Normals noise = new GaussianNoise(spec.seed(), RandomStreams.noise(direction));
    return paths(spec, direction, meters, afterPaths(spec, direction, noise, out));
  }

  /** The first part of it, which remembers earlier slots and does not depend on the noise. */
  public static SlotSink paths(
      ChannelSpec spec, LinkDirection direction, ChannelMeters meters, SlotSink next) {
    return stages(spec, direction).paths(spec.pilots(), meters.gains(direction), next);
  }

  /** The rest of it, given the direction's stream of noise. */
  public static SlotSink afterPaths(
      ChannelSpec spec, LinkDirection direction, Normals noise, SlotSink out) {
    SlotStages stages = stages(spec, direction);
    return stages.beforeNoise(
        spec.followsTiming(), new ChannelModel(spec, stages.chain(), noise, out));
  }

  private static SlotStages stages(ChannelSpec spec, LinkDirection direction) {
    int samplesPerSymbol = spec.waveform().samplesPerSymbol();
    return new SlotStages(
        new ImpairmentChain(
            direction,
            spec.keys(direction).impairments(),
            spec.stream().sampleRate(),
            samplesPerSymbol,
            Interpolator.SINC,
            spec.budget().signalPower(direction),
            // The matched filter averages the noise of a symbol's samples.
            spec.budget().noisePower(direction) * samplesPerSymbol,
            spec.seed()),
        spec.format().slotSamples());
  }

  @Override
  public void slot(long index, float[] samples) {
    if (loss > 0 && Seeds.uniform(seed, lossStream, index) < loss) {
      out.lost(index);
      return;
    }
    long time = index * (samples.length / 2);
    if (addsNoise) {
      noise.apply(time, samples);
    }
    radio.apply(time, samples);
    out.slot(index, samples);
  }

  @Override
  public void lost(long index) {
    out.lost(index);
  }
}
