package backchannel.coding.signal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Filters by the Vector API, operation for operation as in {@link ScalarFilters}. Where the output
 * is not the input, the last vector overlaps the one before, and no values are left over.
 */
final class VectorFilters implements FilterKernels {
  private static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > MIN_FAST_COUNT
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int LANES = FLOATS.length();
  private static final float[] LANE_NUMBERS = {
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
  };
  private static final ScalarFilters SCALAR = new ScalarFilters();

  /** Java 17 loses track of a vector's class across a loop; see {@link VectorNoise}. */
  private static final Class<? extends FloatVector> EXACT = FloatVector.zero(FLOATS).getClass();

  @Override
  public void weigh(
      float[] weights, int[] offsets, float[] in, int from, float[] out, int at, int count) {
    if (count < LANES) {
      SCALAR.weigh(weights, offsets, in, from, out, at, count);
      return;
    }
    int i = 0;
    for (; i + 4 * LANES <= count; i += 4 * LANES) {
      weighFour(weights, offsets, in, from + i, out, at + i);
    }
    for (; i < count; i += LANES) {
      int start = Math.min(i, count - LANES);
      weighOne(weights, offsets, in, from + start, out, at + start);
    }
  }

  /** Four vectors at a time, since each sum must wait for its last addition. */
  private static void weighFour(
      float[] weights, int[] offsets, float[] in, int from, float[] out, int at) {
    FloatVector a = FloatVector.zero(FLOATS);
    FloatVector b = a;
    FloatVector c = a;
    FloatVector d = a;
    for (int k = 0; k < weights.length; k++) {
      FloatVector weight = EXACT.cast(FloatVector.broadcast(FLOATS, weights[k]));
      int place = from + offsets[k];
      a = EXACT.cast(FloatVector.fromArray(FLOATS, in, place)).mul(weight).add(EXACT.cast(a));
      b =
          EXACT
              .cast(FloatVector.fromArray(FLOATS, in, place + LANES))
              .mul(weight)
              .add(EXACT.cast(b));
      c =
          EXACT
              .cast(FloatVector.fromArray(FLOATS, in, place + 2 * LANES))
              .mul(weight)
              .add(EXACT.cast(c));
      d =
          EXACT
              .cast(FloatVector.fromArray(FLOATS, in, place + 3 * LANES))
              .mul(weight)
              .add(EXACT.cast(d));
    }
    EXACT.cast(a).intoArray(out, at);
    EXACT.cast(b).intoArray(out, at + LANES);
    EXACT.cast(c).intoArray(out, at + 2 * LANES);
    EXACT.cast(d).intoArray(out, at + 3 * LANES);
  }

  private static void weighOne(
      float[] weights, int[] offsets, float[] in, int from, float[] out, int at) {
    FloatVector sum = FloatVector.zero(FLOATS);
    for (int k = 0; k < weights.length; k++) {
      FloatVector weight = EXACT.cast(FloatVector.broadcast(FLOATS, weights[k]));
      FloatVector value = EXACT.cast(FloatVector.fromArray(FLOATS, in, from + offsets[k]));
      sum = EXACT.cast(value.mul(weight)).add(EXACT.cast(sum));
    }
    EXACT.cast(sum).intoArray(out, at);
  }

  @Override
  public void multiply(
      float[][] in, float[][] factors, int first, float[][] out, int at, int count) {
    int whole = FLOATS.loopBound(count);
    for (int i = 0; i < whole; i += LANES) {
      FloatVector re = EXACT.cast(FloatVector.fromArray(FLOATS, in[0], at + i));
      FloatVector im = EXACT.cast(FloatVector.fromArray(FLOATS, in[1], at + i));
      FloatVector byRe = EXACT.cast(FloatVector.fromArray(FLOATS, factors[0], first + i));
      FloatVector byIm = EXACT.cast(FloatVector.fromArray(FLOATS, factors[1], first + i));
      EXACT.cast(re.mul(byRe).sub(EXACT.cast(im.mul(byIm)))).intoArray(out[0], at + i);
      EXACT.cast(re.mul(byIm).add(EXACT.cast(im.mul(byRe)))).intoArray(out[1], at + i);
    }
    SCALAR.multiply(in, factors, first + whole, out, at + whole, count - whole);
  }

  @Override
  public void transform(float[] map, float[][] signal, int from, int to, int count) {
    int whole = FLOATS.loopBound(count);
    for (int i = 0; i < whole; i += LANES) {
      FloatVector re = EXACT.cast(FloatVector.fromArray(FLOATS, signal[0], from + i)).sub(map[0]);
      FloatVector im = EXACT.cast(FloatVector.fromArray(FLOATS, signal[1], from + i)).sub(map[1]);
      EXACT.cast(re.mul(map[2]).add(EXACT.cast(im.mul(map[3])))).intoArray(signal[0], to + i);
      EXACT.cast(re.mul(map[4]).add(EXACT.cast(im.mul(map[5])))).intoArray(signal[1], to + i);
    }
    SCALAR.transform(map, signal, from + whole, to + whole, count - whole);
  }

  @Override
  public void invertLine(float[] line, float floor, float[][] out, int at, int count) {
    if (count < LANES) {
      SCALAR.invertLine(line, floor, out, at, count);
      return;
    }
    for (int i = 0; i < count; i += LANES) {
      int start = Math.min(i, count - LANES);
      FloatVector steps =
          EXACT.cast(FloatVector.fromArray(FLOATS, LANE_NUMBERS, 0)).add((float) start);
      FloatVector re = EXACT.cast(steps.mul(line[2]).add(line[0]));
      FloatVector im = EXACT.cast(steps.mul(line[3]).add(line[1]));
      FloatVector power = EXACT.cast(re.mul(re).add(EXACT.cast(im.mul(im))).max(floor));
      FloatVector scale = EXACT.cast(EXACT.cast(FloatVector.broadcast(FLOATS, 1f)).div(power));
      EXACT.cast(re.mul(scale)).intoArray(out[0], at + start);
      EXACT.cast(im.mul(-1f).mul(scale)).intoArray(out[1], at + start);
      scale.intoArray(out[2], at + start);
    }
  }
}
