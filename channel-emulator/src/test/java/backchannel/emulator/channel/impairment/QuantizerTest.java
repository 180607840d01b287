package backchannel.emulator.channel.impairment;

import static backchannel.emulator.channel.impairment.Spectrum.errorPower;
import static backchannel.emulator.channel.impairment.Spectrum.gaussian;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantizerTest {
  private static double errorDb(int bits, double headroomDb) {
    float[] samples = gaussian(500_000);
    new Quantizer(bits, headroomDb, 1).apply(0, samples);
    return 10 * Math.log10(errorPower(samples, gaussian(500_000)));
  }

  @ParameterizedTest
  @CsvSource({"6, 15", "12, 20"})
  void roundingAddsATwelfthOfTheSquaredStep(int bits, double headroomDb) {
    assertThat(errorDb(bits, headroomDb))
        .isCloseTo(headroomDb - 6.0206 * bits - 4.7712, within(0.03));
  }

  /** Max's best uniform quantisers of a unit normal, which clip: their steps and squared errors. */
  @ParameterizedTest
  @CsvSource({"1, 1.596, 0.3634", "2, 0.9957, 0.1188", "3, 0.5860, 0.03744"})
  void fewBitsGiveTheKnownDistortion(int bits, double step, double distortion) {
    assertThat(errorDb(bits, 20 * Math.log10(step * (1 << (bits - 1)))))
        .isCloseTo(10 * Math.log10(distortion), within(0.06));
  }

  @Test
  void clipsEachRailAtItsHeadroom() {
    float[] samples = {1e3f, -1e3f};
    new Quantizer(16, 20, 8).apply(0, samples);
    assertThat(samples).containsExactly(new float[] {20, -20}, within(1e-3f));
  }
}
