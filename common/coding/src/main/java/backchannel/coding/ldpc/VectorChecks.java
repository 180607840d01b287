package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.VectorKernels.LANES;

import java.util.Arrays;

/**
 * Updates checks side by side in the lanes of vectors. An edge here is one message of each of those
 * checks, with a place where its beliefs are read and a place where they are written.
 */
abstract sealed class VectorChecks permits VectorMinSum, VectorMinStar {
  final short[] beliefs;
  final int[] reads;
  final int[] writes;
  final short[] messages;

  VectorChecks(short[] beliefs, int[] reads, int[] writes, int width) {
    this.beliefs = beliefs;
    this.reads = reads;
    this.writes = writes;
    messages = new short[reads.length * width];
  }

  static VectorChecks of(CheckRule rule, short[] beliefs, int[] reads, int[] writes) {
    return rule instanceof MinStar
        ? new VectorMinStar(beliefs, reads, writes)
        : new VectorMinSum(beliefs, reads, writes);
  }

  /** The checks that go side by side under this kind of rule. */
  static int width(CheckRule rule) {
    return rule instanceof MinStar ? VectorMinStar.WIDTH : LANES;
  }

  void clearMessages() {
    Arrays.fill(messages, (short) 0);
  }

  /**
   * Updates the checks whose edges run from {@code first} to before {@code end}.
   *
   * @param repeat if not 0, each belief is written again this far on
   */
  abstract void update(int first, int end, int repeat, CheckRule rule);
}
