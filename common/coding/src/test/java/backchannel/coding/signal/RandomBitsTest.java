package backchannel.coding.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RandomBitsTest {
  private static byte[] bits(long seed, long stream, long index, int count) {
    byte[] bits = new byte[count];
    RandomBits.fill(seed, stream, index, bits);
    return bits;
  }

  @Test
  void aShortArrayIsTheStartOfALongOne() {
    byte[] whole = bits(1, 2, 3, 256);
    assertThat(whole).containsOnly(0, 1);
    for (int count = 0; count < whole.length; count++) {
      assertThat(bits(1, 2, 3, count)).isEqualTo(Arrays.copyOf(whole, count));
    }
  }

  @Test
  void bitsAreFairAndIndependent() {
    int count = 1 << 20;
    byte[] base = bits(0, 0, 0, count);
    byte[] longer = bits(0, 0, 0, count + 64);
    byte[][] others = {
      new byte[count],
      bits(1, 0, 0, count),
      bits(0, 1, 0, count),
      bits(0, 0, 1, count),
      Arrays.copyOfRange(longer, 1, count + 1),
      Arrays.copyOfRange(longer, 8, count + 8),
      Arrays.copyOfRange(longer, 64, count + 64)
    };
    for (byte[] other : others) {
      assertThat((double) SampleKernels.INSTANCE.differences(base, other))
          .isCloseTo(count / 2.0, within(4.5 * Math.sqrt(count) / 2));
    }
  }

  @Test
  void nearbyArgumentsGiveDifferentSeeds() {
    Set<Long> seen = new HashSet<>();
    for (int i = 0; i < 1 << 15; i++) {
      seen.add(Seeds.derive(i % 32 - 16, i / 32 % 32 - 16, i / 1024 - 16));
    }
    assertThat(seen).hasSize(1 << 15);
  }

  @Test
  void uniformValuesFallBelowAProbabilityThatOften() {
    for (double p : new double[] {0.001, 0.5, 1}) {
      double hits =
          (double) LongStream.range(0, 1_000_000).filter(i -> Seeds.uniform(1, 0, i) < p).count();
      assertThat(hits).isCloseTo(1e6 * p, within(4.5 * Math.sqrt(1e6 * p * (1 - p))));
    }
  }
}
