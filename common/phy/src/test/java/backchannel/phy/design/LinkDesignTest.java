package backchannel.phy.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.BadInputException;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.LinkSetting;
import backchannel.experiment.keys.Experiments;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.schedule.Turns;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkDesignTest {
  private static LinkDesign link(String... settings) {
    return LinkDesign.of(Experiments.of(settings));
  }

  private static int fixedSpacing(String... settings) {
    return LinkDesign.of(Experiments.of(settings).inProcess()).air().schedule().spacing();
  }

  @Test
  void theDefaultIsThePapersExperiment() {
    LinkDesign link = link();
    assertThat(link.budget().bitsPerSample()).isCloseTo(5.0 / 6, within(1e-12));
    assertThat(link.budget().esn0Db()).isCloseTo(2 + 10 * Math.log10(5.0 / 6), within(1e-9));
    assertThat(link.air().waveform().slotSamples()).isEqualTo(1152);
    // 2 ms of delay, 20 ms of margin and the slot itself make 20.1 slots.
    assertThat(fixedSpacing()).isEqualTo(21);
    assertThat(link.air().frameLimit()).isEqualTo(2000);
  }

  @Test
  void spacingIsTheLeastCoprimeThatCoversTheWait() {
    assertThat(fixedSpacing("inner.rounds=3")).isEqualTo(22);
    assertThat(fixedSpacing("forward.delay=0", "feedback.delay=0", "stream.margin=2304us"))
        .isEqualTo(3);
    assertThat(
            fixedSpacing(
                "forward.delay=0",
                "feedback.delay=0",
                "stream.margin=2304us",
                "feedback.jitter=1us"))
        .isEqualTo(5);
  }

  /**
   * The receiver needs its lead, half of the 9 ms that are left of the margin, and 2 slots. At a
   * lead of 10 ms that is 8 slots of 2.6 ms, which the 8 answers to a turn of 14 just take. At 150
   * ms the longer header makes a slot 5 ms, so it is 33.
   */
  @ParameterizedTest
  @CsvSource({"10, 0, 14, 8", "2, 0, 8, 5", "10, 10, 8, 20", "150, 0, 8, 35"})
  void throughRadiosAnswersTakeTheFirstTurnThatTheyCanBeReadyFor(
      int leadMs, int delayMs, int turn, int advance) {
    String radios =
        "%s={medium: radio, carrier_hz: 1e9, lead: %dms, delay: %dms, tx: {device: a, gain_db: 0}, rx: {device: b, gain_db: 0}}";
    Turns turns =
        link(
                radios.formatted("forward", leadMs, 0),
                radios.formatted("feedback", leadMs, delayMs),
                "forward.esn0_db=3",
                "stream={duplex: time, margin: %dms}".formatted(2 * leadMs + 9))
            .air()
            .schedule()
            .turns();
    int cycle = turns.forward().cycle();

    assertThat(turns.forward().slots()).isEqualTo(turn);
    assertThat(turns.advance()).isEqualTo(advance);
    assertThat(cycle).isEqualTo(turn + turns.feedback().slots() + 2);
    assertThat((turns.feedback().first() + advance) % cycle).isEqualTo(turn + 1);
  }

  @Test
  void bpskHasTwiceTheSnrOnItsOneDimension() {
    assertThat(link("modulation=bpsk", "forward.esn0_db=0").budget().quality().rho()).isEqualTo(2);
    assertThat(link("modulation=qpsk", "forward.esn0_db=0").budget().quality().rho()).isEqualTo(1);
  }

  @Test
  void feedbackSnrIsEchoPowerOverFeedbackNoise() {
    LinkDesign link = link("forward.esn0_db=3", "feedback.snr_db=20");
    assertThat(
            (1 + link.budget().noisePower(LinkDirection.FORWARD))
                / link.budget().noisePower(LinkDirection.FEEDBACK))
        .isCloseTo(100, within(1e-9));
  }

  @Test
  void shortFramesShareASlotAndFillBitsArePaidFor() {
    LinkDesign link =
        link("outer.code=uncoded", "outer.info_bits=10", "modulation=8psk", "inner.rounds=1");
    assertThat(link.air().layout()).isEqualTo(new SlotLayout(64, 4, 512, 2));
    assertThat(link.budget().bitsPerSample()).isEqualTo(2.5);
  }

  @Test
  void durationCountsWholeFramesInSampleTime() {
    assertThat(link("stop.duration=1s").air().frameLimit()).isEqualTo(1_000_000 / 2304);
    assertThat(link("stop.duration=2304ms", "stop.frames=5000").air().frameLimit()).isEqualTo(1000);
  }

  @Test
  void snrIsCappedWithAWarning() {
    LinkDesign link = link("inner.rounds=20", "feedback.noise_variance=0", "forward.esn0_db=10");
    assertThat(link.snrPredicted()).isEqualTo(1e12);
    assertThat(link.warnings()).singleElement().asString().contains("120 dB");
  }

  /** 2²⁷ samples at 1 MS/s are 134.2 s, for all the rounds and windows together. */
  @ParameterizedTest
  @CsvSource({
    "stream.schedule=fixed, 2, 1152 samples a slot.",
    "stream.schedule=adaptive, 4, times 2 on the adaptive schedule",
    "harq.transmissions=3, 8, times 4 on the adaptive schedule"
  })
  void theLimitOnSamplesInFlightIsTheManuals(String setting, int loops, String words) {
    link(setting, "stream.margin=" + 134.0 / loops + "s");

    assertThatThrownBy(() -> link(setting, "stream.margin=" + 134.3 / loops + "s"))
        .hasMessageContainingAll("134217728", "2 rounds", words);
  }

  @Test
  void refusesMoreSamplesInFlightThanMemoryAllows() {
    assertThatThrownBy(() -> link("forward.delay=10s", "stream.sample_rate=100M"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("stream.sample_rate");
  }

  @Test
  void aMeasuredDesignMovesWithATunedChannel() {
    Experiment keys =
        Experiments.of(
            "forward.esn0_db=3", "inner.design={measure: true, esn0_db: 2, noise_variance: 0.02}");

    LinkDesign tuned = LinkDesign.of(keys).tuned(new LinkSetting(8, 0.1, true).applyTo(keys));

    assertThat(tuned.experiment().inner().design())
        .isEqualTo(new Experiment.Design(7.0, 0.2, true));
  }
}
