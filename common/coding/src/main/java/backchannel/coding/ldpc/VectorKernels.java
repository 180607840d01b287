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
      IntVector rounded =
          FloatVector.fromArray(FLOATS, softBits, i)
              .mul(UNIT)
              .add(ROUNDER)
              .reinterpretAsInts()
              .max(ROUNDER_BITS - limit)
              .min(ROUNDER_BITS + limit)
              .sub(ROUNDER_BITS);
      ((ShortVector) rounded.convertShape(VectorOperators.I2S, HALF_SHORTS, 0)).intoArray(steps, i);
      sum = sum.add(rounded.abs());
    }
    return sum.reduceLanes(VectorOperators.ADD);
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
      ShortVector belief = ShortVector.fromArray(SHORTS, beliefs, i);
      ShortVector bit = belief.lanewise(VectorOperators.LSHR, 15);
      ((ByteVector) bit.convertShape(VectorOperators.S2B, HALF_BYTES, 0)).intoArray(bits, i);
      least = least.min(belief.abs());
    }
    return least.reduceLanes(VectorOperators.MIN) == 0;
  }

  @Override
  public Layers newLayers(CodeGraph graph) {
    if (graph.base().isPresent()) {
      return new VectorCirculantLayers(graph.base().get());
    }
    ParityMatrix checks = graph.checks();
    List<GatheredLayers.Batch> batches = GatheredLayers.batches(checks);
    return checks.rows() >= LEAST_ROWS_IN_BATCH * batches.size()
        ? new GatheredLayers(checks, batches)
        : new SerialLayers(checks);
  }
}
