package backchannel.phy.waveform;

import static backchannel.phy.waveform.TestChannel.meanDb;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShapedWaveformTest {
  private static TestChannel shaped(int samplesPerSymbol) {
    return new TestChannel(new ShapedWaveform(256, samplesPerSymbol), 256, 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5, 32})
  void symbolsComeBackWithInterferenceBelowFiftyDb(int samplesPerSymbol) {
    TestChannel channel = shaped(samplesPerSymbol).send(20).receive();
    assertThat(channel.lost).isEmpty();
    assertThat(meanDb(channel.errors, 0)).isLessThan(-50);
  }

  @Test
  void theMatchedFilterGivesTheStatedEsN0() {
    assertThat(meanDb(shaped(4).send(400).addNoise(0.1).receive().errors, 0))
        .isCloseTo(-10, within(0.06));
  }

  @Test
  void aLostBlockCostsTheTwoSlotsWhosePulsesItHolds() {
    assertThat(shaped(2).send(10).receive(block -> block == 5).lost).containsExactly(4L, 5L);
  }

  /** The square of a root-raised-cosine spectrum is 1, then 1/2 at half the symbol rate, then 0. */
  @Test
  void thePulseHasTheRootRaisedCosineSpectrum() {
    for (double[] point : new double[][] {{0, 1}, {0.3, 1}, {0.5, Math.sqrt(0.5)}, {0.7, 0}}) {
      double sum = 0;
      for (int n = -64; n <= 64; n++) {
        sum += Pulse.at(n / 8.0) * Math.cos(2 * Math.PI * point[0] * n / 8) / 8;
      }
      assertThat(sum).isCloseTo(point[1], within(0.01));
    }
  }
}
