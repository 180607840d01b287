package backchannel.coding.inner;

import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import backchannel.coding.signal.SampleKernels;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Elias's linear scheme, for a channel that fades. Each round is what the echo does not explain of
 * the round before, scaled to power 1. The transmitter finds that from the block itself, so it
 * needs no SNR, and neither end can overspend. See docs/theory.md.
 */
final class EliasCode implements InnerCode {
  private final ChannelQuality design;

  /** By round, the share of the echo's projection that is taken off. Noisy feedback lowers it. */
  private final double[] trusts;

  EliasCode(int rounds, ChannelQuality design) {
    this.design = design;
    trusts = new double[rounds - 1];
    double echoNoise = echoNoise(design);
    double variance = 1 / design.rho();
    for (int round = rounds - 2; round >= 0; round--) {
      trusts[round] = 1 / (1 + echoNoise / (variance * (1 + echoNoise)));
      variance = varianceBefore(round, design, variance);
    }
  }

  /** The feedback noise over the echo's power. */
  private static double echoNoise(ChannelQuality channel) {
    return channel.sigma2() / channel.rho() / echoPower(channel);
  }

  private static double echoPower(ChannelQuality channel) {
    return 1 + 1 / channel.rho();
  }

  /** That of the estimate of what a round sent, given that of the next round's. */
  private double varianceBefore(int round, ChannelQuality channel, double variance) {
    EliasStep step = new EliasStep();
    step.expect(1 / channel.rho(), trusts[round], echoNoise(channel));
    return Math.max(1 / (channel.rho() + 1 / step.variance(variance)), Double.MIN_NORMAL);
  }

  @Override
  public OptionalDouble snr(ChannelQuality channel) {
    double variance = 1 / channel.rho();
    for (int round = trusts.length - 1; round >= 0; round--) {
      variance = varianceBefore(round, channel, variance);
    }
    return OptionalDouble.of(1 / variance);
  }

  @Override
  public Encoder newEncoder(int size) {
    return new Encoder() {
      private final float[] unexplained = new float[size];

      @Override
      public void start(float[] symbols) {
        System.arraycopy(symbols, 0, unexplained, 0, size);
      }

      @Override
      public void send(int round, float[] out) {
        System.arraycopy(unexplained, 0, out, 0, size);
      }

      @Override
      public void feedback(int round, float[] heard) {
        double energy = dot(heard, heard);
        if (energy > 0) {
          float share = (float) (trusts[round] * dot(unexplained, heard) / energy);
          LinearDecoder.addScaled(-share, heard, unexplained);
          scaleTo(1, unexplained, unexplained);
        }
      }
    };
  }

  @Override
  public Optional<Responder> newResponder(int size) {
    return newResponder(size, design);
  }

  @Override
  public Optional<Responder> newResponder(int size, ChannelQuality channel) {
    return Optional.of(
        new Responder() {
          @Override
          public void start() {}

          @Override
          public void respond(int round, float[] heard, float[] out) {
            scaleTo(echoPower(channel), heard, out);
          }
        });
  }

  @Override
  public Decoder newDecoder(int size, ChannelQuality channel) {
    return new EliasDecoder(trusts, echoNoise(channel), size);
  }

  private static void scaleTo(double power, float[] values, float[] out) {
    double energy = SampleKernels.INSTANCE.energy(values);
    float factor = energy > 0 ? (float) Math.sqrt(power * values.length / energy) : 0;
    for (int i = 0; i < values.length; i++) {
      out[i] = factor * values[i];
    }
  }

  static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }
}
