package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.BadInputException;
import backchannel.coding.theory.Decibels;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;
import backchannel.receiver.PayloadSink;
import backchannel.transmitter.PayloadSource;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole link through the emulator's impairments. An @ in a setting means both directions. */
class RadioLinkTest {
  private static final String PILOTS = "waveform.sync=pilots ";
  private static final String SHAPED = PILOTS + "waveform.samples_per_symbol=2 ";
  private static final String QUICK = "outer.code=uncoded outer.info_bits=2304 stop.frames=200 ";

  private static LinkDesign link(String settings) {
    String both = settings.replaceAll("@(\\S+)", "forward$1 feedback$1");
    return LinkDesign.of(Experiments.of(both.strip().split(" +")).inProcess());
  }

  private static Result run(String settings) {
    return new InProcessRun(link(settings), new RunObserver() {}, () -> false, null)
        .carry(PayloadSource.TEST_BITS, PayloadSink.TEST_BITS)
        .result();
  }

  private static double lossDb(Result result) {
    return Decibels.toDb(result.inner().snrPredicted() / result.inner().snrMeasured());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "waveform.samples_per_symbol=3",
        PILOTS + "@.gain_db=-50 @.phase_deg=130 @.frequency_offset_hz=200 @.dc_offset_db=3",
        PILOTS + "@.iq_imbalance.gain_db=1 @.iq_imbalance.phase_deg=8 @.frequency_offset_hz=-5000",
        PILOTS + "modulation=bpsk @.phase_deg=90 @.gain_db=30 @.quantizer.bits=10",
        PILOTS + "inner.rounds=4 forward.esn0_db=5 feedback.noise_variance=0.001 @.phase_deg=45",
        SHAPED + "forward.clock_offset_ppm=20 feedback.clock_offset_ppm=-20 @.phase_deg=10",
        SHAPED + "forward.clock_offset_ppm=-200 feedback.clock_offset_ppm=200 stream.margin=0"
      })
  void syncKeepsTheSnrOfTheory(String settings) {
    Result result = run(QUICK + settings);
    assertThat(result.status()).isEqualTo(Result.Status.COMPLETED);
    assertThat(result.warnings()).isEmpty();
    assertThat(lossDb(result)).isCloseTo(0, within(0.15));
  }

  @Test
  void theResultGivesTheOffsetAndTheSwapThatEachEndTookOut() {
    Result result =
        run(
            QUICK
                + SHAPED
                + "waveform.equalizer_taps=21 forward.esn0_db=3 @.dc_offset_db=0"
                + " forward.frequency_offset_hz=120k forward.clock_offset_ppm=-50 forward.swap_iq=true"
                + " feedback.frequency_offset_hz=-120k feedback.clock_offset_ppm=50");

    assertThat(result.warnings()).isEmpty();
    assertThat(lossDb(result)).isCloseTo(0, within(0.15));
    assertThat(result.radio().forward().frequencyOffsetHz()).isCloseTo(120e3, within(10.0));
    assertThat(result.radio().forward().inverted()).isTrue();
    assertThat(result.radio().feedback().frequencyOffsetHz()).isCloseTo(-120e3, within(10.0));
    assertThat(result.radio().feedback().inverted()).isFalse();
  }

  @Test
  void pilotsCountInEbN0AndInBitsPerSample() {
    LinkDesign link = link(SHAPED);
    assertThat(link.air().waveform().slotSamples()).isEqualTo(2 * 1224);
    assertThat(link.budget().bitsPerSample()).isCloseTo(1920.0 / 2 / 1224, within(1e-12));
    assertThat(link.budget().esn0Db())
        .isCloseTo(2 + Decibels.toDb(1920.0 / 2 / 1224), within(1e-9));
  }

  /** The ideal link needs 1.43 dB for an FER of 0.01, and open-loop BPSK 3.38 dB. */
  @Test
  void shapedPulsesAndAClockOffsetCostLessThanThreeQuartersOfADb() {
    Result result = run(SHAPED + "@.clock_offset_ppm=20 forward.ebn0_db=2.18 stop.frames=1000");
    assertThat(result.ferInterval().get(1)).isLessThan(0.01);
  }

  /** At K = 10 the mean of 1/|h|² is (K + 1)·exp(-K)·Ei(K) = 1.244, or 0.95 dB. */
  @Test
  void fadingCostsWhatDividingByTheGainMust() {
    Result result =
        run(
            QUICK
                + PILOTS
                + "stop.frames=1000 inner.rounds=1 forward.esn0_db=10"
                + " forward.fading.k_factor=10 forward.fading.doppler_hz=100");
    assertThat(lossDb(result)).isCloseTo(0.95, within(0.3));
  }

  @ParameterizedTest
  @CsvSource({
    "gain_db, =1",
    "phase_deg, =5",
    "frequency_offset_hz, =1",
    "frequency_drift_hz_per_s, =1",
    "swap_iq, =true",
    "clock_offset_ppm, =1",
    "dc_offset_db, =-30",
    "iq_imbalance, .gain_db=1",
    "fading, .k_factor=5"
  })
  void anImpairmentThatNeedsSyncSaysSo(String key, String value) {
    for (String direction : new String[] {"forward.", "feedback."}) {
      assertThat(link("waveform.sync=none " + direction + key + value).warnings())
          .anyMatch(warning -> warning.startsWith(direction + key + " needs sync"));
      assertThat(link(direction + key + value).warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "waveform.sync=none @.clock_offset_ppm=-1000",
        PILOTS + "waveform.samples_per_symbol=1 @.clock_offset_ppm=-1000"
      })
  void aDriftThatNothingFollowsNeverStarvesTheTransmitter(String settings) {
    LinkDesign link =
        link(QUICK + "outer.info_bits=512 stop.frames=5000 stream.margin=0 " + settings);
    Tally tally = InProcessLink.run(link, () -> false);
    assertThat(tally.frames()).isEqualTo(5000);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(
      strings = {
        "waveform.sync=none @.clock_offset_ppm=1000",
        "waveform.sync=none @.clock_offset_ppm=-1000 waveform.samples_per_symbol=2",
        SHAPED + "@.clock_offset_ppm=-1000 forward.esn0_db=-30"
      })
  void norDoesAnyOtherDrift(String settings) {
    aDriftThatNothingFollowsNeverStarvesTheTransmitter(settings);
  }

  @Test
  void aLinkThatNeverLocksSaysSo() {
    assertThat(run(QUICK + PILOTS + "forward.esn0_db=-30").warnings())
        .anyMatch(warning -> warning.startsWith("The receiver never found the stream"));
  }

  /** Es/N0 = 10 dB at 2 samples a symbol is noise of −7 dB on a sample. */
  @ParameterizedTest
  @ValueSource(strings = {"", " stream.schedule=adaptive", " inner.design.measure=true"})
  void whateverEndsALinkWithNoLockSaysWhatWasHeard(String settings) {
    String said;
    try {
      Result result =
          run(
              QUICK
                  + SHAPED
                  + "stop.frames=20 stream.margin=0 forward.esn0_db=10 forward.frequency_offset_hz=220k"
                  + settings);
      said = result.error() + " " + result.warnings();
    } catch (RunFailedException e) {
      said = e.getMessage();
    }

    assertThat(said)
        .containsPattern("\\+2[0-3]\\d kHz off centre; noise of -7\\.\\d dB")
        .contains("Lower forward.frequency_offset_hz");
  }

  /** With no echo a frame has (1 - γ)·N·ρ. An echo of the marker would be far worse. */
  @Test
  void aLostSlotReachesTheTransmitterAsAMissingEcho() {
    Result result = run(QUICK + PILOTS + "forward.loss=0.1");
    assertThat(result.count(Count.FORWARD_LOST)).isBetween(20L, 60L);
    assertThat(result.count(Count.FEEDBACK_LOST)).isZero();
    assertThat(result.radio().forward().relocks()).isZero();
    // A blind second round lacks the share of the power that cancels noise.
    assertThat(result.inner().powerRatio()).isBetween(0.94, 0.995);
  }

  @Test
  void deepFadesAreCountedAsRelocks() {
    Result result = run(QUICK + PILOTS + "stop.frames=1000 forward.fading.doppler_hz=10");
    assertThat(result.radio().forward().relocks()).isPositive();
    assertThat(result.radio().feedback().relocks()).isZero();
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("locked again"));
  }

  /** One sample in 10^4 of a complex Gaussian is ln(10^4) times the mean power. */
  @Test
  void peakPowerIsThatOfQpskGoingOutAndOfNoiseComingBack() {
    Result.Radio radio = run(QUICK + "inner.rounds=1 forward.esn0_db=-30 stop.frames=1000").radio();
    assertThat(radio.forward().paprDb()).isCloseTo(0, within(0.02));
    assertThat(radio.feedback().papr9999Db()).isCloseTo(Decibels.toDb(Math.log(1e4)), within(0.2));
    assertThat(radio.feedback().paprDb()).isBetween(10.5, 13.5);
  }

  /**
   * A raised cosine of roll-off b holds b/2 (u - sin(pi u)/pi) of its power in the outer share u of
   * each slope. For b = 0.25 that is 0.5% at u = 0.2939, so 99% lie within 1.103 symbol rates.
   */
  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void theOccupiedBandwidthIsThatOfTheRootRaisedCosine(int samplesPerSymbol) {
    double slope = 0.2939;
    assertThat(0.125 * (slope - Math.sin(Math.PI * slope) / Math.PI))
        .isCloseTo(0.005, within(1e-5));
    double hz = (1.25 - 2 * 0.25 * slope) * 1e6 / samplesPerSymbol;
    Result.Radio radio =
        run(QUICK
                + "stream.sample_rate=1e6 stop.frames=200 waveform.samples_per_symbol="
                + samplesPerSymbol)
            .radio();
    for (Result.RadioPath path : List.of(radio.forward(), radio.feedback())) {
      assertThat(path.occupiedBandwidthHz()).isCloseTo(hz, within(0.005 * hz));
      assertThat(path.spectrumDb().subList(112, 144))
          .allMatch(db -> Math.abs(db - Decibels.toDb(samplesPerSymbol)) < 1);
      assertThat(path.spectrumDb().get(0)).isLessThan(-40);
    }
  }

  @Test
  void anOutsideMediumIsRefusedInProcess() {
    assertThatThrownBy(
            () ->
                InProcessLink.run(
                    link(
                        "forward.medium=zmq forward.send=tcp://127.0.0.1:1 forward.receive=tcp://127.0.0.1:2"),
                    () -> false))
        .isInstanceOf(BadInputException.class);
  }
}
