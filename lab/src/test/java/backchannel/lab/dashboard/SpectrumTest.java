package backchannel.lab.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class SpectrumTest {
  @Test
  void aToneStandsAtItsFrequencyWithItsPower() {
    float[] samples = new float[2 * 4096];
    for (int i = 0; i < 4096; i++) {
      samples[2 * i] = (float) (3 * Math.cos(2 * Math.PI * i / 8));
      samples[2 * i + 1] = (float) (3 * Math.sin(2 * Math.PI * i / 8));
    }
    List<Double> levels = new Spectrum().add(samples);

    assertThat(levels.indexOf(Collections.max(levels)))
        .isEqualTo(Spectrum.BINS / 2 + Spectrum.BINS / 8);
    double power = levels.stream().mapToDouble(db -> Math.pow(10, db / 10)).average().orElseThrow();
    // The levels are rounded to 0.1 dB.
    assertThat(power).isCloseTo(9, within(9 * 0.012));
  }
}
