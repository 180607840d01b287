package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.VectorKernels.EXACT;
import static backchannel.coding.ldpc.VectorKernels.LANES;
import static backchannel.coding.ldpc.VectorKernels.SHORTS;

import backchannel.coding.ldpc.BaseMatrix.Block;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;

/**
 * Min-sum on a quasi-cyclic matrix, with the checks of a layer side by side in the lanes.
 *
 * <p>No vector is ever shuffled or masked. A layer writes each block column in its own rotation,
 * and repeats the first chunk of it after the end, so the next layer finds any rotation with one
 * plain load. Lanes beyond z repeat the first checks, and so write the same values again.
 *
 * <p>A layer is done in chunks of the kernel's width, and a later chunk must still read the old
 * beliefs. So each column has three copies, and a layer writes to another than it reads. Between
 * iterations every column rests in copy 0.
 */
final class VectorCirculantLayers implements MinSumKernels.Layers {
  private static final int COPIES = 3;

  private final int z;
  private final int width;
  private final int chunks;
  private final int stride;
  private final int[] degrees;

  /** For each block column, the rotation in which it rests: that of its last layer. */
  private final int[] rotations;

  private final int[] restingReads;
  private final short[] columns;
  private final VectorChecks kernel;

  VectorCirculantLayers(BaseMatrix base, CheckRule rule) {
    z = base.z();
    width = VectorChecks.width(rule);
    chunks = (z + width - 1) / width;
    stride = (chunks + 1) * width;
    degrees = base.layers().stream().mapToInt(List::size).toArray();
    rotations = new int[base.columns()];
    int[] writesLeft = new int[base.columns()];
    for (List<Block> layer : base.layers()) {
      for (Block block : layer) {
        rotations[block.column()] = block.shift();
        writesLeft[block.column()]++;
      }
    }
    restingReads = new int[Arrays.stream(degrees).sum() * chunks];
    int[] reads = new int[restingReads.length];
    int[] writes = new int[restingReads.length];
    int[] rotation = rotations.clone();
    int[] copy = new int[base.columns()];
    int first = 0;
    for (List<Block> layer : base.layers()) {
      for (int i = 0; i < layer.size(); i++) {
        int column = layer.get(i).column();
        int shift = layer.get(i).shift();
        int target = nextCopy(copy[column], --writesLeft[column]);
        for (int chunk = 0; chunk < chunks; chunk++) {
          // Row 0 goes last, since its repeat would spoil what the others read in the same copy.
          int row = (chunks - 1 - chunk) * width;
          int edge = first + chunk * layer.size() + i;
          reads[edge] = start(copy[column], column) + (row + shift + z - rotation[column]) % z;
          restingReads[edge] = start(0, column) + (row + shift + z - rotations[column]) % z;
          writes[edge] = start(target, column) + row;
        }
        rotation[column] = shift;
        copy[column] = target;
      }
      first += chunks * layer.size();
    }
    columns = new short[start(COPIES, 0)];
    kernel = VectorChecks.of(rule, columns, reads, writes);
  }

  /** A column of one block stays where it is, which is safe as its rotation never changes. */
  private static int nextCopy(int current, int writesAfter) {
    if (writesAfter % 2 == 1) {
      return 1;
    }
    return current == 0 && writesAfter > 0 ? 2 : 0;
  }

  private int start(int copy, int column) {
    return (copy * rotations.length + column) * stride;
  }

  @Override
  public void load(short[] beliefs) {
    for (int column = 0; column < rotations.length; column++) {
      int from = rotations[column];
      int filled = 0;
      while (filled < z + width) {
        int count = Math.min(z - from, z + width - filled);
        System.arraycopy(beliefs, column * z + from, columns, column * stride + filled, count);
        filled += count;
        from = 0;
      }
    }
    kernel.clearMessages();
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
  public void iterate(CheckRule rule) {
    int edge = 0;
    for (int degree : degrees) {
      for (int left = chunks - 1; left >= 0; left--) {
        kernel.update(edge, edge + degree, left == 0 ? z : 0, rule);
        edge += degree;
      }
    }
  }

  @Override
  public boolean satisfied() {
    int edge = 0;
    for (int degree : degrees) {
      for (int chunk = 0; chunk < chunks; chunk++) {
        for (int lane = 0; lane < width; lane += LANES) {
          if (anyOdd(edge, edge + degree, lane)) {
            return false;
          }
        }
        edge += degree;
      }
    }
    return true;
  }

  private boolean anyOdd(int first, int end, int lane) {
    ShortVector signs = ShortVector.zero(SHORTS);
    for (int edge = first; edge < end; edge++) {
      ShortVector beliefs = ShortVector.fromArray(SHORTS, columns, restingReads[edge] + lane);
      signs = EXACT.cast(signs).lanewise(VectorOperators.XOR, EXACT.cast(beliefs));
    }
    return EXACT.cast(signs).reduceLanes(VectorOperators.MIN) < 0;
  }
}
