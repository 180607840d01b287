package backchannel.emulator.channel;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.signal.GaussianNoise;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class NoiseAheadTest {
  @Test
  void itGivesTheStreamsOwnValuesWhetherItsUserGoesOnSkipsOrGoesBack() {
    SplittableRandom random = new SplittableRandom(1);
    GaussianNoise direct = new GaussianNoise(7, 3);
    try (NoiseAhead ahead = new NoiseAhead(7, 3)) {
      ahead.start();
      long next = 0;
      for (int call = 0; call < 300; call++) {
        int count = random.nextInt(1, 9000);
        float[] expected = new float[count + 5];
        Arrays.fill(expected, 0.3f);
        float[] values = expected.clone();
        direct.add(next, expected, 5, count, 0.7f);
        ahead.add(next, values, 5, count, 0.7f);
        assertThat(Arrays.mismatch(values, expected)).as("call %d", call).isEqualTo(-1);
        next += count + (call % 20 == 19 ? random.nextInt(-20_000, 200_000) : 0);
        // The other thread is at times far ahead, and at times behind.
        LockSupport.parkNanos(call % 8 == 0 ? 2_000_000 : 0);
      }
    }
  }
}
