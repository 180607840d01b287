package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import backchannel.coding.Settings;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NudgeTest {
  private static final int SIZE = 400_000;

  /** Four standard deviations of a mean of squared Gaussians: 0.9%. */
  private static final double TOLERANCE = 4 * Math.sqrt(2.0 / SIZE);

  private static final ChannelQuality CHANNEL = new ChannelQuality(2, 0.01);

  /** The four levels of 16-QAM, of mean power 1. */
  private static final int LEVELS = 4;

  /** Not a small seed: those make the dither. */
  private final Random random = new Random(100);

  @ParameterizedTest
  @CsvSource({"2, 0.3, 0, 1", "3, 1.2, 0.001, 1", "3, 4, 1, 4", "8, 1000, 0.01, 0.1"})
  void beatsRepetitionAsPredicted(int rounds, double rho, double sigma2, double step) {
    ChannelQuality channel = new ChannelQuality(rho, sigma2);
    InnerCode code = new Nudge(rounds, step, channel);
    Outcome outcome = send(code, rounds, channel, Set.of(), Set.of());
    assertEquals(1, outcome.power(), TOLERANCE);
    assertEquals(1, outcome.snr() / code.snr(channel).orElseThrow(), TOLERANCE);
    assertTrue(outcome.snr() > rounds * rho * (1 + TOLERANCE));
  }

  @Test
  void keepsItsPowerAndPredictionOnAnotherChannel() {
    InnerCode code = new NudgeProvider().create(Settings.of(Map.of()), 3, CHANNEL);
    for (ChannelQuality channel : List.of(new ChannelQuality(0.5, 1), new ChannelQuality(500, 0))) {
      Outcome outcome = send(code, 3, channel, Set.of(), Set.of());
      assertEquals(1, outcome.power(), TOLERANCE);
      assertEquals(1, outcome.snr() / code.snr(channel).orElseThrow(), TOLERANCE);
    }
  }

  @Test
  void goesOnWithoutFeedbackOrRounds() {
    InnerCode code = new Nudge(4, 1, CHANNEL);
    for (Set<Integer> rounds : List.of(Set.of(0), Set.of(1), Set.of(0, 2), Set.of(0, 1, 2))) {
      assertTrue(send(code, 4, CHANNEL, rounds, Set.of()).power() < 1);
      assertTrue(send(code, 4, CHANNEL, Set.of(), rounds).power() < 1);
    }
  }

  @Test
  void knowsNothingIfEveryRoundIsLost() {
    InnerCode.Decoder decoder = new Nudge(2, 1, CHANNEL).newDecoder(1, CHANNEL);
    decoder.start();
    assertEquals(Double.POSITIVE_INFINITY, decoder.estimate(new float[1]));
  }

  @Test
  void sendsBackFewLevels() {
    InnerCode.Responder responder = new Nudge(2, 2, CHANNEL).newResponder(SIZE).orElseThrow();
    float[] out = new float[SIZE];
    responder.start();
    responder.respond(0, addNoise(symbols(), 1 / CHANNEL.rho()), out);
    // Adding 0 makes one level of 0.0 and -0.0.
    assertTrue(IntStream.range(0, SIZE).mapToDouble(i -> out[i] + 0.0).distinct().count() <= 8);
  }

  private record Outcome(double power, double snr) {}

  /** Sends one block, and checks the feedback's power, the bias and the stated variance. */
  private Outcome send(
      InnerCode code, int rounds, ChannelQuality channel, Set<Integer> lost, Set<Integer> late) {
    InnerCode.Encoder encoder = code.newEncoder(SIZE);
    InnerCode.Responder responder = code.newResponder(SIZE).orElseThrow();
    InnerCode.Decoder decoder = code.newDecoder(SIZE, channel);
    float[] symbols = symbols();
    encoder.start(symbols);
    responder.start();
    decoder.start();

    double noise = 1 / channel.rho();
    double power = 0;
    double feedbackPower = 0;
    float[] out = new float[SIZE];
    for (int round = 0; round < rounds; round++) {
      encoder.send(round, out);
      power += power(out) / rounds;
      if (lost.contains(round)) {
        continue;
      }
      float[] heard = addNoise(out, noise);
      decoder.receive(round, heard, noise);
      responder.respond(round, heard, out);
      feedbackPower += power(out) / rounds;
      if (round < rounds - 1 && !late.contains(round)) {
        encoder.feedback(round, addNoise(out, channel.sigma2() * noise));
      }
    }
    assertTrue(feedbackPower < (1 + noise) * (1 + TOLERANCE));

    double variance = decoder.estimate(out);
    double[] bias = new double[LEVELS];
    for (int i = 0; i < SIZE; i++) {
      out[i] -= symbols[i];
      bias[i % LEVELS] += out[i] * LEVELS / SIZE;
    }
    for (double ofOneLevel : bias) {
      assertEquals(0, ofOneLevel, 4 * Math.sqrt(variance * LEVELS / SIZE));
    }
    assertEquals(1, power(out) / variance, TOLERANCE);
    return new Outcome(power, 1 / power(out));
  }

  private static float[] symbols() {
    float[] symbols = new float[SIZE];
    for (int i = 0; i < SIZE; i++) {
      symbols[i] = (float) ((2 * (i % LEVELS) - 3) / Math.sqrt(5));
    }
    return symbols;
  }

  private float[] addNoise(float[] values, double variance) {
    float[] noisy = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      noisy[i] = (float) (values[i] + Math.sqrt(variance) * random.nextGaussian());
    }
    return noisy;
  }

  private static double power(float[] values) {
    double sum = 0;
    for (float value : values) {
      sum += value * value;
    }
    return sum / values.length;
  }
}
