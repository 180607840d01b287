package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.VectorKernels.EXACT;
import static backchannel.coding.ldpc.VectorKernels.LANES;
import static backchannel.coding.ldpc.VectorKernels.SHORTS;

import backchannel.coding.ldpc.BaseMatrix.Block;
import backchannel.coding.ldpc.VectorCopier.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;

/**
 * Min-sum on a quasi-cyclic matrix, with the checks of a layer side by side in the lanes.
 *
 * <p>No vector is ever shuffled or masked. A layer writes each block column in its own rotation,
 * and repeats the first vector of it after the end, so the next layer finds any rotation with one
 * plain load. Lanes beyond z repeat the first checks, and so write the same values again.
 *
 * <p>A layer is done in chunks of the kernel's width, and a later chunk must still read the old
 * beliefs. So each column has three copies, and a layer writes to another than it reads. Between
 * iterations every column rests in copy 0.
 */
final class VectorCirculantLayers implements MinSumKernels.Layers {
  private static final int COPIES = 3;

  private final int z;
  private final int vectors;
  private final int chunks;
  private final int stride;
  private final int[] degrees;

  /** For each block column, the rotation in which it rests: that of its last layer. */
  private final int[] rotations;

  private final int[] restingReads;
  private final VectorChecks kernel;
  private final VectorCopier loader;
  private final VectorCopier storer;

  VectorCirculantLayers(BaseMatrix base, CheckRule rule, int vectors) {
    z = base.z();
    this.vectors = vectors;
    int width = vectors * LANES;
    chunks = (z + width - 1) / width;
    stride = chunks * width + LANES;
    degrees = base.layers().stream().mapToInt(List::size).toArray();
    rotations = new int[base.columns()];
    int[] writesLeft = new int[base.columns()];
    for (List<Block> layer : base.layers()) {
      for (Block block : layer) {
        rotations[block.column()] = block.shift();
        writesLeft[block.column()]++;
      }
    }
    restingReads = restingReads(base);
    int[] reads = new int[Arrays.stream(degrees).sum() * chunks * vectors];
    int[] writes = new int[reads.length];
    int[] rotation = rotations.clone();
    int[] copy = new int[base.columns()];
    int first = 0;
    for (List<Block> layer : base.layers()) {
      for (int i = 0; i < layer.size(); i++) {
        int column = layer.get(i).column();
        int shift = layer.get(i).shift();
        int target = nextCopy(copy[column], --writesLeft[column]);
        for (int chunk = 0; chunk < chunks; chunk++) {
          for (int vector = 0; vector < vectors; vector++) {
            // Row 0 goes last, since its repeat would spoil what the others read in the same copy.
            int row = (chunks - 1 - chunk) * width + vector * LANES;
            int edge = first + (chunk * layer.size() + i) * vectors + vector;
            reads[edge] = start(copy[column], column) + (row + shift + z - rotation[column]) % z;
            writes[edge] = start(target, column) + row;
          }
        }
        rotation[column] = shift;
        copy[column] = target;
      }
      first += chunks * layer.size() * vectors;
    }
    kernel = VectorChecks.of(rule, vectors, start(COPIES, 0), reads, writes);
    loader = new VectorCopier(runsToLoad());
    storer = new VectorCopier(runsToStore());
  }

  /** For each vector of checks in turn, where its beliefs lie between iterations. */
  private int[] restingReads(BaseMatrix base) {
    IntStream.Builder places = IntStream.builder();
    for (List<Block> layer : base.layers()) {
      for (int row = 0; row < z; row += LANES) {
        for (Block block : layer) {
          int column = block.column();
          places.add(start(0, column) + (row + block.shift() + z - rotations[column]) % z);
        }
      }
    }
    return places.build().toArray();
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

  private List<Run> runsToLoad() {
    List<Run> runs = new ArrayList<>();
    for (int column = 0; column < rotations.length; column++) {
      for (int filled = 0, from = rotations[column]; filled < z + LANES; from = 0) {
        int count = Math.min(z - from, z + LANES - filled);
        runs.add(new Run(column * z + from, start(0, column) + filled, count));
        filled += count;
      }
    }
    return runs;
  }

  /** What the last of them spills into the padding is more of its column, so it adds no tie. */
  private List<Run> runsToStore() {
    List<Run> runs = new ArrayList<>();
    for (int column = 0; column < rotations.length; column++) {
      int turn = rotations[column];
      runs.add(new Run(start(0, column) + z - turn, column * z, turn));
      runs.add(new Run(start(0, column), column * z + turn, z - turn));
    }
    return runs;
  }

  @Override
  public void load(short[] beliefs) {
    kernel.startFrame();
    loader.copy(beliefs, 0, kernel.cells, kernel.origin);
  }

  @Override
  public void store(short[] beliefs) {
    storer.copy(kernel.cells, kernel.origin, beliefs, 0);
  }

  @Override
  public void iterate(CheckRule rule) {
    int edge = 0;
    for (int degree : degrees) {
      for (int left = chunks - 1; left >= 0; left--) {
        kernel.update(edge, edge + degree * vectors, left == 0 ? z : 0, rule);
        edge += degree * vectors;
      }
    }
  }

  @Override
  public boolean satisfied() {
    int edge = 0;
    for (int degree : degrees) {
      for (int row = 0; row < z; row += LANES) {
        if (anyOdd(edge, edge + degree)) {
          return false;
        }
        edge += degree;
      }
    }
    return true;
  }

  private boolean anyOdd(int first, int end) {
    ShortVector signs = ShortVector.zero(SHORTS);
    for (int edge = first; edge < end; edge++) {
      int place = kernel.origin + restingReads[edge];
      ShortVector beliefs = ShortVector.fromArray(SHORTS, kernel.cells, place);
      signs = EXACT.cast(signs).lanewise(VectorOperators.XOR, EXACT.cast(beliefs));
    }
    return EXACT.cast(signs).reduceLanes(VectorOperators.MIN) < 0;
  }
}
