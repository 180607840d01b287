package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.VectorKernels.LANES;
import static backchannel.coding.ldpc.VectorKernels.SHORTS;

import backchannel.coding.ldpc.BaseMatrix.Block;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;

/** Min-sum on a quasi-cyclic matrix, with the checks of a layer side by side in the lanes. */
final class CirculantLayers implements MinSumKernels.Layers {
  private final int z;
  private final int chunks;
  private final int stride;
  private final short limit;
  private final int[] degrees;
  private final int[] rotations;
  private final int[] reads;
  private final int[] restingReads;
  private final int[] writes;
  private final short[] columns;
  private final short[] messages;
  private final short[] summaries;

  CirculantLayers(BaseMatrix base, int limit) {
    z = base.z();
    this.limit = (short) limit;
    chunks = (z + LANES - 1) / LANES;
    stride = (chunks + 1) * LANES;
    degrees = base.layers().stream().mapToInt(List::size).toArray();
    rotations = new int[base.columns()];
    base.layers().forEach(layer -> layer.forEach(b -> rotations[b.column()] = b.shift()));
    int edges = Arrays.stream(degrees).sum() * chunks;
    reads = new int[edges];
    restingReads = new int[edges];
    writes = new int[edges];
    int[] current = rotations.clone();
    int edge = 0;
    for (List<Block> layer : base.layers()) {
      for (int row = 0; row < z; row += LANES) {
        for (Block block : layer) {
          int column = block.column();
          reads[edge] = column * stride + (row + block.shift() + z - current[column]) % z;
          restingReads[edge] = column * stride + (row + block.shift() + z - rotations[column]) % z;
          writes[edge++] = column * stride + row;
        }
      }
      layer.forEach(block -> current[block.column()] = block.shift());
    }
    columns = new short[base.columns() * stride];
    messages = new short[edges * LANES];
    summaries = new short[3 * chunks * LANES];
  }

  @Override
  public void load(short[] beliefs) {
    for (int column = 0; column < rotations.length; column++) {
      int from = rotations[column];
      for (int filled = 0; filled < z + LANES; from = 0) {
        int count = Math.min(z - from, z + LANES - filled);
        System.arraycopy(beliefs, column * z + from, columns, column * stride + filled, count);
        filled += count;
      }
    }
    Arrays.fill(messages, (short) 0);
  }

  @Override
  public void store(short[] beliefs) {
    for (int column = 0; column < rotations.length; column++) {
      int turn = rotations[column];
      System.arraycopy(columns, column * stride, beliefs, column * z + turn, z - turn);
      System.arraycopy(columns, column * stride + z - turn, beliefs, column * z, turn);
    }
  }

  @Override
  public void iterate() {
    int edge = 0;
    for (int degree : degrees) {
      for (int chunk = 0; chunk < chunks; chunk++) {
        collect(edge + chunk * degree, degree, 3 * LANES * chunk);
      }
      for (int chunk = 0; chunk < chunks; chunk++) {
        answer(edge + chunk * degree, degree, 3 * LANES * chunk, chunk == 0);
      }
      edge += chunks * degree;
    }
  }

  private void collect(int first, int degree, int summary) {
    ShortVector least = ShortVector.broadcast(SHORTS, limit);
    ShortVector second = least;
    ShortVector signs = ShortVector.zero(SHORTS);
    for (int edge = first; edge < first + degree; edge++) {
      ShortVector incoming =
          ShortVector.fromArray(SHORTS, columns, reads[edge])
              .sub(ShortVector.fromArray(SHORTS, messages, edge * LANES));
      incoming.intoArray(messages, edge * LANES);
      ShortVector size = incoming.abs();
      second = second.min(least.max(size));
      least = least.min(size);
      signs = signs.lanewise(VectorOperators.XOR, incoming);
    }
    least.intoArray(summaries, summary);
    second.intoArray(summaries, summary + LANES);
    signs.intoArray(summaries, summary + 2 * LANES);
  }

  private void answer(int first, int degree, int summary, boolean wraps) {
    ShortVector least = ShortVector.fromArray(SHORTS, summaries, summary);
    ShortVector second = ShortVector.fromArray(SHORTS, summaries, summary + LANES);
    ShortVector signs = ShortVector.fromArray(SHORTS, summaries, summary + 2 * LANES);
    ShortVector toLeast = second.sub(second.lanewise(VectorOperators.ASHR, 2).min((short) 20));
    ShortVector toOthers = least.sub(least.lanewise(VectorOperators.ASHR, 2).min((short) 20));
    for (int edge = first; edge < first + degree; edge++) {
      ShortVector incoming = ShortVector.fromArray(SHORTS, messages, edge * LANES);
      ShortVector size = toOthers.blend(toLeast, incoming.abs().eq(least));
      ShortVector sign =
          signs.lanewise(VectorOperators.XOR, incoming).lanewise(VectorOperators.ASHR, 15);
      ShortVector message = size.lanewise(VectorOperators.XOR, sign).sub(sign);
      message.intoArray(messages, edge * LANES);
      ShortVector belief = incoming.add(message);
      belief.intoArray(columns, writes[edge]);
      if (wraps) {
        belief.intoArray(columns, writes[edge] + z);
      }
    }
  }

  @Override
  public boolean satisfied() {
    int edge = 0;
    for (int degree : degrees) {
      for (int chunk = 0; chunk < chunks; chunk++) {
        if (anyOdd(edge, degree)) {
          return false;
        }
        edge += degree;
      }
    }
    return true;
  }

  private boolean anyOdd(int first, int degree) {
    ShortVector signs = ShortVector.zero(SHORTS);
    for (int edge = first; edge < first + degree; edge++) {
      signs =
          signs.lanewise(
              VectorOperators.XOR, ShortVector.fromArray(SHORTS, columns, restingReads[edge]));
    }
    return signs.reduceLanes(VectorOperators.MIN) < 0;
  }
}
