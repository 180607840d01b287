package example;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The modulo Schalkwijk-Kailath scheme of Ben-Yishai and Shayevitz (arXiv:1407.8022).
 *
 * <p>Round 0 sends the symbol. After each round the receiver magnifies its estimate, and sends it
 * back modulo an interval, which keeps the feedback's power at 1. The transmitter subtracts the
 * magnified symbol. That leaves the magnified error, which it sends in the next round. The SNR
 * grows by a factor each round in spite of feedback noise, which no linear scheme can keep up.
 */
final class ModuloSk implements InnerCode {
  /** A value that is uniform over this interval has power 1. */
  private static final double INTERVAL = Math.sqrt(12);

  private final int rounds;

  /** The standard deviation of what the transmitter finds: magnified error plus feedback noise. */
  private final double spread;

  /** The magnification in the feedback that comes before each round. */
  private final double[] zoom;

  /** How much of each round the receiver takes off its estimate. */
  private final double[] weight;

  ModuloSk(int rounds, double guard, ChannelQuality design) {
    this.rounds = rounds;
    spread = INTERVAL / 2 / guard;
    zoom = new double[rounds];
    weight = new double[rounds];
    double room = spread * spread - design.sigma2() / design.rho();
    if (room <= 0) {
      throw new BadInputException(
          "the feedback noise alone would wrap around; lower feedback.noise_variance or inner.guard.");
    }
    double variance = 1 / design.rho();
    for (int round = 1; round < rounds; round++) {
      zoom[round] = Math.sqrt(room / variance);
      weight[round] = zoom[round] * variance / spread / (1 + 1 / design.rho());
      variance = varianceAfter(round, variance, 1 / design.rho(), design.sigma2() / design.rho());
    }
  }

  /** The variance of the estimate's error, if nothing wraps around. */
  private double varianceAfter(int round, double before, double noise, double feedbackNoise) {
    if (round == 0) {
      return noise;
    }
    double kept = 1 - weight[round] * zoom[round] / spread;
    double added = noise + feedbackNoise / (spread * spread);
    return before * kept * kept + weight[round] * weight[round] * added;
  }

  /** An offset that both ends know, and that spreads the feedback evenly over the interval. */
  private static double dither(int index) {
    return index * INTERVAL * (Math.sqrt(5) - 1) / 2;
  }

  private static double wrap(double value) {
    return value - INTERVAL * Math.rint(value / INTERVAL);
  }

  @Override
  public OptionalDouble snr(ChannelQuality channel) {
    double variance = 0;
    for (int round = 0; round < rounds; round++) {
      variance =
          varianceAfter(round, variance, 1 / channel.rho(), channel.sigma2() / channel.rho());
    }
    return OptionalDouble.of(1 / variance);
  }

  @Override
  public Encoder newEncoder(int size) {
    return new Sender(size);
  }

  @Override
  public Optional<Responder> newResponder(int size) {
    return Optional.of(new Listener(size, 0));
  }

  @Override
  public Decoder newDecoder(int size, ChannelQuality channel) {
    return new Listener(size, channel.sigma2() / channel.rho());
  }

  private final class Sender implements Encoder {
    private final float[] symbols;
    private final float[] next;

    /** The round that {@code next} is for. Once feedback is missed, the rest are silent. */
    private int ready;

    Sender(int size) {
      symbols = new float[size];
      next = new float[size];
    }

    @Override
    public void start(float[] block) {
      System.arraycopy(block, 0, symbols, 0, block.length);
      System.arraycopy(block, 0, next, 0, block.length);
      ready = 0;
    }

    @Override
    public void send(int round, float[] out) {
      if (round == ready) {
        System.arraycopy(next, 0, out, 0, out.length);
      } else {
        Arrays.fill(out, 0);
      }
    }

    @Override
    public void feedback(int round, float[] heard) {
      if (round == ready) {
        ready++;
        for (int i = 0; i < heard.length; i++) {
          next[i] = (float) (wrap(heard[i] - zoom[ready] * symbols[i] - dither(i)) / spread);
        }
      }
    }
  }

  /** The responder and the decoder run on different threads, so each has its own estimates. */
  private final class Listener implements Responder, Decoder {
    private final double[] estimates;
    private final double feedbackNoise;
    private double variance;

    /** The rounds heard without a gap. After a lost one the transmitter is silent. */
    private int heardRounds;

    Listener(int size, double feedbackNoise) {
      this.estimates = new double[size];
      this.feedbackNoise = feedbackNoise;
    }

    @Override
    public void start() {
      Arrays.fill(estimates, 0);
      variance = Double.POSITIVE_INFINITY;
      heardRounds = 0;
    }

    @Override
    public void receive(int round, float[] heard, double noiseVariance) {
      if (round == heardRounds) {
        heardRounds++;
        variance = varianceAfter(round, variance, noiseVariance, feedbackNoise);
        for (int i = 0; i < heard.length; i++) {
          estimates[i] += round == 0 ? heard[i] : -weight[round] * heard[i];
        }
      }
    }

    @Override
    public void respond(int round, float[] heard, float[] out) {
      receive(round, heard, 0);
      double magnification = round + 1 < rounds ? zoom[round + 1] : 0;
      for (int i = 0; i < out.length; i++) {
        out[i] = (float) wrap(magnification * estimates[i] + dither(i));
      }
    }

    @Override
    public double estimate(float[] symbols) {
      for (int i = 0; i < symbols.length; i++) {
        symbols[i] = (float) estimates[i];
      }
      return variance;
    }
  }
}
