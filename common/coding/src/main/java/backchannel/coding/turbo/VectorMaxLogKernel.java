package backchannel.coding.turbo;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * A window in each lane. No vector crosses a call to a method of ours, because one that the
 * compiler did not inline would put it on the heap. Every index is linear in the step, which lets
 * the compiler move the bounds checks out of the loops.
 */
final class VectorMaxLogKernel implements MaxLogKernel {
  private static final VectorSpecies<Short> SPECIES =
      ShortVector.SPECIES_PREFERRED.length() <= LANES
          ? ShortVector.SPECIES_PREFERRED
          : ShortVector.SPECIES_512;

  /**
   * Java 17 loses track of a vector's class in a method this long. If other kernels in the JVM have
   * used other widths, a store then runs uncompiled, and decoding takes four times as long.
   */
  private static final Class<? extends ShortVector> EXACT = ShortVector.zero(SPECIES).getClass();

  private static final int WIDTH = SPECIES.length();
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
  private static final Class<? extends FloatVector> EXACT_FLOATS =
      FloatVector.zero(FLOATS).getClass();
  private static final Class<? extends IntVector> EXACT_INTS = IntVector.zero(INTS).getClass();
  private static final MaxLogKernel SCALAR = new ScalarMaxLogKernel();

  @Override
  public void quantize(float[] softBits, int from, int to, float coarse, float fine, int[] units) {
    int end = from + FLOATS.loopBound(to - from);
    for (int i = from; i < end; i += FLOATS.length()) {
      FloatVector soft = EXACT_FLOATS.cast(FloatVector.fromArray(FLOATS, softBits, i));
      FloatVector shifted = EXACT_FLOATS.cast(soft.mul(coarse).mul(fine).add(ROUNDER));
      EXACT_INTS
          .cast(shifted.reinterpretShape(INTS, 0))
          .min(MOST_ROUNDED)
          .max(LEAST_ROUNDED)
          .intoArray(units, i);
    }
    SCALAR.quantize(softBits, end, to, coarse, fine, units);
  }

  @Override
  public void backward(MaxLogSide side, int from, int to, short[] beta) {
    for (int lane = 0; lane < side.windows; lane += WIDTH) {
      backward(side, from, to, beta, lane);
    }
  }

  @Override
  public void forward(MaxLogSide side, int from, int to, short[] alpha, short[] beta) {
    for (int lane = 0; lane < side.windows; lane += WIDTH) {
      forward(side, from, to, alpha, beta, lane);
    }
  }

  private static void backward(MaxLogSide side, int from, int to, short[] beta, int lane) {
    short[] input = side.input;
    short[] parity = side.parity;
    int row = to * ROW + lane;
    ShortVector zero = ShortVector.zero(SPECIES);
    ShortVector m1 = ShortVector.fromArray(SPECIES, beta, row);
    ShortVector m2 = ShortVector.fromArray(SPECIES, beta, row + LANES);
    ShortVector m3 = ShortVector.fromArray(SPECIES, beta, row + 2 * LANES);
    ShortVector m4 = ShortVector.fromArray(SPECIES, beta, row + 3 * LANES);
    ShortVector m5 = ShortVector.fromArray(SPECIES, beta, row + 4 * LANES);
    ShortVector m6 = ShortVector.fromArray(SPECIES, beta, row + 5 * LANES);
    ShortVector m7 = ShortVector.fromArray(SPECIES, beta, row + 6 * LANES);
    for (int step = to - 1; step >= from; step--) {
      int i = step * LANES + lane;
      int j = step * ROW + lane;
      ShortVector x = ShortVector.fromArray(SPECIES, parity, i);
      ShortVector z = ShortVector.fromArray(SPECIES, input, i);
      ShortVector xz = x.add(z);
      ShortVector base = xz.add(m1).min(zero);
      ShortVector n1 = x.add(m2).min(z.add(m3));
      ShortVector n2 = z.add(m4).min(x.add(m5));
      ShortVector n3 = xz.add(m6).min(m7);
      ShortVector n4 = xz.min(m1);
      ShortVector n5 = z.add(m2).min(x.add(m3));
      ShortVector n6 = x.add(m4).min(z.add(m5));
      ShortVector n7 = xz.add(m7).min(m6);
      m1 = n1.sub(base);
      m2 = n2.sub(base);
      m3 = n3.sub(base);
      m4 = n4.sub(base);
      m5 = n5.sub(base);
      m6 = n6.sub(base);
      m7 = n7.sub(base);
      EXACT.cast(m1).intoArray(beta, j);
      EXACT.cast(m2).intoArray(beta, j + LANES);
      EXACT.cast(m3).intoArray(beta, j + 2 * LANES);
      EXACT.cast(m4).intoArray(beta, j + 3 * LANES);
      EXACT.cast(m5).intoArray(beta, j + 4 * LANES);
      EXACT.cast(m6).intoArray(beta, j + 5 * LANES);
      EXACT.cast(m7).intoArray(beta, j + 6 * LANES);
    }
  }

  private static void forward(
      MaxLogSide side, int from, int to, short[] alpha, short[] beta, int lane) {
    ShortVector zero = ShortVector.zero(SPECIES);
    ShortVector two = ShortVector.broadcast(SPECIES, (short) 2);
    ShortVector quarterMask = ShortVector.broadcast(SPECIES, side.quarterMask);
    ShortVector most = ShortVector.broadcast(SPECIES, MAX_EXTRINSIC);
    ShortVector least = ShortVector.broadcast(SPECIES, (short) -MAX_EXTRINSIC);
    ShortVector a1 = ShortVector.fromArray(SPECIES, alpha, lane);
    ShortVector a2 = ShortVector.fromArray(SPECIES, alpha, lane + LANES);
    ShortVector a3 = ShortVector.fromArray(SPECIES, alpha, lane + 2 * LANES);
    ShortVector a4 = ShortVector.fromArray(SPECIES, alpha, lane + 3 * LANES);
    ShortVector a5 = ShortVector.fromArray(SPECIES, alpha, lane + 4 * LANES);
    ShortVector a6 = ShortVector.fromArray(SPECIES, alpha, lane + 5 * LANES);
    ShortVector a7 = ShortVector.fromArray(SPECIES, alpha, lane + 6 * LANES);
    short[] input = side.input;
    short[] parity = side.parity;
    short[] systematic = side.systematic;
    short[] posteriors = side.posterior;
    short[] output = side.output;
    for (int step = from; step < to; step++) {
      int i = step * LANES + lane;
      int j = step * ROW + (ROW + lane);
      ShortVector x = ShortVector.fromArray(SPECIES, input, i);
      ShortVector z = ShortVector.fromArray(SPECIES, parity, i);
      ShortVector xz = x.add(z);

      // Each state is entered by one branch for a 0 and one for a 1.
      ShortVector by1 = xz.add(a1);
      ShortVector base = by1.min(zero);
      ShortVector b = ShortVector.fromArray(SPECIES, beta, j);
      ShortVector best0 = b.add(a1).min(zero);
      ShortVector best1 = b.add(xz).min(by1);
      ShortVector n4 = xz.min(a1).sub(base);

      ShortVector by0 = z.add(a3);
      by1 = x.add(a2);
      b = ShortVector.fromArray(SPECIES, beta, j + 3 * LANES);
      best0 = b.add(by0).min(best0);
      best1 = b.add(by1).min(best1);
      a1 = by0.min(by1).sub(base);

      by0 = z.add(a2);
      by1 = x.add(a3);
      b = ShortVector.fromArray(SPECIES, beta, j + 4 * LANES);
      best0 = b.add(by0).min(best0);
      best1 = b.add(by1).min(best1);
      ShortVector n5 = by0.min(by1).sub(base);

      by0 = z.add(a4);
      by1 = x.add(a5);
      b = ShortVector.fromArray(SPECIES, beta, j + LANES);
      best0 = b.add(by0).min(best0);
      best1 = b.add(by1).min(best1);
      a2 = by0.min(by1).sub(base);

      by0 = z.add(a5);
      by1 = x.add(a4);
      b = ShortVector.fromArray(SPECIES, beta, j + 2 * LANES);
      best0 = b.add(by0).min(best0);
      best1 = b.add(by1).min(best1);
      ShortVector n6 = by0.min(by1).sub(base);

      by1 = xz.add(a6);
      b = ShortVector.fromArray(SPECIES, beta, j + 5 * LANES);
      best0 = b.add(a7).min(best0);
      best1 = b.add(by1).min(best1);
      a3 = by1.min(a7).sub(base);

      by1 = xz.add(a7);
      b = ShortVector.fromArray(SPECIES, beta, j + 6 * LANES);
      best0 = b.add(a6).min(best0);
      best1 = b.add(by1).min(best1);
      a7 = by1.min(a6).sub(base);
      a4 = n4;
      a5 = n5;
      a6 = n6;

      ShortVector posterior = best1.sub(best0);
      EXACT.cast(posterior).intoArray(posteriors, i);
      ShortVector extrinsic = posterior.sub(x);
      ShortVector passedOn =
          extrinsic
              .sub(extrinsic.add(two).lanewise(VectorOperators.ASHR, 2).and(quarterMask))
              .min(most)
              .max(least)
              .add(ShortVector.fromArray(SPECIES, systematic, i));
      EXACT.cast(passedOn).intoArray(output, i);
    }
    EXACT.cast(a1).intoArray(alpha, lane);
    EXACT.cast(a2).intoArray(alpha, lane + LANES);
    EXACT.cast(a3).intoArray(alpha, lane + 2 * LANES);
    EXACT.cast(a4).intoArray(alpha, lane + 3 * LANES);
    EXACT.cast(a5).intoArray(alpha, lane + 4 * LANES);
    EXACT.cast(a6).intoArray(alpha, lane + 5 * LANES);
    EXACT.cast(a7).intoArray(alpha, lane + 6 * LANES);
  }
}
