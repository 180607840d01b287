package backchannel.coding.inner;

import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import backchannel.coding.theory.LinearScheme;
import java.util.OptionalDouble;

/** A linear scheme on the link, where symbols and the values sent have power 1. */
final class LinearCode implements InnerCode {
  /** Smaller factors change nothing that a float can show, and lead to slow subnormal products. */
  private static final double NEGLIGIBLE = 1e-20;

  private final LinearScheme scheme;
  private final double[][] f;

  /** What multiplies the symbol in each round. Each is a float, as the encoder applies it. */
  private final double[] gains;

  /** q, scaled to be unbiased with those gains. */
  private final double[] weights;

  private final OptionalDouble decay;

  private LinearCode(LinearScheme scheme, OptionalDouble decay) {
    this.scheme = scheme;
    this.decay = decay;
    f = scheme.f();
    gains = scheme.g();
    weights = scheme.q();
    double response = 0;
    for (int round = 0; round < gains.length; round++) {
      gains[round] = factor(gains[round] * Math.sqrt(scheme.symbolPower()));
      response += gains[round] * weights[round];
    }
    for (int round = 0; round < weights.length; round++) {
      weights[round] /= response;
    }
  }

  /** A code with any F. */
  static LinearCode general(LinearScheme scheme) {
    return new LinearCode(scheme, OptionalDouble.empty());
  }

  /** A code in which each entry of F is {@code decay} times the one above it. */
  static LinearCode geometric(LinearScheme scheme, double decay) {
    return new LinearCode(scheme, OptionalDouble.of(decay));
  }

  /** A coefficient as the loops over samples use it. */
  static float factor(double value) {
    return Math.abs(value) < NEGLIGIBLE ? 0 : (float) value;
  }

  @Override
  public OptionalDouble snr(ChannelQuality channel) {
    return OptionalDouble.of(Math.min(scheme.snr(channel), Double.MAX_VALUE));
  }

  @Override
  public Encoder newEncoder(int size) {
    return decay.isPresent()
        ? new GeometricEncoder(f, gains, decay.getAsDouble(), size)
        : new MatrixEncoder(f, gains, size);
  }

  @Override
  public Decoder newDecoder(int size, ChannelQuality channel) {
    return new LinearDecoder(scheme, f, gains, weights, channel, size);
  }
}
