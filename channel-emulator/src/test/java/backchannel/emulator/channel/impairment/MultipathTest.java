package backchannel.emulator.channel.impairment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.signal.SampleKernels;
import backchannel.emulator.channel.Blocks;
import backchannel.experiment.Impairments;
import backchannel.phy.slot.SlotSink;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MultipathTest {
  private static final int BLOCK = 500;

  private static float[] through(
      List<Impairments.Echo> paths, Impairments.Fading fading, double frequency, int blocks) {
    Blocks out = new Blocks(BLOCK);
    Impairments keys = new Impairments(0, 0, 0, 0, null, null, fading, null, null, paths);
    SlotSink chain = new ImpairmentChain(keys, 1e6, BLOCK, 1, 0, 1, 20).paths(null, out);
    for (int block = 0; block < blocks; block++) {
      chain.slot(block, Blocks.tone(frequency, (long) block * BLOCK, BLOCK));
    }
    return out.samples();
  }

  @ParameterizedTest
  @CsvSource({"0.11, 3000, 0", "-0.3, 1500, 12", "0.02, 199250, 12"})
  void aToneGetsTheResponseOfThePaths(double frequency, long delayNanos, int lag) {
    float[] out =
        through(
            List.of(
                new Impairments.Echo(0, 10, 0),
                new Impairments.Echo(delayNanos, 10 + 20 * Math.log10(0.75), 90)),
            null,
            frequency,
            4);
    for (int n = BLOCK; n < 4 * BLOCK; n++) {
      double direct = 2 * Math.PI * frequency * (n - lag);
      double echo = direct - 2 * Math.PI * frequency * delayNanos / 1000 + Math.PI / 2;
      assertThat((double) out[2 * n])
          .isCloseTo(0.8 * Math.cos(direct) + 0.6 * Math.cos(echo), within(1e-3));
      assertThat((double) out[2 * n + 1])
          .isCloseTo(0.8 * Math.sin(direct) + 0.6 * Math.sin(echo), within(1e-3));
    }
  }

  /**
   * Two opposite paths would cancel for good if they faded together. There are some 20,000 fades.
   */
  @Test
  void eachPathFadesByItself() {
    float[] out =
        through(
            List.of(new Impairments.Echo(0, 0, 0), new Impairments.Echo(0, 0, 180)),
            new Impairments.Fading(0, 20_000),
            0,
            1000);
    assertThat(SampleKernels.INSTANCE.energy(out) / (out.length / 2.0)).isCloseTo(1, within(0.05));
  }
}
