package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.ChannelQuality;
import backchannel.coding.theory.ChanceLove;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole link through echoes, the same in both directions. */
class EqualizerTest {
  private static final double ESN0_DB = 1;
  private static final double SIGMA2 = 0.01;

  /** Each path's delay in microseconds, amplitude and phase in degrees. */
  private static final Map<String, double[][]> CHANNELS =
      Map.of(
          "flat", new double[][] {{0, 1, 0}},
          "mild", new double[][] {{0, 0.954, 0}, {2, 0.25, 90}, {3, 0.166, 180}},
          "early", new double[][] {{0, 0.45, 30}, {2, 0.85, 0}, {6, 0.27, -100}},
          "between", new double[][] {{0, 0.9, 0}, {1.3, 0.3, 60}, {4.5, 0.3, 200}});

  private static Result run(double[][] paths, String... settings) {
    String list =
        Arrays.stream(paths)
            .map(
                path ->
                    "{delay: %sus, gain_db: %s, phase_deg: %s}"
                        .formatted(path[0], 20 * Math.log10(path[1]), path[2]))
            .toList()
            .toString();
    List<String> all =
        new ArrayList<>(
            List.of(
                "outer.code=uncoded",
                "outer.info_bits=2304",
                "stop.frames=300",
                "waveform.sync=pilots",
                "waveform.equalizer_taps=21",
                "forward.esn0_db=" + ESN0_DB,
                "forward.multipath=" + list,
                "feedback.multipath=" + list));
    all.addAll(List.of(settings));
    return Links.run(Experiments.of(all.toArray(String[]::new)));
  }

  /**
   * The SINR of the best linear equaliser, with the spectrum of the pulses folded to the symbol
   * rate.
   */
  private static double bestSinr(double[][] paths, int samplesPerSymbol, double snr) {
    double[] spectrum = new double[1000];
    for (int step = 0; step < 1000; step++) {
      double folded = 0;
      for (int alias = samplesPerSymbol == 1 ? 0 : -1;
          alias <= (samplesPerSymbol == 1 ? 0 : 1);
          alias++) {
        double f = (step + 0.5) / 1000 - 0.5 + alias;
        double edge = Math.max(0, Math.min(1, (Math.abs(f) - 0.375) / 0.25));
        Complex response = Complex.ZERO;
        for (double[] path : paths) {
          response =
              response.add(
                  new Complex(
                          0, Math.toRadians(path[2]) - 2 * Math.PI * f * path[0] / samplesPerSymbol)
                      .exp()
                      .multiply(path[1]));
        }
        folded +=
            (samplesPerSymbol == 1 ? 1 : (1 + Math.cos(Math.PI * edge)) / 2)
                * Math.pow(response.abs(), 2);
      }
      spectrum[step] = folded;
    }
    double gain = Arrays.stream(spectrum).sum() / 1000;
    return 1000 / Arrays.stream(spectrum).map(folded -> 1 / (1 + snr * folded / gain)).sum() - 1;
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "flat, 2, 4, 0.1",
    "mild, 1, 2, 0.3",
    "mild, 2, 2, 0.3",
    "mild, 2, 4, 0.3",
    "early, 1, 4, 0.3",
    "early, 2, 2, 0.3",
    "early, 2, 4, 0.3",
    "between, 2, 4, 0.3"
  })
  void soItIsOnMoreChannels(String channel, int samplesPerSymbol, int rounds, double toleranceDb) {
    theInnerSnrIsNearWhatTheBestLinearEqualiserAllows(
        channel, samplesPerSymbol, rounds, toleranceDb);
  }

  @ParameterizedTest
  @CsvSource({"flat, 1, 2, 0.1", "mild, 1, 4, 0.3", "between, 2, 2, 0.3"})
  void theInnerSnrIsNearWhatTheBestLinearEqualiserAllows(
      String channel, int samplesPerSymbol, int rounds, double toleranceDb) {
    double[][] paths = CHANNELS.get(channel);
    double esn0 = Decibels.fromDb(ESN0_DB);
    double rho = bestSinr(paths, samplesPerSymbol, esn0);
    double echoPower = 1 + 1 / rho;
    double sigma2 = rho * echoPower / bestSinr(paths, samplesPerSymbol, echoPower * esn0 / SIGMA2);
    Result result =
        run(
            paths,
            "waveform.samples_per_symbol=" + samplesPerSymbol,
            "inner.rounds=" + rounds,
            "inner.design.esn0_db=" + Decibels.toDb(rho),
            "inner.design.noise_variance=" + sigma2,
            "forward.frequency_offset_hz=200");
    double best = ChanceLove.optimal(rounds, new ChannelQuality(rho, sigma2)).snr();

    assertThat(result.count(Count.FRAMES_DISTURBED)).isZero();
    assertThat(Decibels.toDb(result.inner().snrMeasured() / best))
        .isCloseTo(0, within(toleranceDb));
    assertThat(result.radio().forward().equalizer().snrDb())
        .isCloseTo(Decibels.toDb(rho), within(0.3));
    assertThat(result.inner().powerRatio()).isCloseTo(1, within(0.02));
    assertThat(result.measured().feedbackPowerRatio()).isCloseTo(1, within(0.02));
  }

  /**
   * Here the noise no longer hides what the loops for gain, timing and the image make of echoes.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void itIsStillNearAtTwentyDecibels(int samplesPerSymbol) {
    double[][] paths = CHANNELS.get("mild");
    Result result =
        run(
            paths,
            "waveform.samples_per_symbol=" + samplesPerSymbol,
            "inner.rounds=1",
            "forward.esn0_db=20",
            "stop.frames=500");
    assertThat(Decibels.toDb(result.inner().snrMeasured() / bestSinr(paths, samplesPerSymbol, 100)))
        .isCloseTo(0, within(0.3));
  }

  @Test
  @Tag("slow")
  void aMeasuredDesignKeepsToItsPowerWithEchoesBetweenTheSymbols() {
    double[][] paths = CHANNELS.get("between");
    Result result =
        run(paths, "waveform.samples_per_symbol=2", "inner.rounds=4", "inner.design.measure=true");
    assertThat(result.radio().forward().equalizer().snrDb())
        .isCloseTo(Decibels.toDb(bestSinr(paths, 2, Decibels.fromDb(ESN0_DB))), within(0.3));
    assertThat(result.inner().powerRatio()).isCloseTo(1, within(0.02));
  }

  @ParameterizedTest
  @CsvSource({"63, 1", "1, 2", "15, 2"})
  void onAFlatChannelAnyLengthCostsNextToNothing(int taps, int samplesPerSymbol) {
    Result result =
        Links.run(
            "outer.code=uncoded outer.info_bits=2304 stop.frames=60 forward.esn0_db=20"
                + " waveform.equalizer_taps=%d waveform.samples_per_symbol=%d"
                    .formatted(taps, samplesPerSymbol));
    assertThat(Decibels.toDb(result.inner().snrMeasured() / result.inner().snrPredicted()))
        .isCloseTo(0, within(0.2));
  }

  @Test
  void theResponseThatItReportsIsTheChannels() {
    Result result = run(CHANNELS.get("mild"), "stop.frames=150");
    double[][] expected = new double[21][2];
    expected[10][0] = 0.954;
    expected[12][1] = 0.25;
    expected[13][0] = -0.166;
    for (Result.RadioPath path : List.of(result.radio().forward(), result.radio().feedback())) {
      for (int i = 0; i < 2 * expected.length; i++) {
        assertThat(path.equalizer().response().get(i / 2).get(i % 2))
            .isCloseTo(expected[i / 2][i % 2], within(0.05));
      }
    }
  }

  @Test
  void itFollowsPathsThatChangeSlowly() {
    String[] settings = {
      "inner.rounds=1",
      "forward.esn0_db=20",
      "forward.fading.k_factor=10",
      "forward.fading.doppler_hz=2",
      "stop.frames=1500"
    };
    double[][] paths = CHANNELS.get("mild");
    // Steady, these paths allow 19.1 dB. Left as they are, their echoes alone allow 10 dB.
    assertThat(Decibels.toDb(run(paths, settings).inner().snrMeasured())).isGreaterThan(15);
  }

  @Test
  void lossesAndHeadersGoThroughIt() {
    Result result =
        run(
            CHANNELS.get("early"),
            "stream.schedule=adaptive",
            "forward.loss=0.05",
            "feedback.loss=0.05",
            "forward.esn0_db=14",
            "stop.frames=100");
    assertThat(result.count(Count.RESENT)).isPositive();
    assertThat(result.frameErrors()).isZero();
  }

  @Test
  void echoesBeyondItsReachAreNamed() {
    assertThat(run(CHANNELS.get("early"), "waveform.equalizer_taps=7", "stop.frames=1").warnings())
        .anyMatch(warning -> warning.contains("waveform.equalizer_taps to 9"));
    assertThatThrownBy(() -> Experiments.of("waveform.equalizer_taps=5", "waveform.sync=none"))
        .hasMessageContaining("needs waveform.sync=pilots");
    assertThatThrownBy(() -> Experiments.of("forward.multipath=[{delay: 1ms}]"))
        .hasMessageContaining("up to 200 samples");
  }
}
