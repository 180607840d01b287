package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.VectorKernels.LANES;

import java.util.Arrays;

/**
 * Updates checks side by side in the lanes of vectors. An edge here is one message of each check in
 * a vector, with a place where its beliefs are read and a place where they are written.
 *
 * <p>A wide kernel takes its vectors' edges in turn, and writes their beliefs next to each other.
 */
abstract sealed class VectorChecks permits VectorMinSum, VectorMinSumWide, VectorMinStar {
  /** The vectors of a wide kernel. The longest codes of WiMAX and 5G fill them at any length. */
  static final int WIDE = 3;

  /** From {@link #origin} on, the beliefs and then the messages. */
  final short[] cells;

  final int[] reads;
  final int[] writes;

  /** Where the cells in use begin, in this frame. */
  int origin;

  int firstMessage;

  private final CacheLines lines;

  /** The places count from the first of so many beliefs, which fill whole vectors. */
  VectorChecks(int beliefs, int[] reads, int[] writes) {
    this.reads = reads.clone();
    this.writes = writes.clone();
    firstMessage = beliefs;
    cells = new short[beliefs + reads.length * LANES + CacheLines.SHORTS];
    lines = new CacheLines(cells);
  }

  /** The kernel for as many vectors as {@link #vectors} gave. */
  static VectorChecks of(CheckRule rule, int vectors, int beliefs, int[] reads, int[] writes) {
    if (rule instanceof MinStar) {
      return new VectorMinStar(beliefs, reads, writes);
    }
    return vectors == WIDE
        ? new VectorMinSumWide(beliefs, reads, writes)
        : new VectorMinSum(beliefs, reads, writes);
  }

  /** The vectors to update at once, where this many checks can go side by side. */
  static int vectors(CheckRule rule, int checks) {
    int needed = (checks + LANES - 1) / LANES;
    int idle = Math.floorMod(-needed, WIDE);
    // Min-sum gains about a sixth by being wide, which idle vectors soon use up. With AVX2, which
    // has half the registers, it loses.
    boolean gains = LANES == MinSumKernels.MAX_LANES && 6 * idle < needed;
    return rule instanceof MinStar || gains ? WIDE : 1;
  }

  /** Puts the origin at the start of a cache line, and clears the messages. */
  void startFrame() {
    int move = lines.firstStart() - origin;
    if (move != 0) {
      origin += move;
      firstMessage += move;
      for (int edge = 0; edge < reads.length; edge++) {
        reads[edge] += move;
        writes[edge] += move;
      }
    }
    Arrays.fill(cells, firstMessage, cells.length, (short) 0);
  }

  /**
   * Updates the checks whose edges run from {@code first} to before {@code end}.
   *
   * @param repeat if not 0, the first vector's beliefs are written again this far on
   */
  abstract void update(int first, int end, int repeat, CheckRule rule);
}
