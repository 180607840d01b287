package backchannel.coding.inner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.theory.ChanceLove;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinearCodeTest {
  private static final int SIZE = 200_000;

  /** Four standard deviations of a variance estimated from SIZE normals: 0.055 dB. */
  private static final double TOLERANCE_PERCENT = 400 * Math.sqrt(2.0 / SIZE);

  private static final double LOST = Double.POSITIVE_INFINITY;
  private static final ChannelQuality CHANNEL = new ChannelQuality(2, 0.1);
  private static final List<List<Double>> F =
      List.of(List.of(0.0, 0.0, 0.0), List.of(-0.8, 0.0, 0.0), List.of(0.3, -0.9, 0.0));

  private record Outcome(double error, double claimedError, double power) {}

  private static InnerCode code(
      String name, Map<String, Object> settings, int rounds, ChannelQuality design) {
    return ServiceLoader.load(InnerCodeProvider.class).stream()
        .map(ServiceLoader.Provider::get)
        .filter(provider -> provider.name().equals(name))
        .findFirst()
        .orElseThrow()
        .create(Settings.of(settings), rounds, design);
  }

  private static double[] steady(int rounds, ChannelQuality channel) {
    double[] variances = new double[rounds];
    Arrays.fill(variances, 1 / channel.rho());
    return variances;
  }

  private static void addNoise(float[] values, double variance, SplittableRandom random) {
    double deviation = Math.sqrt(variance);
    for (int i = 0; i < SIZE; i++) {
      values[i] = (float) (values[i] + deviation * random.nextGaussian());
    }
  }

  private static Outcome simulate(
      InnerCode code, ChannelQuality channel, double[] variances, boolean withFeedback) {
    SplittableRandom random = new SplittableRandom(2);
    float[] symbols = new float[SIZE];
    for (int i = 0; i < SIZE; i++) {
      symbols[i] = (float) ((2 * random.nextInt(4) - 3) / Math.sqrt(5));
    }
    InnerCode.Encoder encoder = code.newEncoder(SIZE);
    InnerCode.Decoder decoder = code.newDecoder(SIZE, channel);
    float[] values = new float[SIZE];

    // An earlier block must leave nothing behind.
    Arrays.fill(values, Float.NaN);
    encoder.start(values);
    for (int round = 0; round < variances.length; round++) {
      encoder.send(round, values);
      decoder.receive(round, values, 1);
      if (round < variances.length - 1) {
        encoder.feedback(round, values);
      }
    }

    encoder.start(symbols);
    decoder.start();
    double energy = 0;
    for (int round = 0; round < variances.length; round++) {
      encoder.send(round, values);
      for (float value : values) {
        energy += value * value;
      }
      if (variances[round] != LOST) {
        addNoise(values, variances[round], random);
        decoder.receive(round, values, variances[round]);
        if (withFeedback && round < variances.length - 1) {
          addNoise(values, channel.sigma2() / channel.rho(), random);
          encoder.feedback(round, values);
        }
      }
    }
    double claimed = decoder.estimate(values);
    double error = 0;
    for (int i = 0; i < SIZE; i++) {
      error += Math.pow(values[i] - symbols[i], 2);
    }
    return new Outcome(error / SIZE, claimed, energy / SIZE / variances.length);
  }

  private static Outcome assertMatchesTheory(InnerCode code, int rounds, ChannelQuality channel) {
    Outcome outcome = simulate(code, channel, steady(rounds, channel), true);
    double snr = code.snr(channel).orElseThrow();
    assertThat(1 / outcome.error()).isCloseTo(snr, withinPercentage(TOLERANCE_PERCENT));
    assertThat(1 / outcome.claimedError()).isCloseTo(snr, withinPercentage(1e-9));
    return outcome;
  }

  @ParameterizedTest
  @CsvSource({
    "chance-love, 1, 2, 0.01",
    "chance-love, 2, 1, 0.01",
    "chance-love, 5, 0.3, 3",
    "chance-love, 64, 1, 0.1",
    "chance-love, 2, 999999, 0",
    "chance-love, 10, 14.8, 0",
    "repetition, 4, 1, 0.1",
    "schalkwijk-kailath, 10, 14.8, 0"
  })
  void measuresAsPredictedWithinItsPower(String name, int rounds, double rho, double sigma2) {
    ChannelQuality channel = new ChannelQuality(rho, sigma2);
    Outcome outcome = assertMatchesTheory(code(name, Map.of(), rounds, channel), rounds, channel);
    assertThat(outcome.power()).isCloseTo(1, within(0.01));
  }

  @Test
  void schalkwijkKailathOverspendsWithNoisyFeedback() {
    ChannelQuality channel = new ChannelQuality(1, 1);
    Outcome outcome =
        assertMatchesTheory(code("schalkwijk-kailath", Map.of(), 4, channel), 4, channel);
    assertThat(outcome.power()).isCloseTo((1 + 3 * 2) / 4.0, withinPercentage(TOLERANCE_PERCENT));
  }

  @Test
  void predictsForTheTrueChannel() {
    assertMatchesTheory(code("chance-love", Map.of(), 4, new ChannelQuality(8, 0)), 4, CHANNEL);
  }

  @Test
  void matrixGivesTheSymbolThePowerThatIsLeft() {
    List<Double> g = List.of(3.0, 1.0, -0.5);
    InnerCode best = code("matrix", Map.of("F", F, "g", g), 3, CHANNEL);
    InnerCode own =
        code("matrix", Map.of("F", F, "g", g, "q", List.of(-2.0, -1.0, 0.0)), 3, CHANNEL);
    assertThat(assertMatchesTheory(best, 3, CHANNEL).power()).isCloseTo(1, within(0.01));
    assertMatchesTheory(own, 3, CHANNEL);
    assertThat(best.snr(CHANNEL).orElseThrow()).isGreaterThan(own.snr(CHANNEL).orElseThrow());
  }

  @Test
  void withoutFeedbackOnlyTheSymbolsPowerCounts() {
    Outcome outcome =
        simulate(
            code("chance-love", Map.of("gamma", "0.4"), 3, CHANNEL),
            CHANNEL,
            steady(3, CHANNEL),
            false);
    assertThat(1 / outcome.error()).isCloseTo(0.6 * 3 * 2, withinPercentage(TOLERANCE_PERCENT));
  }

  @ParameterizedTest
  @CsvSource({
    "Infinity, 0.5, 0.5, 0.5",
    "0.5, Infinity, 0.5, 0.5",
    "0.5, 0.5, 0.5, Infinity",
    "Infinity, Infinity, 0.5, Infinity",
    "0.1, 2, 0.5, 0.05",
    "3, Infinity, 0.1, 0.5"
  })
  void lostAndFadedRoundsGetTheBestWeights(double a, double b, double c, double d) {
    double[] variances = {a, b, c, d};
    Outcome outcome = simulate(code("chance-love", Map.of(), 4, CHANNEL), CHANNEL, variances, true);
    assertThat(outcome.claimedError()).isCloseTo(leastError(variances), withinPercentage(1e-4));
    assertThat(outcome.error())
        .isCloseTo(outcome.claimedError(), withinPercentage(TOLERANCE_PERCENT));
  }

  /** The textbook formula, with a lost round as one of huge noise that is not fed back. */
  private static double leastError(double[] variances) {
    ChanceLove design = ChanceLove.optimal(4, CHANNEL);
    SimpleMatrix f = new SimpleMatrix(design.scheme().f());
    for (int round = 0; round < 4; round++) {
      if (variances[round] == LOST) {
        f.setColumn(round, 0, 0, 0, 0, 0);
      }
    }
    SimpleMatrix forward =
        SimpleMatrix.diag(Arrays.stream(variances).map(v -> Math.min(v, 1e11)).toArray());
    SimpleMatrix through = SimpleMatrix.identity(4).plus(f);
    SimpleMatrix covariance =
        through
            .mult(forward)
            .mult(through.transpose())
            .plus(CHANNEL.sigma2() / CHANNEL.rho(), f.mult(f.transpose()));
    SimpleMatrix g = new SimpleMatrix(design.scheme().g());
    return 1 / (4 * (1 - design.gamma()) * g.dot(covariance.solve(g)));
  }

  @Test
  void slightlyUnevenNoiseGivesTheVarianceThatFollows() {
    Outcome outcome =
        simulate(
            code("chance-love", Map.of(), 2, CHANNEL), CHANNEL, new double[] {0.7, 0.85}, true);
    assertThat(outcome.error())
        .isCloseTo(outcome.claimedError(), withinPercentage(TOLERANCE_PERCENT));
  }

  @ParameterizedTest
  @CsvSource({"chance-love, Infinity", "schalkwijk-kailath, 0.5"})
  void aSymbolThatWasNotHeardIsZeroWithInfiniteVariance(String name, double second) {
    Outcome outcome =
        simulate(code(name, Map.of(), 2, CHANNEL), CHANNEL, new double[] {LOST, second}, true);
    assertThat(outcome.claimedError()).isInfinite();
    assertThat(outcome.error()).isCloseTo(1, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({
    "chance-love, false",
    "chance-love, true",
    "schalkwijk-kailath, false",
    "schalkwijk-kailath, true"
  })
  void staysSaneBeyondWhatADoubleHolds(String name, boolean loseOne) {
    ChannelQuality channel = new ChannelQuality(1e6, 0);
    InnerCode code = code(name, Map.of(), 64, channel);
    double[] variances = steady(64, channel);
    variances[5] = loseOne ? LOST : variances[5];
    Outcome outcome = simulate(code, channel, variances, true);
    assertThat(code.snr(channel).orElseThrow()).isFinite();
    assertThat(outcome.claimedError()).isPositive().isLessThan(1e-12);
    assertThat(outcome.error()).isLessThan(1e-12);
    assertThat(outcome.power()).isCloseTo(1, within(0.03));
  }

  @Test
  void refusesWhatDescribesNoCode() {
    List<Double> g = List.of(1.0, 0.0, 0.0);
    assertRefused("chance-love", Map.of("gamma", "1"), 2, "below 1");
    assertRefused("matrix", Map.of("F", F), 3, "needs both F and g");
    assertRefused("matrix", Map.of("F", F, "g", g), 2, "it has 3 and rounds is 2");
    assertRefused(
        "matrix", Map.of("F", F, "g", List.of(1.0)), 3, "g needs a number for each round");
    assertRefused("matrix", Map.of("F", F, "g", List.of(0.0, 0.0, 0.0)), 3, "length of g");
    assertRefused(
        "matrix", Map.of("F", F, "g", g, "q", List.of(1e-200, 0.0, 0.0)), 3, "length of q");
    assertRefused(
        "matrix", Map.of("F", F, "g", g, "q", List.of(0.0, 1.0, 0.0)), 3, "q times g is 0");
    assertRefused(
        "matrix",
        Map.of("F", List.of(List.of(0.5)), "g", List.of(1.0)),
        1,
        "not causal: row 1, column 1");
    assertRefused(
        "matrix",
        Map.of("F", List.of(List.of(0.0, 0.0), List.of(2.0, 0.0)), "g", List.of(1.0, 1.0)),
        2,
        "no power for the symbol");
  }

  private static void assertRefused(
      String name, Map<String, Object> settings, int rounds, String reason) {
    assertThatThrownBy(() -> code(name, settings, rounds, CHANNEL))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }
}
