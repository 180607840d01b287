package backchannel.coding.turbo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

/** Compares each half-iteration with a sum over every message of a toy code. */
class LogMapPairTest {
  private static final int[] INTERLEAVER = {7, 2, 9, 4, 0, 5, 8, 1, 6, 3};
  private static final int BITS = INTERLEAVER.length;

  @Test
  void givesExactPosteriors() {
    Random random = new Random(1);
    for (int frame = 0; frame < 10; frame++) {
      float[] softBits = new float[3 * BITS + 12];
      for (int i = 0; i < softBits.length; i++) {
        softBits[i] = 6 * random.nextFloat() - 3;
      }
      LogMapPair pair = new LogMapPair(INTERLEAVER);
      pair.load(softBits);
      double[] prior = new double[BITS];
      for (int half = 0; half < 4; half++) {
        pair.update(half % 2);
        double[] posterior = posteriors(softBits, prior, half % 2);
        for (int bit = 0; bit < BITS; bit++) {
          assertThat(pair.softBit(half % 2, bit)).isCloseTo(posterior[bit], within(1e-9));
          prior[bit] = posterior[bit] - prior[bit] - softBits[3 * bit];
        }
      }
    }
  }

  private static double[] posteriors(float[] softBits, double[] prior, int side) {
    double[][] sums = new double[BITS][2];
    for (int message = 0; message < 1 << BITS; message++) {
      double weight = Math.exp(-cost(message, softBits, prior, side));
      for (int bit = 0; bit < BITS; bit++) {
        sums[bit][message >> bit & 1] += weight;
      }
    }
    double[] posterior = new double[BITS];
    for (int bit = 0; bit < BITS; bit++) {
      posterior[bit] = Math.log(sums[bit][0] / sums[bit][1]);
    }
    return posterior;
  }

  private static double cost(int message, float[] softBits, double[] prior, int side) {
    // The register's input at step k is a[k + 3], and the tail makes it 0.
    int[] a = new int[BITS + 6];
    double cost = 0;
    for (int k = 0; k < BITS + 3; k++) {
      if (k < BITS) {
        int bit = side == 0 ? k : INTERLEAVER[k];
        int x = message >> bit & 1;
        a[k + 3] = x ^ a[k + 1] ^ a[k];
        cost += x * (softBits[3 * bit] + prior[bit]);
        cost += (a[k + 3] ^ a[k + 2] ^ a[k]) * softBits[3 * k + 1 + side];
      } else {
        int tail = 3 * BITS + 6 * side + 2 * (k - BITS);
        cost += (a[k + 1] ^ a[k]) * softBits[tail];
        cost += (a[k + 2] ^ a[k]) * softBits[tail + 1];
      }
    }
    return cost;
  }
}
