package backchannel.coding.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kernel against complex arithmetic, at counts that end in every kind of remainder. */
class FilterKernelsTest {
  private static final int AT = 5;
  private static final int LENGTH = 400;

  private final Random random = new Random(1);

  private float[][] normals(int parts, int count) {
    float[][] values = new float[parts][count];
    for (float[] part : values) {
      for (int i = 0; i < count; i++) {
        part[i] = (float) random.nextGaussian();
      }
    }
    return values;
  }

  /** Runs both twins on copies. They must agree, and change only so many values from AT on. */
  private static float[][] run(
      float[][] before, int count, BiConsumer<FilterKernels, float[][]> kernel) {
    float[][] vector = Arrays.stream(before).map(float[]::clone).toArray(float[][]::new);
    float[][] scalar = Arrays.stream(before).map(float[]::clone).toArray(float[][]::new);
    kernel.accept(FilterKernels.INSTANCE, vector);
    kernel.accept(new ScalarFilters(), scalar);
    assertThat(vector).isDeepEqualTo(scalar);
    for (int part = 0; part < before.length; part++) {
      System.arraycopy(before[part], AT, scalar[part], AT, count);
    }
    assertThat(scalar).isDeepEqualTo(before);
    return vector;
  }

  private static Complex at(float[][] signal, int i) {
    return new Complex(signal[0][i], signal[1][i]);
  }

  private static void assertNear(Complex value, Complex expected) {
    assertThat(value.subtract(expected).abs()).isLessThan(1e-5);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 15, 16, 21, 64, 151})
  void weighsInTheOrderOfTheTaps(int count) {
    float[] weights = normals(1, 33)[0];
    int[] offsets = random.ints(weights.length, -7, 200).toArray();
    float[] in = normals(1, LENGTH)[0];
    float[][] out =
        run(
            normals(1, LENGTH),
            count,
            (k, to) -> k.weigh(weights, offsets, in, 7, to[0], AT, count));
    for (int i = 0; i < count; i++) {
      float sum = 0;
      for (int k = 0; k < weights.length; k++) {
        sum += weights[k] * in[7 + offsets[k] + i];
      }
      assertThat(out[0][AT + i]).isEqualTo(sum);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 16, 151})
  void multipliesInPlace(int count) {
    float[][] in = normals(2, LENGTH);
    float[][] factors = normals(2, LENGTH);
    float[][] out =
        run(in, count, (k, signal) -> k.multiply(signal, factors, 9, signal, AT, count));
    for (int i = 0; i < count; i++) {
      assertNear(at(out, AT + i), at(in, AT + i).multiply(at(factors, 9 + i)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 16, 151})
  void takesOutAnOffsetAndAnImage(int count) {
    float[][] in = normals(2, LENGTH);
    // With v = y - dc, this is v - image·conj(v) for the image 0.25 + 0.5j.
    float[] map = {0.3f, -0.7f, 0.75f, -0.5f, -0.5f, 1.25f};
    for (int from : new int[] {AT, 200}) {
      float[][] out = run(in, count, (k, signal) -> k.transform(map, signal, from, AT, count));
      for (int i = 0; i < count; i++) {
        Complex v = at(in, from + i).subtract(new Complex(0.3, -0.7));
        assertNear(at(out, AT + i), v.subtract(new Complex(0.25, 0.5).multiply(v.conjugate())));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 16, 151})
  void invertsALineThroughAFadeUpToTheFloor(int count) {
    float[] line = {-0.9f, 0.5f, 0.013f, -0.007f};
    float[][] out =
        run(normals(3, LENGTH), count, (k, to) -> k.invertLine(line, 0.25f, to, AT, count));
    for (int i = 0; i < count; i++) {
      Complex gain = new Complex(-0.9 + 0.013 * i, 0.5 - 0.007 * i);
      boolean faded = gain.abs() < 0.5;
      assertNear(at(out, AT + i), faded ? gain.conjugate().multiply(4) : gain.reciprocal());
      assertThat((double) out[2][AT + i])
          .isCloseTo(faded ? 4 : 1 / (gain.abs() * gain.abs()), within(1e-5));
    }
  }
}
