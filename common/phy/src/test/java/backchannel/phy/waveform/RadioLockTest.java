package backchannel.phy.waveform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The lock against what two cheap radios do to a stream. Rates are those of 1 MS/s. */
class RadioLockTest {
  private static double noise(double esn0Db) {
    return Math.pow(10, -esn0Db / 10);
  }

  @Test
  void theBankIsTheCorrelationAtEachFrequency() {
    PilotLayout layout = new PilotLayout(1152, 0);
    int places = 600;
    Random random = new Random(1);
    float[] outputs = new float[2 * (places + 64)];
    for (int i = 0; i < outputs.length; i++) {
      outputs[i] = (float) random.nextGaussian();
    }
    float[][] all = new float[PreambleBank.BINS][places];
    float[][] one = new float[1][places];
    PreambleBank bank = new PreambleBank(layout, 2, places);

    bank.add(outputs, places, all.length, all);
    bank.add(outputs, places, 1, one);

    assertThat(one[0]).containsExactly(all[0], within(1e-4f));
    for (int place : new int[] {0, 511, 512, 599}) {
      for (int bin = 0; bin < all.length; bin++) {
        double re = 0;
        double im = 0;
        double energy = 0;
        for (int k = 0; k < 32; k++) {
          float x = outputs[2 * (place + 2 * k)];
          float y = outputs[2 * (place + 2 * k) + 1];
          double sent = Math.atan2(layout.pilots[2 * k + 1], layout.pilots[2 * k]);
          double angle = Math.atan2(y, x) - sent - 2 * Math.PI * bin * k / 64;
          re += Math.hypot(x, y) * Math.cos(angle);
          im += Math.hypot(x, y) * Math.sin(angle);
          energy += x * x + y * y;
        }
        assertThat((double) all[bin][place]).isCloseTo((re * re + im * im) / energy, within(1e-4));
      }
    }
  }

  /** At ±0.25 the preamble alone cannot tell a swap from the opposite offset. */
  @ParameterizedTest
  @CsvSource({"1, 3, 14", "2, 3, 14", "2, 50, 14", "1, -8, 40", "2, -8, 40"})
  void findsAnyOffsetInTheRangeAndASwap(int samplesPerSymbol, double esn0Db, int slots) {
    for (double offset : new double[] {-0.25, -0.133, 0.007, 0.039, 0.25}) {
      for (boolean swap : new boolean[] {false, true}) {
        TestChannel channel = TestChannel.pilots(1152, samplesPerSymbol, swap ? 1 : 2);
        channel.idleAtFirst().send(slots).slip(0, 777).addNoise(noise(esn0Db));
        channel.offset(0.01, 1, offset, 0).frontEnd(1, 0, 0.1, swap).receive();

        assertThat(channel.reception.everLocked()).as("%s, %s", offset, swap).isTrue();
        assertThat(channel.reception.inverted()).isEqualTo(swap);
        // Half a turn in a segment would be 4e-4.
        assertThat(channel.reception.cyclesPerSample() * samplesPerSymbol)
            .isCloseTo(offset, within(2e-4));
      }
    }
  }

  /** Each looks to the preamble like an offset inside the range, with or without a swap. */
  @ParameterizedTest
  @CsvSource({"1, 0.4", "1, -0.47", "2, 0.44", "2, -0.6", "2, 0.85", "4, -1.2"})
  void aStrongSignalBeyondTheRangeIsNotTakenForOneInsideIt(int samplesPerSymbol, double offset) {
    TestChannel channel = TestChannel.pilots(1152, samplesPerSymbol, 6).idleAtFirst().send(70);

    channel.addNoise(0.01).offset(1, 0, offset, 0).receive();

    assertThat(channel.reception.everLocked()).isFalse();
  }

  /**
   * Over 270,000 symbols an SNR is measured to 0.02 dB. The DC spike is 12 dB above the signal and
   * inside its band, and the image is 29 dB down.
   */
  @ParameterizedTest
  @CsvSource({
    "3, 0.24, 240, false",
    "3, -0.24, -2400, true",
    "0, 0.1, 0, true",
    "30, -0.24, 240, true"
  })
  void keepsTheSnrThroughAllThatARadioDoes(
      double esn0Db, double offset, double hzPerSecond, boolean swap) {
    TestChannel channel = TestChannel.radio(3).send(300).resample(50e-6, 2e-12);
    channel.addNoise(noise(esn0Db)).drift(hzPerSecond / 1e12).offset(0.05, 1, offset, 0);
    channel.frontEnd(1.05, 0.05, 0.18, swap).receive();

    assertThat(channel.lostFrom(16)).isEmpty();
    assertThat(channel.relocks).isEmpty();
    assertThat(channel.snrDb()).isCloseTo(esn0Db, within(0.12));
    // The last report is half a second after the lock.
    assertThat(channel.reception.cyclesPerSample() * 1e6)
        .isCloseTo(offset * 5e5 + hzPerSecond * 0.52, within(10.0));
  }

  /** The first pass after a dropout is a near one, so a new carrier waits for the second. */
  @ParameterizedTest
  @CsvSource({"0.2, true, 10", "-0.1, false, 42"})
  void afterADropoutTheLastCarrierIsTriedFirst(double offset, boolean swap, int maxLost) {
    TestChannel before = TestChannel.pilots(1152, 2, 4).send(130).addNoise(0.1);
    TestChannel after = TestChannel.pilots(1152, 2, 4).send(130).addNoise(0.1);
    before.offset(1, 0, 0.2, 0).frontEnd(1, 0, 0, true);
    after.offset(1, 0, offset, 0).frontEnd(1, 0, 0, swap);
    int values = 2 * before.waveform.slotSamples();
    System.arraycopy(after.wire, 70 * values, before.wire, 70 * values, 60 * values);
    Arrays.fill(before.wire, 70 * values, 71 * values, 0);

    before.slip(70 * values / 2, 300).receive();

    assertThat(before.relocks).hasSize(1);
    assertThat(before.lostFrom(64)).hasSizeBetween(1, maxLost);
    assertThat(before.reception.inverted()).isEqualTo(swap);
  }

  /** Ten minutes at 240 Hz/s, in which the lines that expect no drift would overflow. */
  @Test
  void aLongDriftLeavesTheGainRight() {
    GainTracker gains = new GainTracker();
    GainLine pilots = new GainLine();
    SplittableRandom random = new SplittableRandom(7);
    double phase = 0;
    double frequency = 0;
    double squaredError = 0;
    int segments = 245_000;
    for (int segment = 0; segment < segments; segment++) {
      pilots.clear();
      for (int i = 0; i < 8; i++) {
        double angle = phase + frequency * i / 8;
        pilots.add(
            i / 8.0,
            Math.cos(angle) + 0.1 * random.nextGaussian(),
            Math.sin(angle) + 0.1 * random.nextGaussian());
      }
      pilots.solve();
      GainLine line = gains.update(pilots, 0.02);
      squaredError +=
          Math.pow(line.aRe - Math.cos(phase), 2) + Math.pow(line.aIm - Math.sin(phase), 2);
      phase += frequency;
      frequency += 0.009 - gains.advance();
    }
    // One segment's pilots alone would leave 0.008.
    assertThat(squaredError / segments).isLessThan(0.001);
  }

  /** An hour of segments, with a clock that slews by 2 ppm a second between −50 and 50 ppm. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 3, 20, 40})
  void neitherNoiseNorASlewingClockPassesForASlip(double esn0Db) {
    double n0 = noise(esn0Db);
    double variance = n0 * (1 + 72.0 / 33 * n0) / (6 * 33);
    TimingLoop loop = new TimingLoop(1224, new Lock(0, 0, 2, 0, Carrier.NOMINAL, 0, 0));
    SplittableRandom random = new SplittableRandom(5);
    double time = 0;
    double offset = 0;
    double slew = 2e-6 * 2448e-6;
    int slips = 0;
    for (int segment = 0; segment < 1_500_000; segment++) {
      double late = (loop.timeOf(0) - time) / 2 + Math.sqrt(variance) * random.nextGaussian();
      slips += loop.update(late, variance) ? 1 : 0;
      loop.advance();
      slew = Math.abs(offset) > 50e-6 ? -Math.copySign(slew, offset) : slew;
      offset += slew;
      time += 2448 * (1 + offset);
    }
    assertThat(slips).isZero();
  }
}
