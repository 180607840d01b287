package backchannel.phy.waveform;

import static backchannel.phy.waveform.TestChannel.meanDb;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.SampleKernels;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.SlotSink;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PilotWaveformTest {
  @Test
  void pilotsTakeAtMostSixPercentOfAnySlotThatALinkUses() {
    for (int data = PilotWaveform.LEAST_DATA_SYMBOLS; data < 20_000; data += 37) {
      assertThat(1 - (double) data / new PilotWaveform(data, 1, 0, 0, 1e6).slotSymbols())
          .as("%d symbols", data)
          .isBetween(0.05, 0.06);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 8})
  void samplesHavePowerOne(int samplesPerSymbol) {
    float[] wire = TestChannel.pilots(1152, samplesPerSymbol, 1).send(100).wire;
    assertThat(SampleKernels.INSTANCE.energy(wire) / (wire.length / 2.0))
        .isCloseTo(1, within(5 / Math.sqrt(115_200)));
  }

  /** A segment has a preamble of 32 and 40 single pilots, of which the last meets a preamble. */
  @ParameterizedTest
  @CsvSource({"1152, 0, 72", "1152, 21, 39", "2304, 21, 78"})
  void anEqualiserLeavesOnlyTheLonePilotsToMeasureTheNoise(int data, int taps, int pilots) {
    assertThat(new PilotWaveform(data, 1, 0, taps, 1e6).measuredPilots()).isEqualTo(pilots);
  }

  /** Over 150,000 symbols an SNR of -8 dB is measured to 0.04 dB, and a higher one better. */
  @ParameterizedTest
  @CsvSource({
    "1152, 1, 0, 2e-4", "1152, 2, 0, -2e-4", "1152, 1, 40, 8e-3", "1152, 2, 30, -8e-3",
    "768, 3, 10, 1e-3", "2303, 4, 20, 0", "7677, 2, -5, 2e-4", "1152, 1, -8, 1e-4"
  })
  void addsAlmostNothingToTheNoise(int data, int perSymbol, double esn0Db, double frequency) {
    TestChannel channel = TestChannel.pilots(data, perSymbol, 2);
    int leadIn = channel.waveform.leadInSlots();
    channel
        .send(leadIn + 150_000 / data)
        .slip(0, 777)
        .addNoise(Math.pow(10, -esn0Db / 10))
        .offset(0.003, 2.5, frequency, 0.002)
        .receive();
    assertThat(channel.lostFrom(leadIn)).isEmpty();
    assertThat(channel.relocks).isEmpty();
    assertThat(channel.snrDb()).isCloseTo(esn0Db, within(0.15));
    assertThat(meanDb(channel.variances, leadIn))
        .isCloseTo(meanDb(channel.errors, leadIn), within(0.25));
  }

  @ParameterizedTest
  @CsvSource({"1, -100", "2, -48"})
  void withNoNoiseOnlyRoundingAndThePulsesTailsRemain(int samplesPerSymbol, double floorDb) {
    TestChannel channel =
        TestChannel.pilots(1152, samplesPerSymbol, 3).send(150).offset(5, 1, 1e-4, 1).receive();
    assertThat(channel.lostFrom(64)).isEmpty();
    assertThat(channel.relocks).isEmpty();
    assertThat(meanDb(channel.errors, 64)).isLessThan(floorDb);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void locksWithinFiftyThousandSamplesAtZeroDb(int samplesPerSymbol) {
    Random random = new Random(4);
    for (int trial = 0; trial < 40; trial++) {
      int delay = random.nextInt(5000);
      TestChannel channel = TestChannel.pilots(1152, samplesPerSymbol, trial);
      channel
          .send(60_000 / channel.waveform.slotSamples())
          .slip(0, delay)
          .addNoise(1)
          .offset(1, random.nextDouble(7), random.nextDouble(-2e-4, 2e-4), 0)
          .receive();
      assertThat((channel.lockBlock + 1) * channel.waveform.slotSamples() - delay)
          .isBetween(1L, 50_000L);
      // Symbols given to the wrong slot would show as 4.8 dB.
      assertThat(meanDb(channel.errors, 0)).isLessThan(1.5);
    }
  }

  @Test
  @Tag("slow")
  void neverLocksOnAHundredMillionSamplesOfNoise() {
    neverLocksOnNoise(100_000_000);
  }

  @ParameterizedTest
  @ValueSource(longs = 5_000_000)
  void neverLocksOnNoise(long samples) {
    TestChannel channel = TestChannel.pilots(1152, 2, 5);
    PilotLayout layout = new PilotLayout(1152, 0);
    int blockSamples = channel.waveform.slotSamples();
    SampleRing ring = new SampleRing(2, blockSamples, 35 * blockSamples);
    PreambleSearch search =
        new PreambleSearch(layout, 2, 1e6, ring, PilotDemodulator.newFilter(layout, 2, ring));
    GaussianNoise noise = new GaussianNoise(5, 1);
    float[] block = new float[2 * blockSamples];
    for (long time = 0; time < samples; time += blockSamples) {
      Arrays.fill(block, 0);
      noise.add(2 * time, block, block.length, 1);
      ring.append(block);
      assertThat(search.advance()).isNull();
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "1, 0", "1, 0.25", "1, 0.004"})
  void neverLocksOnSilenceOrATone(float amplitude, double cyclesPerSymbol) {
    TestChannel channel = TestChannel.pilots(1152, 1, 6).send(100);
    Arrays.fill(channel.wire, amplitude);
    channel.offset(1, 0, cyclesPerSymbol, 0).receive();
    assertThat(channel.errors).isEmpty();
    assertThat(channel.lost).hasSize(100);
  }

  @Test
  void withNoLockVerdictsOutrunTheSlowestClock() {
    TestChannel channel = TestChannel.pilots(768, 1, 7);
    SlotSink demodulator = channel.waveform.newDemodulator(channel);
    for (int block = 0; block < 3000; block++) {
      demodulator.lost(block);
      assertThat(channel.verdicts).isGreaterThanOrEqualTo((long) ((block + 1) * 1.001));
    }
  }

  /** 1224 symbols are exactly one slot, which leaves every preamble where it was. */
  @ParameterizedTest
  @CsvSource({
    "1, 1, 0",
    "1, -1, 0",
    "1, 500, 20",
    "1, -1224, 0",
    "1, -1224, 20",
    "1, 1224, 20",
    "2, 1, 0",
    "2, -1, 20",
    "2, -40001, 0",
    "2, 90000, 20",
    "4, 1, 20"
  })
  void locksAgainAfterASlipAndCountsIt(int samplesPerSymbol, int slip, double esn0Db) {
    TestChannel channel = TestChannel.pilots(1152, samplesPerSymbol, 8);
    channel
        .send(170)
        .slip(80 * channel.waveform.slotSamples(), slip)
        .addNoise(Math.pow(10, -esn0Db / 10))
        .offset(1, 1, 0, 0)
        .receive();
    assertThat(channel.relocks).hasSize(1);
    assertThat(channel.lostFrom(135)).isEmpty();
    assertThat(meanDb(channel.errors, 135) + esn0Db).isLessThan(0.3);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 100})
  void aDropoutLosesItsSlotsAndCountsOnce(int slots) {
    TestChannel channel = TestChannel.pilots(1152, 2, 9).send(slots + 130);
    int values = 2 * channel.waveform.slotSamples();
    Arrays.fill(channel.wire, 80 * values, (80 + slots) * values, 0);
    channel.addNoise(1).offset(1, 0, 2e-4, 0).receive();
    assertThat(channel.relocks).hasSize(1);
    assertThat(channel.lostFrom(64)).startsWith(80L).hasSizeBetween(slots, slots + 18);
    assertThat(meanDb(channel.errors, 64)).isLessThan(0.15);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aLostBlockOrAMissingEchoCostsExactlyOneSlot(int samplesPerSymbol) {
    TestChannel channel =
        TestChannel.pilots(1152, samplesPerSymbol, 10)
            .send(110, slot -> slot == 70 || slot == 71)
            .addNoise(1)
            .receive(block -> block == 80 || block == 90 || block == 91);
    assertThat(channel.lostFrom(64)).containsExactly(70L, 71L, 80L, 90L, 91L);
    assertThat(channel.relocks).isEmpty();
    assertThat(channel.verdicts).isEqualTo(110);
  }

  @Test
  void followsAStepInGainAndPhaseAtOnce() {
    TestChannel channel = TestChannel.pilots(1152, 1, 11).send(140).addNoise(0.01);
    for (int i = 2 * (100 * 1224 - 16); i < channel.wire.length; i++) {
      channel.wire[i] *= -2;
    }
    channel.receive();
    assertThat(channel.lostFrom(64)).isEmpty();
    assertThat(meanDb(channel.errors, 100)).isCloseTo(-20, within(0.25));
  }

  /** The sums rest on 370,000 symbols, and the noise in sentEnergy on 12,000 pilots. */
  @Test
  void tellsTheOffsetAndTheEnergyInTheInputsOwnUnits() {
    Reception reception =
        TestChannel.pilots(1152, 2, 12)
            .send(310)
            .addNoise(0.5)
            .offset(0.1, 1, 4e-3, 0.05)
            .receive()
            .reception;

    double noise = 0.5 * 0.1 * 0.1;
    assertThat(reception.locked()).isTrue();
    assertThat(reception.cyclesPerSample()).isCloseTo(2e-3, within(1e-6));
    assertThat(reception.sentEnergy() / reception.symbols()).isCloseTo(1, within(0.02));
    assertThat(
            (reception.heardEnergy() - reception.symbols() * noise)
                / (reception.sentEnergy() * noise))
        .isCloseTo(2, within(0.04));
  }

  @Test
  void segmentNumbersWrapToTheNearest() {
    Lock lock = new Lock(0, 5, 1, 0, Carrier.NOMINAL, 0, 0);
    assertThat(lock.segmentNearest(-20_000)).isEqualTo(5);
    assertThat(lock.segmentNearest(3 * 16_384 - 100)).isEqualTo(3 * 16_384 + 5);
  }
}
