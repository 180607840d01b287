package backchannel.coding.quantized;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;

import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The trellis search with a state in each lane, and the results of {@link ScalarTrellis}. */
final class VectorTrellis implements TrellisKernel {
  /** Lanes beyond the states are spare. A narrower vector would be one more width in the JVM. */
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;

  private static final int LANES = INTS.length();

  /** Java 17 loses track of a vector's class across a loop, or as an argument. */
  private static final Class<? extends IntVector> EXACT = IntVector.zero(INTS).getClass();

  private static final VectorShuffle<Integer> FROM_EVEN = predecessors(0);
  private static final VectorShuffle<Integer> FROM_ODD = predecessors(1);

  /** Shifted left by this, values wrap round every four steps, as the labels do. */
  private static final int WRAP = Integer.SIZE - 2 - UNIT_BITS;

  /** That of the branch from the even state, shifted so. The other's is two steps away. */
  private static final int[] LABELS = new int[LANES];

  static {
    Arrays.setAll(LABELS, state -> (TrellisKernel.label(2 * state) * UNIT) << WRAP);
  }

  static boolean fits() {
    return LANES >= STATES;
  }

  private static VectorShuffle<Integer> predecessors(int parity) {
    return VectorShuffle.fromOp(INTS, state -> (2 * state + parity) % Math.min(STATES, LANES));
  }

  @Override
  public int rowLength() {
    return LANES;
  }

  @Override
  public void extend(int[] values, int from, int count, int[] survivors, int at) {
    IntVector labels = IntVector.fromArray(INTS, LABELS, 0);
    IntVector row = IntVector.fromArray(INTS, survivors, at).and(~PATH).sub(survivors[at] & ~PATH);
    for (int i = from, bit = 1; i < from + count; i++, bit <<= 1) {
      IntVector distance =
          IntVector.broadcast(INTS, values[i] << WRAP).sub(labels).lanewise(ASHR, WRAP).abs();
      IntVector even = distance.mul(distance).lanewise(LSHL, STRETCH - UNIT_BITS - 1).and(~PATH);
      // At a distance of 2·UNIT − d in place of d, the metric is 2·UNIT − 2·d more.
      IntVector odd =
          even.sub(distance.lanewise(LSHL, STRETCH + 1)).add(((2 * UNIT) << STRETCH) + bit);
      IntVector before = EXACT.cast(row);
      row = before.rearrange(FROM_EVEN).add(even).min(before.rearrange(FROM_ODD).add(odd));
    }
    EXACT.cast(row).intoArray(survivors, at + LANES);
  }
}
