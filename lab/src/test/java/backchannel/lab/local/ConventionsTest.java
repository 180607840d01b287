package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.ChannelQuality;
import backchannel.coding.modulation.ModulatedCode;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.LinkSetting;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Summary;
import backchannel.phy.design.LinkDesign;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The table of docs/conventions.md. */
class ConventionsTest {
  private static final String UNCODED = "outer.code=uncoded outer.info_bits=500 stop.frames=100 ";

  private static Experiment keys(String settings) {
    return Experiments.of((UNCODED + settings).split(" "));
  }

  @ParameterizedTest
  @ValueSource(strings = {"forward.esn0_db=-3", "forward.ebn0_db=9", "modulation=bpsk"})
  void theFeedbackNoiseStaysPutWhateverTheForwardOneIs(String forward) {
    LinkDesign link = LinkDesign.of(keys("feedback.esn0_db=20 " + forward));
    assertThat(link.budget().noisePower(LinkDirection.FEEDBACK)).isCloseTo(0.01, within(1e-12));
  }

  @Test
  void aRunIsThatOfTheSameNoiseAsAVariance() {
    Result result = Links.run(keys("forward.esn0_db=3 feedback.esn0_db=13"));
    Result same = Links.run(keys("forward.esn0_db=3 feedback.noise_variance=0.1"));
    assertThat(result.bitErrors()).isPositive().isEqualTo(same.bitErrors());
    assertThat(Summary.of(result))
        .contains("feedback Es/N0 13.00 dB", "3.00 dB on each real value");
  }

  /** A real value of power 1 has the wrong sign with the chance Q(√ρ). */
  @ParameterizedTest
  @CsvSource({"qpsk, 2", "bpsk, 5.0103"})
  void rhoIsTheSnrThatARealValueMeets(String modulation, double rhoDb) {
    Result result = Links.run(keys("inner.rounds=1 forward.esn0_db=2 modulation=" + modulation));
    assertThat(result.rhoDb()).isCloseTo(rhoDb, within(1e-4));
    assertThat(result.measured().rhoDb()).isCloseTo(rhoDb, within(1e-3));
    Links.assertShare(result.bitErrors(), result.bits(), Links.q(Math.pow(10, rhoDb / 20)));
  }

  @Test
  void theMeasuredRhoPaysForOverspending() {
    Result result = Links.run(keys("forward.esn0_db=0 inner.design.esn0_db=10"));
    assertThat(result.rhoDb()).isZero();
    assertThat(result.operatingPoint().rhoDb())
        .isGreaterThan(1)
        .isCloseTo(10 * Math.log10(result.inner().powerRatio()), within(0.01));
  }

  @Test
  void aDesignThatIsHeldStaysTheSameCodeAlongASweep() {
    String held = "inner.design.esn0_db=0 feedback.esn0_db=20 forward.esn0_db=";
    ChannelQuality any = new ChannelQuality(1, 0.01);
    assertThat(snrOn(any, keys(held + "6"))).isEqualTo(snrOn(any, keys(held + "0")));
  }

  private static double snrOn(ChannelQuality channel, Experiment keys) {
    ModulatedCode code = (ModulatedCode) LinkDesign.of(keys).air().inner();
    return code.inner().snr(channel).orElseThrow();
  }

  @Test
  void tuningChangesTheKeyThatTheExperimentUses() {
    Experiment base = keys("feedback.esn0_db=20");
    assertThat(LinkSetting.of(base).feedbackNoise()).isEqualTo(20);
    assertThat(new LinkSetting(2, -5, true).applyTo(base).feedback())
        .isEqualTo(keys("feedback.esn0_db=-5").feedback());
  }

  @ParameterizedTest
  @ValueSource(strings = {"snr_db", "noise_variance"})
  void itIsARivalOfTheOtherTwo(String other) {
    assertThatThrownBy(() -> Experiments.of("feedback={esn0_db: 20, " + other + ": 1}"))
        .hasMessageContaining("both set the noise");
    assertThat(keys("feedback." + other + "=1 feedback.esn0_db=20"))
        .isEqualTo(keys("feedback.esn0_db=20"));
  }
}
