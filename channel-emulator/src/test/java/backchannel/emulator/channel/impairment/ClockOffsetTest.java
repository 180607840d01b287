package backchannel.emulator.channel.impairment;

import static backchannel.emulator.channel.Blocks.tone;
import static backchannel.emulator.channel.impairment.Spectrum.errorPower;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.emulator.channel.Blocks;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClockOffsetTest {
  private static final int BLOCK = 64;
  private final Blocks out = new Blocks(BLOCK);

  @ParameterizedTest
  @CsvSource({"20, 0.31, 4999", "1000, -0.35, 5004", "-1000, 0.01, 4994"})
  void aFastClockTakesMoreSamplesOfALowerTone(double ppm, double frequency, int blocks) {
    ClockOffset clock = new ClockOffset(ppm, BLOCK, false, out);
    for (int block = 0; block < 5000; block++) {
      clock.slot(block, tone(frequency, (long) block * BLOCK, BLOCK));
    }
    assertThat(out.indices).isEqualTo(LongStream.range(0, blocks).boxed().toList());
    float[] steady = Arrays.copyOfRange(out.samples(), 2 * BLOCK, 2 * BLOCK * blocks);
    assertThat(errorPower(steady, tone(frequency / (1 + ppm / 1e6), BLOCK, steady.length / 2)))
        .isLessThan(1e-7);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1000, -1000})
  void aBoundedOneStaysWithinTwoBlocks(double ppm) {
    ClockOffset clock = new ClockOffset(ppm, BLOCK, true, out);
    for (int block = 0; block < 5000; block++) {
      clock.slot(block, new float[2 * BLOCK]);
      assertThat(out.indices.size()).isBetween(block - 1, block + 1);
    }
  }

  @Test
  void aLostBlockSpoilsThoseThatDrawOnIt() {
    ClockOffset clock = new ClockOffset(20, BLOCK, false, out);
    for (int block = 0; block < 10; block++) {
      if (block == 5) {
        clock.lost(block);
      } else {
        clock.slot(block, new float[2 * BLOCK]);
      }
    }
    assertThat(out.lost).containsExactly(4L, 5L, 6L);
  }
}
