package backchannel.lab.local;

import static backchannel.lab.local.Links.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode.Responder;
import backchannel.coding.InnerCode;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Experiment;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Summary;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a result says was spent, and of inner codes that do not keep their word. */
class SpentEnergyTest {
  private static Experiment experiment(String settings) {
    return Experiments.of(("outer.code=uncoded stop.frames=300 " + settings).strip().split(" "));
  }

  /** The built-in scheme, with its answers, estimates and stated variance changed. */
  private static Result runAltered(
      String settings, float echoGain, DoubleUnaryOperator onEstimate, double varianceFactor) {
    Experiment honest = experiment(settings);
    Experiment.Inner keys = honest.inner();
    InnerCodeProvider provider =
        new InnerCodeProvider() {
          @Override
          public String name() {
            return "altered";
          }

          @Override
          public String description() {
            return "";
          }

          @Override
          public InnerCode create(Settings unused, int rounds, ChannelQuality design) {
            return new Altered(
                ((InnerCodeProvider) keys.provider()).create(keys.settings(), rounds, design),
                echoGain,
                onEstimate,
                varianceFactor);
          }
        };
    return run(honest.with("inner.scheme", provider));
  }

  private record Altered(
      InnerCode code, float echoGain, DoubleUnaryOperator onEstimate, double varianceFactor)
      implements InnerCode {
    @Override
    public Encoder newEncoder(int size) {
      return code.newEncoder(size);
    }

    @Override
    public Optional<Responder> newResponder(int size) {
      return Optional.of(
          new Responder() {
            @Override
            public void start() {}

            @Override
            public void respond(int round, float[] heard, float[] out) {
              for (int i = 0; i < out.length; i++) {
                out[i] = echoGain * heard[i];
              }
            }
          });
    }

    @Override
    public Decoder newDecoder(int size, ChannelQuality channel) {
      Decoder honest = code.newDecoder(size, channel);
      return new Decoder() {
        @Override
        public void start() {
          honest.start();
        }

        @Override
        public void receive(int round, float[] heard, double noiseVariance) {
          honest.receive(round, heard, noiseVariance);
        }

        @Override
        public double estimate(float[] symbols) {
          double variance = honest.estimate(symbols);
          for (int i = 0; i < symbols.length; i++) {
            symbols[i] = (float) onEstimate.applyAsDouble(symbols[i]);
          }
          return varianceFactor * variance;
        }
      };
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "modulation=bpsk",
        "modulation=64qam inner.rounds=5",
        "waveform.sync=pilots",
        "outer.info_bits=30",
        "forward.esn0_db=-25",
        "forward.esn0_db=45 feedback.noise_variance=0"
      })
  void anHonestLinkMeasuresAsItsKeysSay(String settings) {
    Result result = run(experiment(settings));
    Result.Measured measured = result.measured();
    assertThat(measured.ebn0Db()).isCloseTo(result.ebn0Db(), within(measured.chanceDb()));
    assertThat(measured.bitsPerSample()).isCloseTo(result.bitsPerSample(), within(1e-12));
    assertThat(measured.goodputBitsPerSample())
        .isCloseTo(result.bitsPerSample() * (1 - result.fer()), within(1e-12));
    assertThat(Decibels.toDb(measured.feedbackPowerRatio()))
        .isCloseTo(0, within(measured.chanceDb() + 0.02));
    assertThat(measured.feedbackNoiseVariance())
        .isCloseTo(result.experiment().at("/feedback/noise_variance").asDouble(), within(1e-12));
    assertThat(result.operatingPoint().measured()).isFalse();
    assertThat(result.inner().gainDb()).isNotNull();
    assertThat(result.warnings()).isEmpty();
  }

  /** A code for less noise spends the share γ in proportion to the noise that it meets. */
  @Test
  void aCodeDesignedForAnotherChannelIsChargedForItsPower() {
    Result result = run(experiment("inner.gamma=0.25 inner.design.esn0_db=6 forward.esn0_db=0"));
    double spentDb = Decibels.toDb(0.75 + 0.25 * Decibels.fromDb(6));
    double chanceDb = result.measured().chanceDb();
    assertThat(result.operatingPoint().ebn0Db())
        .isCloseTo(result.ebn0Db() + spentDb, within(chanceDb));
    assertThat(result.inner().gainDb())
        .isCloseTo(
            Decibels.toDb(result.inner().snrPredicted() / 2) - spentDb, within(2 * chanceDb));
    assertThat(Summary.of(result))
        .contains(String.format(Locale.ROOT, "Eb/N0 %.2f dB", result.measured().ebn0Db()));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("measured Eb/N0"));
  }

  @Test
  void aLoudEchoIsMeasured() {
    Result result = runAltered("inner.scheme=repetition", 10, x -> x, 1);
    assertThat(Decibels.toDb(result.measured().feedbackPowerRatio()))
        .isCloseTo(20, within(result.measured().chanceDb()));
    assertThat(Summary.of(result)).containsPattern("(99|100)\\.\\d+ of an echo's");
    assertThat(result.warnings()).singleElement().asString().contains("power of an echo");
    assertThat(runAltered("inner.scheme=repetition", 0.5f, x -> x, 1).warnings()).isEmpty();
  }

  @Test
  void acksDoNotHideALoudAnswer() {
    Result result =
        runAltered("inner.scheme=repetition harq.transmissions=2 forward.esn0_db=12", 2, x -> x, 1);

    assertThat(Decibels.toDb(result.measured().feedbackPowerRatio() / 4))
        .isCloseTo(0, within(result.measured().chanceDb()));
  }

  private static void assertNoGain(Result result, String words) {
    assertThat(result.inner().gainDb()).isNull();
    assertThat(Summary.of(result)).doesNotContain("gain");
    assertThat(result.warnings()).anyMatch(warning -> warning.contains(words));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "waveform.sync=pilots", "forward.quantizer.bits=12"})
  void estimatesThatAreDrawnInPassForNoGain(String settings) {
    assertNoGain(runAltered("inner.scheme=repetition " + settings, 1, Math::tanh, 1), "biased");
    assertNoGain(runAltered("inner.scheme=repetition " + settings, 1, x -> 0.96 * x, 1), "biased");
  }

  /** One in 10⁴ is wrong, so their slope is 0.9998, and they state their true variance. */
  @Test
  void hardDecisionsPassForNoGain() {
    double snr = 13.83;
    String settings =
        "inner.scheme=repetition stop.frames=2000 forward.esn0_db=" + Decibels.toDb(snr / 2);
    Result result = runAltered(settings, 1, Math::signum, 4e-4 * snr);
    assertThat(result.inner().estimateSlope()).isGreaterThan(0.999);
    assertNoGain(result, "biased");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.8, 1.25})
  void aWrongVarianceIsNamed(double factor) {
    Result result = runAltered("", 1, x -> x, factor);
    assertThat(Decibels.toDb(result.inner().varianceRatio() * factor))
        .isCloseTo(0, within(result.measured().chanceDb()));
    assertNoGain(result, "variance that it states");
  }
}
