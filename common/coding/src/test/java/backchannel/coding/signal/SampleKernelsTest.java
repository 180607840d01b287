package backchannel.coding.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleKernelsTest {
  private static final SampleKernels[] TWINS = {SampleKernels.INSTANCE, new ScalarSamples()};

  private final Random random = new Random(1);

  private float[] normals(int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 15, 16, 17, 1000})
  void packsAsAByteBufferDoes(int count) {
    float[] values = normals(count + 4);
    ByteBuffer expected = ByteBuffer.allocate(4 * count + 7);
    expected.position(5).asFloatBuffer().put(values, 3, count);
    for (SampleKernels kernels : TWINS) {
      byte[] bytes = new byte[expected.capacity()];
      kernels.pack(values, 3, count, bytes, 5);
      assertThat(bytes).isEqualTo(expected.array());
      float[] back = new float[count + 2];
      kernels.unpack(bytes, 5, back, 1, count);
      assertThat(Arrays.copyOfRange(back, 1, count + 1))
          .isEqualTo(Arrays.copyOfRange(values, 3, count + 3));
      assertThat(back).startsWith(0).endsWith(0);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 63, 64, 65, 1000})
  void aZeroBecomesOneAndAOneMinusOne(int count) {
    byte[] bits = new byte[count];
    RandomBits.fill(1, 1, 1, bits);
    float[] expected = new float[count];
    for (int i = 0; i < count; i++) {
      expected[i] = bits[i] == 0 ? 1 : -1;
    }
    for (SampleKernels kernels : TWINS) {
      float[] values = new float[count];
      kernels.signs(bits, values);
      assertThat(values).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 15, 16, 2047, 2304, 1_000_003})
  void sumsAreAccurateAndTheSameInBothTwins(int count) {
    float[] constant = new float[count];
    Arrays.fill(constant, 1.1f);
    float[] b = normals(count);
    for (float[] a : new float[][] {normals(count), constant}) {
      double energy = 0;
      double distance = 0;
      for (int i = 0; i < count; i++) {
        energy += (double) a[i] * a[i];
        distance += ((double) a[i] - b[i]) * ((double) a[i] - b[i]);
      }
      assertThat(TWINS[0].energy(a))
          .isEqualTo(TWINS[1].energy(a))
          .isCloseTo(energy, withinPercentage(1e-3));
      assertThat(TWINS[0].distance(a, b))
          .isEqualTo(TWINS[1].distance(a, b))
          .isCloseTo(distance, withinPercentage(1e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 7, 8, 9, 1921})
  void countsDifferences(int count) {
    byte[] a = new byte[count];
    random.nextBytes(a);
    byte[] b = a.clone();
    assertThat(SampleKernels.INSTANCE.differences(a, b)).isZero();
    int changed = 0;
    for (int i = count - 1; i >= 0; i -= 1 + random.nextInt(3), changed++) {
      b[i] = (byte) (b[i] ^ (1 << random.nextInt(8)));
    }
    assertThat(SampleKernels.INSTANCE.differences(a, b)).isEqualTo(changed);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 16, 1187})
  void filtersAsComplexArithmeticDoesAndTheSameInBothTwins(int count) {
    float[][] weights = {normals(21), normals(21)};
    float[][] in = {normals(count + 23), normals(count + 23)};
    float[][] before = {normals(count), normals(count)};
    float[][][] sums = new float[2][][];
    for (int twin = 0; twin < 2; twin++) {
      sums[twin] = new float[][] {before[0].clone(), before[1].clone()};
      TWINS[twin].filter(weights, in, 3, sums[twin], count);
    }
    assertThat(sums[0]).isDeepEqualTo(sums[1]);
    for (int i = 0; i < count; i++) {
      Complex sum = new Complex(before[0][i], before[1][i]);
      for (int k = 0; k < 21; k++) {
        Complex value = new Complex(in[0][3 + i + k], in[1][3 + i + k]);
        sum = sum.add(value.multiply(new Complex(weights[0][k], weights[1][k])));
      }
      assertThat(sum.subtract(new Complex(sums[0][0][i], sums[0][1][i])).abs()).isLessThan(1e-4);
    }
  }
}
