package backchannel.coding.polar;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import org.jspecify.annotations.Nullable;

/**
 * Successive-cancellation list decoding by min-sum, so the scale of the soft bits does not matter.
 *
 * <p>A node's codeword is (left ⊕ right, right), of its children's codewords. No path is ever
 * copied: a node says which of the paths that entered it each survivor came from, and its parent
 * looks there. Arrays hold the values of each path in turn.
 */
final class ListDecoder {
  private static final long SIGN = Long.MIN_VALUE;

  /** By node: the root is 1, and the children of n are 2n and 2n + 1. Null above the leaves. */
  private final @Nullable Leaf[] leaves;

  private final int depth;
  private final Paths paths;

  /** The children of the node at work at each level, which has 2^(level + 1) bits. */
  private final Children[] children;

  private final Survivors list;

  /** What comes out of a node: for each path, the one that it came from, and its codeword. */
  private static final class Survivors {
    final int[] origins;
    final long[] codewords;

    Survivors(int listSize, int bits) {
      origins = new int[listSize];
      codewords = new long[listSize * MotherCode.words(bits)];
    }
  }

  /** What goes into each of two children in turn, and what comes out. */
  private static final class Children {
    final double[] softBits;
    final Survivors left;
    final Survivors right;

    Children(int listSize, int bits) {
      softBits = new double[listSize * bits];
      left = new Survivors(listSize, bits);
      right = new Survivors(listSize, bits);
    }
  }

  ListDecoder(MotherCode code, int listSize) {
    depth = Integer.numberOfTrailingZeros(code.length());
    paths = new Paths(listSize);
    list = new Survivors(listSize, code.length());
    leaves = new Leaf[2 * code.length()];
    findLeaves(code, 1, code.length());
    children = new Children[depth];
    for (int level = 0; level < depth; level++) {
      children[level] = new Children(listSize, 1 << level);
    }
  }

  private void findLeaves(MotherCode code, int node, int size) {
    leaves[node] = Leaf.of(code, node * size - code.length(), size).orElse(null);
    if (leaves[node] == null) {
      findLeaves(code, 2 * node, size / 2);
      findLeaves(code, 2 * node + 1, size / 2);
    }
  }

  /** Fills the list. */
  void decode(double[] softBits) {
    paths.start();
    visit(1, depth, softBits, list);
  }

  /** Moves the likeliest codeword off the list, or returns false if none is left. */
  boolean takeLikeliest(long[] codeword) {
    int path = paths.takeLikeliest();
    if (path >= 0) {
      System.arraycopy(list.codewords, path * codeword.length, codeword, 0, codeword.length);
    }
    return path >= 0;
  }

  private void visit(int node, int level, double[] softBits, Survivors out) {
    Leaf leaf = leaves[node];
    if (leaf != null) {
      paths.extend(leaf, softBits, 1 << level, out.origins, out.codewords);
      return;
    }
    Children below = children[level - 1];
    int half = 1 << (level - 1);
    toLeft(softBits, half, below.softBits);
    visit(2 * node, level - 1, below.softBits, below.left);
    toRight(softBits, half, below.left, below.softBits);
    visit(2 * node + 1, level - 1, below.softBits, below.right);
    join(half, below.left, below.right, out);
  }

  /** The soft bit of a ⊕ b: the smaller size, with the product of the signs. */
  private void toLeft(double[] in, int half, double[] out) {
    int total = paths.count() * half;
    for (int i = 0; i < total; i++) {
      // Each path before this one takes twice as much room in the parent.
      int from = i + (i & -half);
      long a = doubleToRawLongBits(in[from]);
      long b = doubleToRawLongBits(in[from + half]);
      // Sizes compare as their bits do, and so need no branch.
      long excess = (a & ~SIGN) - (b & ~SIGN);
      out[i] = longBitsToDouble((b + (excess & (excess >> 63))) ^ (a & SIGN));
    }
  }

  /** With the left codeword decided, both halves tell of the right one. */
  private void toRight(double[] in, int half, Survivors left, double[] out) {
    int words = MotherCode.words(half);
    int wordBits = Math.min(half, Long.SIZE);
    for (int path = 0; path < paths.count(); path++) {
      for (int w = 0; w < words; w++) {
        long flips = left.codewords[path * words + w];
        int from = 2 * half * left.origins[path] + w * Long.SIZE;
        int to = half * path + w * Long.SIZE;
        for (int i = 0; i < wordBits; i++, flips >>>= 1) {
          double first = longBitsToDouble(doubleToRawLongBits(in[from + i]) ^ (flips << 63));
          out[to + i] = first + in[from + half + i];
        }
      }
    }
  }

  private void join(int half, Survivors left, Survivors right, Survivors out) {
    int words = MotherCode.words(half);
    for (int path = 0; path < paths.count(); path++) {
      int leftPath = right.origins[path];
      out.origins[path] = left.origins[leftPath];
      if (half < Long.SIZE) {
        long second = right.codewords[path];
        out.codewords[path] = (left.codewords[leftPath] ^ second) | (second << half);
      } else {
        for (int w = 0; w < words; w++) {
          long second = right.codewords[path * words + w];
          out.codewords[2 * path * words + w] = left.codewords[leftPath * words + w] ^ second;
          out.codewords[(2 * path + 1) * words + w] = second;
        }
      }
    }
  }
}
