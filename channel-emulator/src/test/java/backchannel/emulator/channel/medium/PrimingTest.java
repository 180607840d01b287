package backchannel.emulator.channel.medium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.theory.Decibels;
import backchannel.phy.waveform.PilotWaveform;
import backchannel.phy.waveform.Waveform;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Objects;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The probe through a medium that is worked out here, sample by sample. */
class PrimingTest {
  private static final double LEVEL_DB = -14;

  private final SplittableRandom random = new SplittableRandom(1);
  private int samplesPerSymbol = 1;
  private int delaySamples = 1234;
  private double echo;
  private double agcRate;
  private double toneAmplitude;
  private int slipEverySamples = Integer.MAX_VALUE;

  /** In order: a delay, an echo 3 symbols later, a frequency offset, noise, DC and an AGC. */
  private Priming prime(double esn0Db) throws InterruptedException {
    Waveform waveform = new PilotWaveform(1152, samplesPerSymbol, 0, 0, 1e6);
    Priming priming = new Priming(waveform, new OutputLevel(LEVEL_DB), delaySamples);
    double power = Decibels.fromDb(LEVEL_DB) * (1 + echo * echo);
    double sigma = Math.sqrt(power * samplesPerSymbol * Decibels.fromDb(-esn0Db) / 2);
    int lag = 2 * 3 * samplesPerSymbol;
    float[] line = new float[2 * delaySamples + lag];
    double gain = 1;
    int time = 0;
    for (byte[] sent = priming.next(); sent != null; sent = priming.next()) {
      priming.advance();
      byte[] message = sent.clone();
      FloatBuffer values = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
      for (int i = 0; i < values.limit(); i += 2, time++) {
        int oldest = 2 * time % line.length;
        int direct = (oldest + lag + 2 * (time / slipEverySamples)) % line.length;
        double re = line[direct] + echo * line[oldest] + toneAmplitude;
        double im = line[direct + 1] + echo * line[oldest + 1];
        line[oldest] = values.get(i);
        line[oldest + 1] = values.get(i + 1);
        double radians = 0.037 * time / samplesPerSymbol % (2 * Math.PI);
        double cos = Math.cos(radians);
        double sin = Math.sin(radians);
        double outRe = gain * (re * cos - im * sin + sigma * (random.nextGaussian() + 0.5));
        double outIm = gain * (re * sin + im * cos + sigma * random.nextGaussian());
        gain += agcRate * (1 - Math.sqrt(outRe * outRe + outIm * outIm));
        values.put(i, (float) outRe).put(i + 1, (float) outIm);
      }
      priming.take(message);
    }
    return priming;
  }

  private MediumSnr measure(double esn0Db) throws InterruptedException {
    return Objects.requireNonNull(prime(esn0Db).levels()).estimates(new EnergyMeter(1));
  }

  /** Five of the deviations that the probe aims at are 0.1 dB. */
  private static void assertReads(Estimate snr, double esn0Db) {
    assertThat(Decibels.toDb(snr.value())).isCloseTo(esn0Db, within(0.1));
  }

  @ParameterizedTest
  @CsvSource({"2, 1, 0, 0.001", "10, 2, 0.5, 0", "30, 3, 0.5, 0.001", "20, 1, 0.5, 0.2"})
  void neitherEchoesNorAnAgcMisleadTheProbe(double esn0Db, int samples, double echo, double agcRate)
      throws InterruptedException {
    samplesPerSymbol = samples;
    this.echo = echo;
    this.agcRate = agcRate;
    MediumSnr snr = measure(esn0Db);

    assertReads(snr.probe(), esn0Db);
    assertThat(snr.probe().deviation()).isLessThan(0.006);
    assertThat(snr.hasGainControl()).isEqualTo(agcRate > 0);
    if (agcRate == 0) {
      assertThat(snr.silence().value() / Decibels.fromDb(esn0Db))
          .isCloseTo(1, within(4 * snr.silence().deviation()));
    }
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"-8, 1, 0.5, 0.001", "-8, 2, 0, 0", "20, 1, 0, 0.00001", "10, 8, 0.5, 0.001"})
  void norDoALowSnrOrAGainThatNeverSettles(double esn0Db, int samples, double echo, double agcRate)
      throws InterruptedException {
    neitherEchoesNorAnAgcMisleadTheProbe(esn0Db, samples, echo, agcRate);
  }

  @Test
  void aLongDelayAndSlippedSamplesDoNotCountAsNoise() throws InterruptedException {
    delaySamples = 300_000;
    slipEverySamples = 100_000;
    assertReads(measure(30).probe(), 30);
  }

  @Test
  void aToneInTheSilenceIsTakenForNeitherTheProbeNorAnAgc() throws InterruptedException {
    toneAmplitude = 0.1;
    assertThat(measure(20).hasGainControl()).isFalse();
  }

  @Test
  void aProbeThatIsNotHeardIsGivenUp() throws InterruptedException {
    assertThat(prime(-30).levels()).isNull();
  }
}
