package backchannel.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.BadInputException;
import backchannel.link.experiment.Experiments;
import org.junit.jupiter.api.Test;

class LinkTest {
  private static Link link(String... settings) {
    return Link.of(Experiments.of(settings));
  }

  @Test
  void theDefaultIsThePapersExperiment() {
    Link link = link();
    assertThat(link.bitsPerSample()).isCloseTo(5.0 / 6, within(1e-12));
    assertThat(link.esn0Db()).isCloseTo(2 + 10 * Math.log10(5.0 / 6), within(1e-9));
    assertThat(link.waveform().slotSamples()).isEqualTo(1152);
    // 2 ms of delay, 20 ms of margin and the slot itself make 20.1 slots.
    assertThat(link.schedule().spacing()).isEqualTo(21);
    assertThat(link.frameLimit()).isEqualTo(2000);
  }

  @Test
  void spacingIsTheLeastCoprimeThatCoversTheWait() {
    assertThat(link("inner.rounds=3").schedule().spacing()).isEqualTo(22);
    assertThat(
            link("forward.delay=0", "feedback.delay=0", "stream.margin=2304us")
                .schedule()
                .spacing())
        .isEqualTo(3);
    assertThat(
            link(
                    "forward.delay=0",
                    "feedback.delay=0",
                    "stream.margin=2304us",
                    "feedback.jitter=1us")
                .schedule()
                .spacing())
        .isEqualTo(5);
  }

  @Test
  void bpskHasTwiceTheSnrOnItsOneDimension() {
    assertThat(link("modulation=bpsk", "forward.esn0_db=0").quality().rho()).isEqualTo(2);
    assertThat(link("modulation=qpsk", "forward.esn0_db=0").quality().rho()).isEqualTo(1);
  }

  @Test
  void feedbackSnrIsEchoPowerOverFeedbackNoise() {
    Link link = link("forward.esn0_db=3", "feedback.snr_db=20");
    assertThat((1 + link.forwardNoise()) / link.feedbackNoise()).isCloseTo(100, within(1e-9));
  }

  @Test
  void shortFramesShareASlotAndFillBitsArePaidFor() {
    Link link =
        link("outer.code=uncoded", "outer.info_bits=10", "modulation=8psk", "inner.rounds=1");
    assertThat(link.layout()).isEqualTo(new SlotLayout(4, 64, 2));
    assertThat(link.bitsPerSample()).isEqualTo(2.5);
  }

  @Test
  void durationCountsWholeFramesInSampleTime() {
    assertThat(link("stop.duration=1s").frameLimit()).isEqualTo(1_000_000 / 2304);
    assertThat(link("stop.duration=2304ms", "stop.frames=5000").frameLimit()).isEqualTo(1000);
  }

  @Test
  void snrIsCappedWithAWarning() {
    Link link = link("inner.rounds=20", "feedback.noise_variance=0", "forward.esn0_db=10");
    assertThat(link.snrPredicted()).isEqualTo(1e12);
    assertThat(link.warnings()).singleElement().asString().contains("120 dB");
  }

  @Test
  void refusesMoreSamplesInFlightThanMemoryAllows() {
    assertThatThrownBy(() -> link("forward.delay=10s", "stream.sample_rate=100M"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("stream.sample_rate");
  }
}
