package backchannel.coding.signal;

import static java.lang.Integer.rotateLeft;

/** The scalar twin of {@link VectorNoise}. */
final class ScalarNoise implements NoiseKernels {
  @Override
  public void eightRounds(int[] in, int first0, int first1, int second0, int second1, int[] out) {
    for (int i = 0; i < PAIRS; i++) {
      int a = in[i] + first0;
      int b = in[PAIRS + i] + first1;
      a += b;
      b = rotateLeft(b, 13) ^ a;
      a += b;
      b = rotateLeft(b, 15) ^ a;
      a += b;
      b = rotateLeft(b, 26) ^ a;
      a += b;
      b = rotateLeft(b, 6) ^ a;
      a += second0;
      b += second1;
      a += b;
      b = rotateLeft(b, 17) ^ a;
      a += b;
      b = rotateLeft(b, 29) ^ a;
      a += b;
      b = rotateLeft(b, 16) ^ a;
      a += b;
      out[i] = a;
      out[PAIRS + i] = rotateLeft(b, 24) ^ a;
    }
  }

  @Override
  public void radii(int[] words, int key0, int key1, float[] normals) {
    for (int i = 0; i < PAIRS; i++) {
      int coarse = words[i] + key0;
      int fine = (((words[PAIRS + i] + key1) & FINE_MASK) << 1) | 1;
      float uniform = (float) (coarse >>> 1) * 0x1p-31f + (float) fine * 0x1p-41f;
      int bits = Float.floatToRawIntBits(uniform) - ROOT_HALF_BITS;
      float f = Float.intBitsToFloat((bits & 0x7fffff) + ROOT_HALF_BITS) - 1;
      float p = ((f * LOG7 + LOG6) * f + LOG5) * f + LOG4;
      p = (((p * f + LOG3) * f + LOG2) * f + LOG1) * f + LOG0;
      float radius = (float) Math.sqrt(p * f + (float) (bits >> 23) * MINUS_TWO_LN_2);
      normals[i] = Float.intBitsToFloat(Float.floatToRawIntBits(radius) ^ (coarse << 31));
    }
  }

  @Override
  public void rotate(int[] words, int key1, float[] normals) {
    for (int i = 0; i < PAIRS; i++) {
      float x = (float) (((words[PAIRS + i] + key1) >> 8) | 1) * 0x1p-23f;
      float t = x * x;
      float radius = normals[i];
      normals[i] = ((((t * COS4 + COS3) * t + COS2) * t + COS1) * t + COS0) * radius;
      normals[PAIRS + i] = ((((t * SIN4 + SIN3) * t + SIN2) * t + SIN1) * t + SIN0) * x * radius;
    }
  }

  @Override
  public void addScaled(float[] normals, int from, float sigma, float[] values, int at, int count) {
    for (int i = 0; i < count; i++) {
      values[at + i] += normals[from + i] * sigma;
    }
  }
}
