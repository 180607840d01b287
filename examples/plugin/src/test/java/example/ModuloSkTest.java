package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import backchannel.coding.Settings;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ModuloSkTest {
  private static final int SIZE = 20_000;

  /** Four standard deviations of a mean of squared Gaussians. */
  private static final double TOLERANCE = 4 * Math.sqrt(2.0 / SIZE);

  private final Random random = new Random(1);

  @Test
  void beatsEveryLinearSchemeWithinThePowerLimit() {
    int rounds = 8;
    ChannelQuality channel = new ChannelQuality(4, 0.01);
    InnerCode code = new ModuloSkProvider().create(Settings.of(Map.of()), rounds, channel);
    InnerCode.Encoder encoder = code.newEncoder(SIZE);
    InnerCode.Responder responder = code.newResponder(SIZE).orElseThrow();
    InnerCode.Decoder decoder = code.newDecoder(SIZE, channel);
    float[] symbols = addNoise(new float[SIZE], 1);
    encoder.start(symbols);
    responder.start();
    decoder.start();

    float[] out = new float[SIZE];
    for (int round = 0; round < rounds; round++) {
      encoder.send(round, out);
      assertEquals(1, power(out), TOLERANCE);
      float[] heard = addNoise(out, 1 / channel.rho());
      decoder.receive(round, heard, 1 / channel.rho());
      responder.respond(round, heard, out);
      assertEquals(1, power(out), TOLERANCE);
      if (round < rounds - 1) {
        encoder.feedback(round, addNoise(out, channel.sigma2() / channel.rho()));
      }
    }

    double variance = decoder.estimate(out);
    for (int i = 0; i < SIZE; i++) {
      out[i] -= symbols[i];
    }
    assertEquals(1, power(out) / variance, TOLERANCE);
    assertEquals(1, power(out) * code.snr(channel).orElseThrow(), TOLERANCE);
    double linearBound = (1 + channel.sigma2()) * rounds * channel.rho() / channel.sigma2();
    assertTrue(1 / power(out) > linearBound);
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
