package backchannel.coding.inner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import backchannel.coding.signal.SampleKernels;
import backchannel.coding.theory.ChanceLove;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On 100,000 values a variance has a deviation of 0.45%, so 2.5% is over five. */
class EliasCodeTest {
  private static final int SIZE = 100_000;
  private static final double DESIGN_RHO = 4;

  private final SplittableRandom random = new SplittableRandom(1);

  private record Outcome(double variance, double stated) {}

  private float[] noisy(float[] values, double variance) {
    float[] out = new float[SIZE];
    for (int i = 0; i < SIZE; i++) {
      out[i] = (float) (values[i] + Math.sqrt(variance) * random.nextGaussian());
    }
    return out;
  }

  /** A rho of 0 loses a round, and an infinite {@code trueSigma2} every echo. */
  private Outcome run(double sigma2, double trueSigma2, double... rhos) {
    ChannelQuality design = new ChannelQuality(DESIGN_RHO, sigma2);
    EliasCode code = new EliasCode(rhos.length, design);
    InnerCode.Encoder encoder = code.newEncoder(SIZE);
    InnerCode.Responder responder = code.newResponder(SIZE).orElseThrow();
    InnerCode.Decoder decoder = code.newDecoder(SIZE, design);
    float[] symbols = new float[SIZE];
    for (int i = 0; i < SIZE; i++) {
      symbols[i] = random.nextBoolean() ? 1 : -1;
    }
    encoder.start(symbols);
    float[] values = new float[SIZE];
    for (int round = 0; round < rhos.length; round++) {
      encoder.send(round, values);
      assertThat(EliasCode.dot(values, values) / SIZE).isCloseTo(1, withinPercentage(0.01));
      if (rhos[round] == 0) {
        continue;
      }
      float[] heard = noisy(values, 1 / rhos[round]);
      decoder.receive(round, heard, 1 / rhos[round]);
      responder.respond(round, heard, values);
      assertThat(EliasCode.dot(values, values) / SIZE)
          .isCloseTo(1 + 1 / DESIGN_RHO, withinPercentage(0.01));
      if (round < rhos.length - 1 && Double.isFinite(trueSigma2)) {
        encoder.feedback(round, noisy(values, trueSigma2 / DESIGN_RHO));
      }
    }
    double stated = decoder.estimate(values);
    assertThat(EliasCode.dot(values, symbols) / SIZE).isCloseTo(1, withinPercentage(1.5));
    return new Outcome(SampleKernels.INSTANCE.distance(symbols, values) / SIZE, stated);
  }

  @ParameterizedTest
  @CsvSource({"4 4", "0.3 20", "20 0.3", "1 0 7", "0 2 3", "2 3 0", "0.5 6 1 2"})
  void withCleanFeedbackTheRoundsCapacitiesAdd(String snrs) {
    double[] rhos = Arrays.stream(snrs.split(" ")).mapToDouble(Double::parseDouble).toArray();
    double snr = Arrays.stream(rhos).reduce(1, (product, rho) -> product * (1 + rho)) - 1;
    Outcome outcome = run(0, 0, rhos);
    assertThat(1 / outcome.variance).isCloseTo(snr, withinPercentage(2.5));
    assertThat(1 / outcome.stated).isCloseTo(snr, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({"0.01, 2", "0.01, 4", "0.3, 3", "10, 2"})
  void onASteadyChannelItKeepsItsWordAndLiesBetweenRepetitionAndChanceLove(
      double sigma2, int rounds) {
    double[] rhos = new double[rounds];
    Arrays.fill(rhos, DESIGN_RHO);
    ChannelQuality channel = new ChannelQuality(DESIGN_RHO, sigma2);
    double predicted = new EliasCode(rounds, channel).snr(channel).orElseThrow();
    assertThat(1 / run(sigma2, sigma2, rhos).variance).isCloseTo(predicted, withinPercentage(2.5));
    assertThat(predicted).isBetween(rounds * DESIGN_RHO, ChanceLove.optimal(rounds, channel).snr());
  }

  @Test
  void withNoEchoItIsRepetition() {
    assertThat(1 / run(0.01, Double.POSITIVE_INFINITY, 2, 5, 1).variance)
        .isCloseTo(8, withinPercentage(2.5));
  }

  @ParameterizedTest
  @CsvSource({"0.3", "3", "30"})
  void theDecoderSeesThatAnEchoFaded(double trueSigma2) {
    Outcome outcome = run(0.01, trueSigma2, 4, 4);
    assertThat(outcome.variance).isCloseTo(outcome.stated, withinPercentage(4));
  }
}
