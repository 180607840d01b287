package backchannel.coding.signal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The scalar twin of {@link VectorSamples}. It also fixes the order of a sum: within each chunk,
 * value i goes to the float total of column i mod 16; the columns then join a double in order, and
 * the last few values join it one by one.
 */
final class ScalarSamples implements SampleKernels {
  static final int COLUMNS = 16;

  /** Short enough that a column's 128 roundings stay below 1e-5. */
  static final int CHUNK = 128 * COLUMNS;

  static final int ONE_BITS = Float.floatToRawIntBits(1);

  private static final VarHandle FLOATS =
      MethodHandles.byteArrayViewVarHandle(float[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long LOW_SEVEN_BITS = 0x7f7f7f7f7f7f7f7fL;

  @Override
  public void pack(float[] values, int from, int count, byte[] bytes, int at) {
    for (int i = 0; i < count; i++) {
      FLOATS.set(bytes, at + Float.BYTES * i, values[from + i]);
    }
  }

  @Override
  public void unpack(byte[] bytes, int at, float[] values, int from, int count) {
    for (int i = 0; i < count; i++) {
      values[from + i] = (float) FLOATS.get(bytes, at + Float.BYTES * i);
    }
  }

  @Override
  public double energy(float[] values) {
    return energy(values, values.length);
  }

  @Override
  public double energy(float[] values, int count) {
    return sumOfSquares(values, null, count);
  }

  @Override
  public double distance(float[] a, float[] b) {
    return sumOfSquares(a, b, a.length);
  }

  private static double sumOfSquares(float[] a, float @Nullable [] b, int count) {
    int whole = count - count % COLUMNS;
    double sum = 0;
    for (int start = 0; start < whole; start += CHUNK) {
      int end = Math.min(whole, start + CHUNK);
      for (int column = 0; column < COLUMNS; column++) {
        float total = 0;
        for (int i = start + column; i < end; i += COLUMNS) {
          float value = b == null ? a[i] : a[i] - b[i];
          total += value * value;
        }
        sum += total;
      }
    }
    return addRest(sum, a, b, whole, count);
  }

  /** Adds the squares that fill no row of columns. */
  static double addRest(double sum, float[] a, float @Nullable [] b, int from, int end) {
    for (int i = from; i < end; i++) {
      float value = b == null ? a[i] : a[i] - b[i];
      sum += value * value;
    }
    return sum;
  }

  @Override
  public void filter(float[][] weights, float[][] in, int from, float[][] sums, int count) {
    filterRange(weights, in, from, sums, 0, count);
  }

  static void filterRange(
      float[][] weights, float[][] in, int from, float[][] sums, int first, int end) {
    for (int i = first; i < end; i++) {
      float sumRe = sums[0][i];
      float sumIm = sums[1][i];
      for (int k = 0; k < weights[0].length; k++) {
        float re = in[0][from + i + k];
        float im = in[1][from + i + k];
        sumRe += re * weights[0][k] - im * weights[1][k];
        sumIm += im * weights[0][k] + re * weights[1][k];
      }
      sums[0][i] = sumRe;
      sums[1][i] = sumIm;
    }
  }

  @Override
  public void signs(byte[] bits, float[] values) {
    signsFrom(0, bits, values);
  }

  static void signsFrom(int first, byte[] bits, float[] values) {
    for (int i = first; i < bits.length; i++) {
      values[i] = Float.intBitsToFloat(ONE_BITS | (bits[i] << 31));
    }
  }

  @Override
  public int differences(byte[] a, byte[] b) {
    int i = Arrays.mismatch(a, 0, a.length, b, 0, a.length);
    if (i < 0) {
      return 0;
    }
    int count = 0;
    for (; i <= a.length - Long.BYTES; i += Long.BYTES) {
      long x = (long) LONGS.get(a, i) ^ (long) LONGS.get(b, i);
      // The carry sets the top bit of every byte that is not zero.
      count += Long.bitCount((((x & LOW_SEVEN_BITS) + LOW_SEVEN_BITS) | x) & ~LOW_SEVEN_BITS);
    }
    for (; i < a.length; i++) {
      count += a[i] == b[i] ? 0 : 1;
    }
    return count;
  }
}
