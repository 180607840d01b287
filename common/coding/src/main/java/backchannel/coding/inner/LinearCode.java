package backchannel.coding.inner;

import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import backchannel.coding.PowerAccount;
import backchannel.coding.theory.LinearScheme;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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

  /** The channel whose power it keeps to; null if it spends whatever the noise calls for. */
  private final @Nullable ChannelQuality limit;

  private LinearCode(LinearScheme scheme, OptionalDouble decay, @Nullable ChannelQuality limit) {
    this.limit = limit;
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
    return new LinearCode(scheme, OptionalDouble.empty(), null);
  }

  /** A code in which each entry of F is {@code decay} times the one above it. */
  static LinearCode geometric(LinearScheme scheme, double decay) {
    return new LinearCode(scheme, OptionalDouble.of(decay), null);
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
  public InnerCode powerLimited(ChannelQuality design) {
    return decay.isPresent() ? new LinearCode(scheme, decay, design) : this;
  }

  @Override
  public Encoder newEncoder(int size) {
    return newEncoder(size, new PowerAccount());
  }

  @Override
  public Encoder newEncoder(int size, PowerAccount account) {
    if (decay.isEmpty()) {
      return new MatrixEncoder(f, gains, size);
    }
    TapLimiter limiter = limit == null ? null : new TapLimiter(roundPowers(limit), account);
    return new GeometricEncoder(f, gains, decay.getAsDouble(), size, limiter);
  }

  @Override
  public List<Double> roundPowers(ChannelQuality channel) {
    double noise = (1 + channel.sigma2()) / channel.rho();
    return IntStream.range(0, gains.length)
        .mapToObj(k -> gains[k] * gains[k] + noise * Arrays.stream(f[k]).map(x -> x * x).sum())
        .toList();
  }

  @Override
  public Decoder newDecoder(int size, ChannelQuality channel) {
    return new LinearDecoder(scheme, f, gains, weights, channel, limit, size);
  }
}
