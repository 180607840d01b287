package backchannel.coding.signal;

import static backchannel.coding.signal.ScalarSamples.CHUNK;
import static backchannel.coding.signal.ScalarSamples.COLUMNS;
import static jdk.incubator.vector.VectorOperators.B2I;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.ROL;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/** The sample kernels by the Vector API, with the results of {@link ScalarSamples}. */
final class VectorSamples implements SampleKernels {
  private static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > COLUMNS
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Byte> BYTES = FLOATS.withLanes(byte.class);
  private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
  private static final int LANES = FLOATS.length();
  private static final ScalarSamples SCALAR = new ScalarSamples();
  private static final ThreadLocal<float[]> TOTALS =
      ThreadLocal.withInitial(() -> new float[COLUMNS]);

  /**
   * Java 17 loses track of a vector's class across a loop, or as an argument; see {@link
   * VectorNoise}.
   */
  private static final Class<? extends FloatVector> EXACT = FloatVector.zero(FLOATS).getClass();

  private static final Class<? extends IntVector> EXACT_INTS = IntVector.zero(INTS).getClass();
  private static final Class<? extends ByteVector> EXACT_BYTES = ByteVector.zero(BYTES).getClass();

  // Reinterpreting a vector is little-endian on every processor, so each lane's bytes are swapped.
  // The swap is written out twice because a vector passed to a method that is not inlined is boxed.

  @Override
  public void pack(float[] values, int from, int count, byte[] bytes, int at) {
    int whole = FLOATS.loopBound(count);
    for (int i = 0; i < whole; i += LANES) {
      FloatVector floats = EXACT.cast(FloatVector.fromArray(FLOATS, values, from + i));
      IntVector x = EXACT_INTS.cast(floats.reinterpretShape(INTS, 0));
      IntVector swapped =
          x.lanewise(ROL, 8).and(0x00ff00ff).or(x.and(0x00ff00ff).lanewise(ROL, 24));
      EXACT_BYTES
          .cast(EXACT_INTS.cast(swapped).reinterpretShape(BYTES, 0))
          .intoArray(bytes, at + Float.BYTES * i);
    }
    SCALAR.pack(values, from + whole, count - whole, bytes, at + Float.BYTES * whole);
  }

  @Override
  public void unpack(byte[] bytes, int at, float[] values, int from, int count) {
    int whole = FLOATS.loopBound(count);
    for (int i = 0; i < whole; i += LANES) {
      ByteVector packed =
          EXACT_BYTES.cast(ByteVector.fromArray(BYTES, bytes, at + Float.BYTES * i));
      IntVector x = EXACT_INTS.cast(packed.reinterpretShape(INTS, 0));
      IntVector swapped =
          x.lanewise(ROL, 8).and(0x00ff00ff).or(x.and(0x00ff00ff).lanewise(ROL, 24));
      EXACT.cast(EXACT_INTS.cast(swapped).reinterpretShape(FLOATS, 0)).intoArray(values, from + i);
    }
    SCALAR.unpack(bytes, at + Float.BYTES * whole, values, from + whole, count - whole);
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

  @Override
  public void filter(float[][] weights, float[][] in, int from, float[][] sums, int count) {
    int whole = FLOATS.loopBound(count);
    for (int i = 0; i < whole; i += LANES) {
      filterLanes(weights[0], weights[1], in[0], in[1], from + i, sums, i);
    }
    ScalarSamples.filterRange(weights, in, from, sums, whole, count);
  }

  private static void filterLanes(
      float[] weightsRe,
      float[] weightsIm,
      float[] inRe,
      float[] inIm,
      int from,
      float[][] sums,
      int at) {
    FloatVector sumRe = FloatVector.fromArray(FLOATS, sums[0], at);
    FloatVector sumIm = FloatVector.fromArray(FLOATS, sums[1], at);
    for (int k = 0; k < weightsRe.length; k++) {
      FloatVector re = FloatVector.fromArray(FLOATS, inRe, from + k);
      FloatVector im = FloatVector.fromArray(FLOATS, inIm, from + k);
      sumRe = re.mul(weightsRe[k]).sub(im.mul(weightsIm[k])).add(EXACT.cast(sumRe));
      sumIm = im.mul(weightsRe[k]).add(re.mul(weightsIm[k])).add(EXACT.cast(sumIm));
    }
    EXACT.cast(sumRe).intoArray(sums[0], at);
    EXACT.cast(sumIm).intoArray(sums[1], at);
  }

  /** A vector is loaded for a quarter of its bytes, since a shorter one would be one more width. */
  @Override
  public void signs(byte[] bits, float[] values) {
    int i = 0;
    for (; i + BYTES.length() <= bits.length; i += LANES) {
      ByteVector bytes = EXACT_BYTES.cast(ByteVector.fromArray(BYTES, bits, i));
      IntVector wide = EXACT_INTS.cast(bytes.convertShape(B2I, INTS, 0));
      IntVector signed = EXACT_INTS.cast(wide.lanewise(LSHL, 31).or(ScalarSamples.ONE_BITS));
      EXACT.cast(signed.reinterpretShape(FLOATS, 0)).intoArray(values, i);
    }
    ScalarSamples.signsFrom(i, bits, values);
  }

  @Override
  public int differences(byte[] a, byte[] b) {
    return SCALAR.differences(a, b);
  }

  private static double sumOfSquares(float[] a, float @Nullable [] b, int count) {
    float[] totals = TOTALS.get();
    int whole = count - count % COLUMNS;
    double sum = 0;
    for (int start = 0; start < whole; start += CHUNK) {
      int end = Math.min(whole, start + CHUNK);
      for (int column = 0; column < COLUMNS; column += LANES) {
        if (b == null) {
          squares(a, start + column, end, totals, column);
        } else {
          squaredDifferences(a, b, start + column, end, totals, column);
        }
      }
      for (float total : totals) {
        sum += total;
      }
    }
    return ScalarSamples.addRest(sum, a, b, whole, count);
  }

  private static void squares(float[] a, int from, int end, float[] totals, int column) {
    FloatVector total = FloatVector.zero(FLOATS);
    for (int i = from; i < end; i += COLUMNS) {
      FloatVector value = FloatVector.fromArray(FLOATS, a, i);
      total = EXACT.cast(value.mul(EXACT.cast(value))).add(EXACT.cast(total));
    }
    EXACT.cast(total).intoArray(totals, column);
  }

  private static void squaredDifferences(
      float[] a, float[] b, int from, int end, float[] totals, int column) {
    FloatVector total = FloatVector.zero(FLOATS);
    for (int i = from; i < end; i += COLUMNS) {
      FloatVector value =
          FloatVector.fromArray(FLOATS, a, i).sub(FloatVector.fromArray(FLOATS, b, i));
      total = EXACT.cast(value.mul(EXACT.cast(value))).add(EXACT.cast(total));
    }
    EXACT.cast(total).intoArray(totals, column);
  }
}
