package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.VectorKernels.EXACT;
import static backchannel.coding.ldpc.VectorKernels.LANES;
import static backchannel.coding.ldpc.VectorKernels.SHORTS;

import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import jdk.incubator.vector.ShortVector;

/**
 * Copies many short runs from one array to another, faster than a call for each could. It moves
 * whole vectors, so a run spills up to a vector past its end. The runs must be in the order of
 * their targets, so that each covers the spill of the one before.
 */
final class VectorCopier {
  record Run(int from, int to, int count) {}

  /** Vectors for each call of the kernel. Short calls make the JIT compiler take it early. */
  private static final int SPAN = 32;

  private final int[] sources;
  private final int[] targets;

  VectorCopier(List<Run> runs) {
    sources = vectorStarts(runs, Run::from);
    targets = vectorStarts(runs, Run::to);
  }

  private static int[] vectorStarts(List<Run> runs, ToIntFunction<Run> start) {
    IntStream.Builder starts = IntStream.builder();
    for (Run run : runs) {
      for (int done = 0; done < run.count(); done += LANES) {
        starts.add(start.applyAsInt(run) + done);
      }
    }
    return starts.build().toArray();
  }

  /** The runs count from these origins. */
  void copy(short[] source, int sourceOrigin, short[] target, int targetOrigin) {
    for (int first = 0; first < sources.length; first += SPAN) {
      copyRange(first, source, sourceOrigin, target, targetOrigin);
    }
  }

  private void copyRange(
      int first, short[] source, int sourceOrigin, short[] target, int targetOrigin) {
    int end = Math.min(sources.length, first + SPAN);
    for (int i = first; i < end; i++) {
      EXACT
          .cast(ShortVector.fromArray(SHORTS, source, sourceOrigin + sources[i]))
          .intoArray(target, targetOrigin + targets[i]);
    }
  }
}
