package backchannel.coding.ldpc;

import java.util.List;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The min-sum kernels on the Vector API. */
final class VectorKernels implements MinSumKernels {
  private static final int BITS =
      Math.max(
          128, Math.min(MAX_LANES * Short.SIZE, ShortVector.SPECIES_PREFERRED.vectorBitSize()));

  static final VectorSpecies<Short> SHORTS =
      VectorSpecies.of(short.class, VectorShape.forBitSize(BITS));
  static final int LANES = SHORTS.length();

  private static final VectorSpecies<Float> FLOATS = SHORTS.withLanes(float.class);
  private static final VectorSpecies<Integer> INTS = SHORTS.withLanes(int.class);
  private static final VectorSpecies<Short> HALF_SHORTS =
      SHORTS.withShape(VectorShape.forBitSize(BITS / 2));
  private static final VectorSpecies<Byte> HALF_BYTES = HALF_SHORTS.withLanes(byte.class);

  /**
   * Java 17 forgets the class of a vector that passes round a loop or changes its type, and guesses
   * it from profiles. Where it compiles before those are ripe, the operation stays a hundred times
   * slower for good. Casting to the exact class, which costs nothing, leaves nothing to guess.
   */
  static final Class<? extends ShortVector> EXACT = ShortVector.zero(SHORTS).getClass();

  private static final Class<? extends FloatVector> EXACT_FLOATS =
      FloatVector.zero(FLOATS).getClass();
  private static final Class<? extends IntVector> EXACT_INTS = IntVector.zero(INTS).getClass();
  private static final Class<? extends ShortVector> EXACT_HALF_SHORTS =
      ShortVector.zero(HALF_SHORTS).getClass();
  private static final Class<? extends ByteVector> EXACT_HALF_BYTES =
      ByteVector.zero(HALF_BYTES).getClass();

  /**
   * Adding this rounds a float to a whole number, which then stands in the low bits. Java 17 has no
   * fast conversion from a vector of floats to one of integers.
   */
  private static final float ROUNDER = 0x1.8p23f;

  private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

  /** Values for each call of a kernel. Short calls make the JIT compiler take it early. */
  private static final int SPAN = 256;

  /** A dense matrix has few rows that share no column, and its lanes would stand empty. */
  private static final int LEAST_ROWS_IN_BATCH = 3;

  @Override
  public long quantize(float[] softBits, int count, int limit, short[] steps) {
    int whole = FLOATS.loopBound(count);
    long sum = ScalarKernels.quantizeRange(softBits, whole, count, limit, steps);
    for (int from = 0; from < whole; from += SPAN) {
      sum += quantizeRange(softBits, from, Math.min(whole, from + SPAN), limit, steps);
    }
    return sum;
  }

  private static int quantizeRange(float[] softBits, int from, int to, int limit, short[] steps) {
    IntVector sum = IntVector.zero(INTS);
    for (int i = from; i < to; i += FLOATS.length()) {
      FloatVector soft = EXACT_FLOATS.cast(FloatVector.fromArray(FLOATS, softBits, i));
      FloatVector shifted = EXACT_FLOATS.cast(soft.mul(UNIT)).add(ROUNDER);
      IntVector rounded =
          EXACT_INTS
              .cast(EXACT_FLOATS.cast(shifted).reinterpretShape(INTS, 0))
              .max(ROUNDER_BITS - limit)
              .min(ROUNDER_BITS + limit)
              .sub(ROUNDER_BITS);
      EXACT_HALF_SHORTS
          .cast(EXACT_INTS.cast(rounded).convertShape(VectorOperators.I2S, HALF_SHORTS, 0))
          .intoArray(steps, i);
      sum = EXACT_INTS.cast(sum).add(EXACT_INTS.cast(rounded.abs()));
    }
    return EXACT_INTS.cast(sum).reduceLanes(VectorOperators.ADD);
  }

  @Override
  public boolean decide(short[] beliefs, byte[] bits) {
    boolean tie = false;
    for (int from = 0; from < beliefs.length; from += SPAN) {
      tie |= decideRange(beliefs, from, Math.min(beliefs.length, from + SPAN), bits);
    }
    return tie;
  }

  private static boolean decideRange(short[] beliefs, int from, int to, byte[] bits) {
    ShortVector least = ShortVector.broadcast(SHORTS, Short.MAX_VALUE);
    for (int i = from; i < to; i += LANES) {
      ShortVector belief = EXACT.cast(ShortVector.fromArray(SHORTS, beliefs, i));
      ShortVector bit = EXACT.cast(belief.lanewise(VectorOperators.LSHR, 15));
      EXACT_HALF_BYTES
          .cast(bit.convertShape(VectorOperators.S2B, HALF_BYTES, 0))
          .intoArray(bits, i);
      least = EXACT.cast(least).min(EXACT.cast(belief.abs()));
    }
    return EXACT.cast(least).reduceLanes(VectorOperators.MIN) == 0;
  }

  @Override
  public Layers newLayers(CodeGraph graph, CheckRule rule) {
    if (graph.base().isPresent()) {
      BaseMatrix base = graph.base().get();
      return new VectorCirculantLayers(base, rule, VectorChecks.vectors(rule, base.z()));
    }
    ParityMatrix checks = graph.checks();
    List<GatheredLayers.Batch> batches = GatheredLayers.batches(checks, GatheredLayers.width(rule));
    return checks.rows() >= LEAST_ROWS_IN_BATCH * batches.size()
        ? new GatheredLayers(checks, batches, rule)
        : new SerialLayers(checks);
  }
}
