package backchannel.coding.signal;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.ROL;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** Noise by the Vector API, operation for operation as in {@link ScalarNoise}. */
final class VectorNoise implements NoiseKernels {
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = INTS.length();
  private static final ScalarNoise TAIL = new ScalarNoise();

  // Java 17 can lose track of the class of a vector that is loaded or converted, or late in a long
  // method. The operation then stays uncompiled for good. A cast to the exact class prevents that.
  private static final Class<? extends IntVector> EXACT_INTS = IntVector.zero(INTS).getClass();
  private static final Class<? extends FloatVector> EXACT = FloatVector.zero(FLOATS).getClass();

  @Override
  public void eightRounds(int[] in, int first0, int first1, int second0, int second1, int[] out) {
    for (int i = 0; i < PAIRS; i += LANES) {
      IntVector a = EXACT_INTS.cast(IntVector.fromArray(INTS, in, i)).add(first0);
      IntVector b = EXACT_INTS.cast(IntVector.fromArray(INTS, in, PAIRS + i)).add(first1);
      a = a.add(b);
      b = b.lanewise(ROL, 13).lanewise(XOR, a);
      a = a.add(b);
      b = b.lanewise(ROL, 15).lanewise(XOR, a);
      a = a.add(b);
      b = b.lanewise(ROL, 26).lanewise(XOR, a);
      a = a.add(b);
      b = b.lanewise(ROL, 6).lanewise(XOR, a).add(second1);
      a = a.add(second0).add(b);
      b = b.lanewise(ROL, 17).lanewise(XOR, a);
      a = a.add(b);
      b = b.lanewise(ROL, 29).lanewise(XOR, a);
      a = a.add(b);
      b = b.lanewise(ROL, 16).lanewise(XOR, a);
      a = a.add(b);
      EXACT_INTS.cast(a).intoArray(out, i);
      EXACT_INTS.cast(b.lanewise(ROL, 24).lanewise(XOR, a)).intoArray(out, PAIRS + i);
    }
  }

  @Override
  public void radii(int[] words, int key0, int key1, float[] normals) {
    // Three passes, because short methods are the ones that keep their vectors' classes.
    uniforms(words, key0, key1, normals);
    magnitudes(normals);
    signs(words, key0, normals);
  }

  private static void uniforms(int[] words, int key0, int key1, float[] normals) {
    for (int i = 0; i < PAIRS; i += LANES) {
      IntVector coarse =
          EXACT_INTS.cast(IntVector.fromArray(INTS, words, i)).add(key0).lanewise(LSHR, 1);
      IntVector fine =
          EXACT_INTS
              .cast(IntVector.fromArray(INTS, words, PAIRS + i))
              .add(key1)
              .and(FINE_MASK)
              .lanewise(LSHL, 1)
              .or(1);
      FloatVector high = EXACT.cast(EXACT_INTS.cast(coarse).convertShape(I2F, FLOATS, 0));
      FloatVector low = EXACT.cast(EXACT_INTS.cast(fine).convertShape(I2F, FLOATS, 0));
      EXACT.cast(high.mul(0x1p-31f).add(low.mul(0x1p-41f))).intoArray(normals, i);
    }
  }

  private static void magnitudes(float[] normals) {
    for (int i = 0; i < PAIRS; i += LANES) {
      FloatVector uniform = EXACT.cast(FloatVector.fromArray(FLOATS, normals, i));
      IntVector bits = EXACT_INTS.cast(uniform.reinterpretShape(INTS, 0)).sub(ROOT_HALF_BITS);
      IntVector mantissa = EXACT_INTS.cast(bits.and(0x7fffff).add(ROOT_HALF_BITS));
      FloatVector f = EXACT.cast(mantissa.reinterpretShape(FLOATS, 0)).sub(1);
      FloatVector p = f.mul(LOG7).add(LOG6).mul(f).add(LOG5).mul(f).add(LOG4);
      p = p.mul(f).add(LOG3).mul(f).add(LOG2).mul(f).add(LOG1).mul(f).add(LOG0);
      FloatVector exponent =
          EXACT.cast(EXACT_INTS.cast(bits.lanewise(ASHR, 23)).convertShape(I2F, FLOATS, 0));
      FloatVector radius = p.mul(f).add(exponent.mul(MINUS_TWO_LN_2)).sqrt();
      EXACT.cast(radius).intoArray(normals, i);
    }
  }

  private static void signs(int[] words, int key0, float[] normals) {
    for (int i = 0; i < PAIRS; i += LANES) {
      IntVector sign =
          EXACT_INTS.cast(IntVector.fromArray(INTS, words, i)).add(key0).lanewise(LSHL, 31);
      FloatVector radius = EXACT.cast(FloatVector.fromArray(FLOATS, normals, i));
      IntVector signed = EXACT_INTS.cast(radius.reinterpretShape(INTS, 0)).lanewise(XOR, sign);
      EXACT.cast(EXACT_INTS.cast(signed).reinterpretShape(FLOATS, 0)).intoArray(normals, i);
    }
  }

  @Override
  public void rotate(int[] words, int key1, float[] normals) {
    for (int i = 0; i < PAIRS; i += LANES) {
      IntVector angle =
          EXACT_INTS
              .cast(IntVector.fromArray(INTS, words, PAIRS + i))
              .add(key1)
              .lanewise(ASHR, 8)
              .or(1);
      FloatVector x = EXACT.cast(EXACT_INTS.cast(angle).convertShape(I2F, FLOATS, 0)).mul(0x1p-23f);
      FloatVector t = x.mul(x);
      FloatVector radius = EXACT.cast(FloatVector.fromArray(FLOATS, normals, i));
      FloatVector cos = t.mul(COS4).add(COS3).mul(t).add(COS2).mul(t).add(COS1).mul(t).add(COS0);
      FloatVector sin = t.mul(SIN4).add(SIN3).mul(t).add(SIN2).mul(t).add(SIN1).mul(t).add(SIN0);
      EXACT.cast(cos.mul(radius)).intoArray(normals, i);
      EXACT.cast(sin.mul(x).mul(radius)).intoArray(normals, PAIRS + i);
    }
  }

  @Override
  public void addScaled(float[] normals, int from, float sigma, float[] values, int at, int count) {
    int whole = FLOATS.loopBound(count);
    for (int i = 0; i < whole; i += LANES) {
      FloatVector value = EXACT.cast(FloatVector.fromArray(FLOATS, values, at + i));
      FloatVector normal = EXACT.cast(FloatVector.fromArray(FLOATS, normals, from + i));
      EXACT.cast(value.add(EXACT.cast(normal.mul(sigma)))).intoArray(values, at + i);
    }
    TAIL.addScaled(normals, from + whole, sigma, values, at + whole, count - whole);
  }
}
