package example;

import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;

/**
 * Repetition that cancels part of its own noise.
 *
 * <p>Every round sends the symbol, and the receiver sends back a coarsely rounded copy of what it
 * heard. From that the transmitter decides whether the noise was up or down, and nudges the next
 * round the other way by a fixed amount. The receiver averages the rounds, so each nudge takes away
 * some of the noise before it.
 *
 * <p>A dither that both ends know makes the rounding error uniform, whatever was sent. So up and
 * down are equally likely, and neither the power nor the SNR depends on the constellation.
 */
final class Nudge implements InnerCode {
  private final int rounds;

  /** The distance between the quantiser's levels. */
  private final double step;

  /** Dither and rounding add power. This factor keeps the feedback below an echo's. */
  private final double feedbackGain;

  private final double nudge;

  /** The symbol's amplitude, from the power that the nudges leave. */
  private final double amplitude;

  Nudge(int rounds, double stepInDeviations, ChannelQuality design) {
    this.rounds = rounds;
    double noise = 1 / design.rho();
    step = stepInDeviations * Math.sqrt(noise);
    feedbackGain = 1 / Math.sqrt(1 + step * step / 6);
    // A nudge of the whole correlation would cancel the most noise, but take too much power.
    nudge = correlation(noise, design) / (1 + noise);
    amplitude = Math.sqrt(1 - nudge * nudge * (rounds - 1) / rounds);
  }

  /**
   * The mean of a round's noise times the sign that the transmitter finds for it. For Gaussian
   * noise, that is twice its variance times the density at 0 of all that the transmitter sees:
   * forward noise, feedback noise and rounding error.
   */
  private double correlation(double noise, ChannelQuality channel) {
    double feedbackNoise = channel.sigma2() / channel.rho() / (feedbackGain * feedbackGain);
    double edge = Math.min(step / 2 / Math.sqrt(noise + feedbackNoise), 6);
    int slices = 32;
    double withinHalfStep = 0;
    for (int slice = 0; slice < slices; slice++) {
      double z = (slice + 0.5) * edge / slices;
      withinHalfStep += Math.sqrt(2 / Math.PI) * StrictMath.exp(-z * z / 2) * edge / slices;
    }
    return 2 * noise * withinHalfStep / step;
  }

  @Override
  public OptionalDouble snr(ChannelQuality channel) {
    double noise = 1 / channel.rho();
    double cancelled = nudge * (2 * correlation(noise, channel) - nudge);
    double signal = rounds * amplitude;
    return OptionalDouble.of(signal * signal / (rounds * noise - (rounds - 1) * cancelled));
  }

  @Override
  public Encoder newEncoder(int size) {
    return new Sender(size);
  }

  @Override
  public Optional<Responder> newResponder(int size) {
    return Optional.of(new Quantiser());
  }

  @Override
  public Decoder newDecoder(int size, ChannelQuality channel) {
    return new Averager(size, channel);
  }

  private final class Sender implements Encoder {
    private final Random dither = new Random();
    private final float[] symbols;
    private final float[] sent;

    /** For the next round. They stay 0 if no feedback comes, which leaves plain repetition. */
    private final double[] nudges;

    Sender(int size) {
      symbols = new float[size];
      sent = new float[size];
      nudges = new double[size];
    }

    @Override
    public void start(float[] block) {
      System.arraycopy(block, 0, symbols, 0, block.length);
      Arrays.fill(nudges, 0);
    }

    @Override
    public void send(int round, float[] out) {
      for (int i = 0; i < out.length; i++) {
        sent[i] = (float) (amplitude * symbols[i] + nudges[i]);
        out[i] = sent[i];
      }
      Arrays.fill(nudges, 0);
    }

    @Override
    public void feedback(int round, float[] heard) {
      dither.setSeed(round);
      for (int i = 0; i < heard.length; i++) {
        double arrived = heard[i] / feedbackGain - step * (dither.nextFloat() - 0.5);
        nudges[i] = arrived > sent[i] ? -nudge : nudge;
      }
    }
  }

  private final class Quantiser implements Responder {
    private final Random dither = new Random();

    @Override
    public void start() {}

    @Override
    public void respond(int round, float[] heard, float[] out) {
      dither.setSeed(round);
      for (int i = 0; i < out.length; i++) {
        double level = Math.rint(heard[i] / step + (dither.nextFloat() - 0.5));
        out[i] = (float) (feedbackGain * step * level);
      }
    }
  }

  private final class Averager implements Decoder {
    private final ChannelQuality channel;
    private final double[] sums;
    private double sumVariance;
    private int heardRounds;

    private final float[] last;
    private int lastRound;
    private double lastNoise;
    private boolean lastNudged;

    Averager(int size, ChannelQuality channel) {
      this.channel = channel;
      sums = new double[size];
      last = new float[size];
    }

    @Override
    public void start() {
      Arrays.fill(sums, 0);
      sumVariance = 0;
      heardRounds = 0;
    }

    @Override
    public void receive(int round, float[] heard, double noiseVariance) {
      double change = 0;
      for (int i = 0; i < heard.length; i++) {
        change += (heard[i] - last[i]) * (heard[i] - last[i]);
        sums[i] += heard[i];
        last[i] = heard[i];
      }
      // Nobody tells the receiver whether its feedback arrived. But nudges push a round away from
      // the one before, which shows in the mean square of the change between the two.
      double correlation = heardRounds > 0 ? correlation(lastNoise, channel) : 0;
      double unnudged = noiseVariance + lastNoise + (lastNudged ? nudge * nudge : 0);
      double threshold = unnudged + nudge * (2 * correlation + nudge) / 2;
      lastNudged = heardRounds > 0 && round == lastRound + 1 && change / heard.length > threshold;
      sumVariance += noiseVariance - (lastNudged ? nudge * (2 * correlation - nudge) : 0);
      lastNoise = noiseVariance;
      lastRound = round;
      heardRounds++;
    }

    @Override
    public double estimate(float[] symbols) {
      if (heardRounds == 0) {
        Arrays.fill(symbols, 0);
        return Double.POSITIVE_INFINITY;
      }
      double signal = heardRounds * amplitude;
      for (int i = 0; i < symbols.length; i++) {
        symbols[i] = (float) (sums[i] / signal);
      }
      return sumVariance / (signal * signal);
    }
  }
}
