package backchannel.phy.waveform;

import static backchannel.phy.waveform.TestChannel.meanDb;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.signal.SampleKernels;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.Turn;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stream with pilots that is on the air only in its turns. Rates are those of 1 MS/s. */
class TurnLockTest {
  private static double noise(double esn0Db) {
    return Math.pow(10, -esn0Db / 10);
  }

  /** The slots of the turns that were lost, from {@code first} on. */
  private static List<Long> missed(TestChannel channel, Turn turn, long first) {
    return channel.lostFrom(first).stream().filter(turn::onAir).toList();
  }

  private static double firstSlotsErrorDb(TestChannel channel, Turn turn) {
    Map<Long, Double> errors = new HashMap<>(channel.errors);
    errors.keySet().removeIf(slot -> turn.place(slot) != 0);
    return meanDb(errors, channel.waveform.leadInSlots());
  }

  @ParameterizedTest
  @CsvSource({"1152, 1", "1152, 2", "3456, 4"})
  void aBurstIsItsOwnSegmentsAndAllElseIsZero(int data, int samplesPerSymbol) {
    TestChannel always = TestChannel.pilots(data, samplesPerSymbol, 1).send(9, slot -> slot == 4);
    TestChannel channel = always.inTurns(new Turn(9, 3, 2)).send(9, slot -> slot % 4 == 0);
    int slot = 2 * channel.waveform.slotSamples();
    int edge = 2 * channel.waveform.edgeSamples();
    float[] wire = channel.wire;

    assertThat(SampleKernels.energy(wire, 0, 3 * slot - edge)).isZero();
    assertThat(SampleKernels.energy(wire, 3 * slot - edge, 3 * slot - edge + 2)).isPositive();
    assertThat(SampleKernels.energy(wire, 5 * slot, wire.length)).isZero();
    assertThat(Arrays.copyOfRange(wire, 3 * slot, 5 * slot - edge))
        .isEqualTo(Arrays.copyOfRange(always.wire, 3 * slot, 5 * slot - edge));
  }

  /** The marker has power 1, like the pilots. One preamble more would add 2.6%. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aTurnHasTheEnergyOfItsSlotsAtTheLevelSet(int samplesPerSymbol) {
    Waveform waveform =
        new PilotWaveform(1152, samplesPerSymbol, 0, 0, 1e6).inTurns(new Turn(4, 2, 1));
    double[] energy = {0};
    SlotSink modulator =
        waveform.newModulator(
            new SlotSink() {
              @Override
              public void slot(long index, float[] samples) {
                energy[0] += SampleKernels.INSTANCE.energy(samples);
              }

              @Override
              public void lost(long index) {}
            });
    ((Attenuator) modulator).setLaterLevel(0.25);
    for (int slot = 0; slot < 4; slot++) {
      modulator.lost(slot);
    }

    assertThat(energy[0] / waveform.slotSamples()).isCloseTo(0.25, within(2e-4));
  }

  /** Over 40 first slots an error is measured to 0.02 dB. */
  @ParameterizedTest
  @CsvSource({"8, 17, 0", "5, 17, 23", "1, 13, 3"})
  void keepsTheSnrThroughAllThatARadioDoes(int slots, int cycle, double esn0Db) {
    Turn turn = new Turn(cycle, 7, slots);
    TestChannel channel = TestChannel.radio(3).inTurns(turn);
    int leadIn = channel.waveform.leadInSlots();
    channel.send(leadIn + 40 * cycle).resample(50e-6, 0).slip(0, 3333).addNoise(noise(esn0Db));
    channel.drift(240e-12).offset(0.05, 1, -0.24, 0).frontEnd(1.05, 0.05, 0.18, true);
    channel.blank(turn, 3333).receive();

    assertThat(missed(channel, turn, leadIn / 2)).isEmpty();
    assertThat(channel.errors.keySet()).allMatch(turn::onAir);
    assertThat(channel.relocks).isEmpty();
    assertThat(channel.snrDb()).isCloseTo(esn0Db, within(0.1));
    assertThat(firstSlotsErrorDb(channel, turn)).isCloseTo(-esn0Db, within(0.13));
    assertThat(meanDb(channel.variances, leadIn)).isCloseTo(-esn0Db, within(0.3));
  }

  /** Between two turns the clock moves by 24 symbols, and the carrier by 240 Hz. */
  @ParameterizedTest
  @CsvSource({"1, 100, 6", "30, 130, 4"})
  @Tag("slow")
  void holdsOverLongGapsWithTheClockAtItsLimit(int slots, int cycle, int turns) {
    Turn turn = new Turn(cycle, 7, slots);
    TestChannel channel = TestChannel.pilots(1152, 2, 4).inTurns(turn).idleAtFirst();
    int leadIn = channel.waveform.leadInSlots();
    channel.send(leadIn + turns * cycle).resample(200e-6, 0).addNoise(0.005).drift(1e-9).receive();

    assertThat(missed(channel, turn, leadIn)).isEmpty();
    assertThat(channel.relocks).isEmpty();
    assertThat(firstSlotsErrorDb(channel, turn)).isCloseTo(-23, within(0.25));
  }

  /** The first gaps come before the loops know the clock or the drift. */
  @Test
  void losesNoTurnOnceItHasFoundOne() {
    Turn turn = new Turn(50, 7, 1);
    TestChannel channel = TestChannel.pilots(1152, 2, 4).inTurns(turn).idleAtFirst();
    channel.send(500).resample(200e-6, 0).addNoise(0.1).drift(2e-9).receive();

    assertThat(missed(channel, turn, 150)).isEmpty();
    assertThat(channel.relocks).isEmpty();
    assertThat(meanDb(channel.errors, 150)).isCloseTo(-10, within(0.25));
  }

  /** One segment's own pilots would cost 0.13 dB, and its phase alone 0.03 dB. */
  @ParameterizedTest
  @CsvSource({"false, 0.002", "true, 0.01"})
  void aPhaseThatIsLostInEachGapCostsNoMoreThanThatPhase(boolean lost, double maxError) {
    TurnGainTracker gains = new TurnGainTracker();
    GainLine pilots = new GainLine();
    SplittableRandom random = new SplittableRandom(7);
    double phase = 0;
    double frequency = 0.3;
    double squaredError = 0;
    int turns = 5000;
    for (int turn = 0; turn < turns; turn++) {
      phase += lost ? random.nextDouble(2 * Math.PI) : 0;
      pilots.clear();
      for (int i = 0; i < 72; i++) {
        double t = Math.max(0, i - 31) / 40.0;
        pilots.add(
            t,
            Math.cos(phase + frequency * t) + Math.sqrt(0.5) * random.nextGaussian(),
            Math.sin(phase + frequency * t) + Math.sqrt(0.5) * random.nextGaussian());
      }
      pilots.solve();
      gains.beginTurn();
      GainLine line = gains.update(pilots, 1);
      squaredError +=
          Math.pow(line.aRe + line.bRe - Math.cos(phase + frequency), 2)
              + Math.pow(line.aIm + line.bIm - Math.sin(phase + frequency), 2);
      for (int segment = 0; segment < 13; segment++) {
        phase += frequency;
        frequency -= gains.advance();
      }
    }
    // At a segment's end, where its own pilots would leave 0.08.
    assertThat(squaredError / turns).isLessThan(maxError);
  }

  /**
   * An echo at -12 dB costs 0.27 dB with a linear equaliser, and over 10 dB with the last turn's.
   */
  @ParameterizedTest
  @CsvSource({"0, 0.45", "2, 1.3"})
  void anEchoIsUndoneFromTheFirstSlotEvenIfItTurnsInEachGap(double radians, double maxLossDb) {
    Turn turn = new Turn(5, 2, 1);
    TestChannel channel =
        new TestChannel(new PilotWaveform(1152, 1, 0, 11, 1e6), 1152, 5).inTurns(turn);
    float[] wire = channel.send(channel.waveform.leadInSlots() + 250).wire;
    for (int n = wire.length / 2 - 1; n >= 2; n--) {
      double angle = radians * Math.floorDiv(n, 5 * channel.waveform.slotSamples());
      float re = (float) (0.25 * Math.cos(angle));
      float im = (float) (0.25 * Math.sin(angle));
      wire[2 * n] += re * wire[2 * n - 4] - im * wire[2 * n - 3];
      wire[2 * n + 1] += re * wire[2 * n - 3] + im * wire[2 * n - 4];
    }
    channel.addNoise(0.01).receive();

    assertThat(20 - channel.snrDb()).isBetween(0.2, maxLossDb);
  }

  @ParameterizedTest
  @CsvSource({"1, 8, 17, 3", "2, 8, 17, 3", "2, 2, 6, 6", "1, 1, 4, 16", "2, 1, 4, 16"})
  void locksWithinAFewTurnsAtZeroDb(int samplesPerSymbol, int slots, int cycle, int maxTurns) {
    Random random = new Random(6);
    for (int trial = 0; trial < 4; trial++) {
      Turn turn = new Turn(cycle, random.nextInt(cycle), slots);
      double offset = random.nextDouble(-0.25, 0.25);
      boolean swap = trial % 2 == 0;
      TestChannel channel = TestChannel.pilots(1152, samplesPerSymbol, trial).inTurns(turn);
      channel.idleAtFirst().send(maxTurns * cycle + 4).slip(0, random.nextInt(2000)).addNoise(1);
      channel.offset(1, 0, offset, 0).frontEnd(1, 0, 2, swap).receive();

      assertThat(channel.reception.locked()).as("trial %d", trial).isTrue();
      assertThat(channel.reception.inverted()).isEqualTo(swap);
      assertThat(channel.reception.cyclesPerSample() * samplesPerSymbol)
          .isCloseTo(offset, within(2e-4));
    }
  }

  /** A slip of a whole cycle leaves every turn where it was. One sample is followed at once. */
  @ParameterizedTest
  @CsvSource({"4, 1, 0", "4, -700, 8", "4, 17136, 8", "1, 2448, 6"})
  void locksAgainAfterASlipInAGapAndCountsIt(int slots, int slip, int maxLost) {
    Turn turn = new Turn(7, 0, slots);
    TestChannel channel = TestChannel.pilots(1152, 2, 8).inTurns(turn).send(300);
    channel.slip((7 * 30 + 5) * 2448, slip).addNoise(0.01).offset(1, 1, 0.1, 0).receive();

    assertThat(channel.relocks).hasSize(1);
    assertThat(missed(channel, turn, 100)).hasSizeLessThanOrEqualTo(maxLost);
    assertThat(meanDb(channel.errors, 7 * 31)).isCloseTo(-20, within(0.2));
  }

  @Test
  void aDropoutLosesItsTurnsAndCountsOnce() {
    Turn turn = new Turn(7, 0, 2);
    TestChannel channel = TestChannel.pilots(1152, 2, 9).inTurns(turn).send(160);
    Arrays.fill(channel.wire, 2 * 2448 * 68, 2 * 2448 * 88, 0);
    channel.addNoise(1).receive();

    assertThat(channel.relocks).containsExactly(92L);
    assertThat(missed(channel, turn, 50)).containsExactly(70L, 71L, 77L, 78L, 84L, 85L);
  }

  @Test
  void nothingIsLearntBetweenTurns() {
    Turn turn = new Turn(12, 3, 4);
    TestChannel quiet = TestChannel.pilots(1152, 2, 10).inTurns(turn).send(150).addNoise(0.1);
    TestChannel loud = TestChannel.pilots(1152, 2, 10).inTurns(turn).send(150).addNoise(0.1);
    for (int i = 2 * 2448 * 30; i < loud.wire.length; i++) {
      int place = turn.place(i / (2 * 2448));
      loud.wire[i] *= place > 4 && place < 11 ? 1000 : 1;
    }

    quiet.receive();
    loud.receive(block -> block > 30 && turn.place(block) == 8);

    assertThat(loud.errors).hasSizeGreaterThan(40).isEqualTo(quiet.errors);
    assertThat(loud.variances).isEqualTo(quiet.variances);
    assertThat(loud.reception).isEqualTo(quiet.reception);
    assertThat(loud.relocks).isEmpty();
    assertThat(loud.surveys).isEmpty();
  }

  @Test
  void everySlotHasItsVerdictAsSoonAsItsTimeHasPassed() {
    TestChannel channel = TestChannel.radio(11).inTurns(new Turn(9, 0, 3));
    float[] wire = channel.send(80).slip(0, 1000).addNoise(0.01).wire;
    SlotSink demodulator = channel.waveform.newDemodulator(channel);
    for (int block = 0; block < 80; block++) {
      float[] samples = Arrays.copyOfRange(wire, 2 * 2448 * block, 2 * 2448 * (block + 1));
      demodulator.arriving(samples, 900);
      long before = channel.verdicts;
      demodulator.arriving(samples, 1020);
      if (block > 20) {
        assertThat(new long[] {before, channel.verdicts}).containsExactly(block - 1, block);
      }
      demodulator.slot(block, samples);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 150", "2, 100", "8, 100"})
  void neverLocksOnNoiseAndZeros(int slots, int blocks) {
    Turn turn = new Turn(slots + 3, 0, slots);
    TestChannel channel = TestChannel.pilots(1152, 2, blocks + slots).inTurns(turn).send(blocks);
    Arrays.fill(channel.wire, 1);
    channel.addNoise(1).blank(turn, 0).receive();

    assertThat(channel.reception.everLocked()).isFalse();
    assertThat(channel.lost).hasSize(blocks);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8})
  @Tag("slow")
  void neverLocksOnMuchNoise(int slots) {
    neverLocksOnNoiseAndZeros(slots, 500);
  }

  /** An end that hears itself finds the same pilots, under the numbers of its own turn. */
  @Test
  void neverLocksOnTheOtherDirection() {
    TestChannel always = TestChannel.pilots(1152, 2, 12);
    TestChannel channel = always.inTurns(new Turn(17, 9, 5));
    channel.wire = always.inTurns(new Turn(17, 0, 8)).send(60).wire;

    assertThat(channel.addNoise(0.01).receive().reception.everLocked()).isFalse();
  }

  @Test
  void aDirectionWithNoTurnSendsNothingAndLooksForNothing() {
    TestChannel always = TestChannel.pilots(1152, 2, 13).send(120);
    TestChannel channel = always.inTurns(new Turn(1, 0, 0)).send(120);
    assertThat(SampleKernels.INSTANCE.energy(channel.wire)).isZero();

    channel.wire = always.wire;
    assertThat(channel.receive().lost).hasSize(120);
    assertThat(channel.surveys).isEmpty();
  }

  @Test
  void theLeadInGrowsWithTheSilenceAndCoversAMedium() {
    Waveform waveform = new PilotWaveform(1152, 2, 50, 0, 1e6);
    Waveform inTurns = waveform.inTurns(new Turn(420, 210, 200));

    assertThat(waveform.inTurns(Turn.ALWAYS).lockSlots()).isEqualTo(64);
    assertThat(inTurns.lockSlots()).isEqualTo(220 + 64);
    assertThat(inTurns.leadInSlots()).isEqualTo(2 * (220 + 64) + 50);
    assertThat(waveform.minTurnSlots(128)).isEqualTo(1);
    assertThat(waveform.minTurnSlots(60_000)).isEqualTo(24);
  }
}
