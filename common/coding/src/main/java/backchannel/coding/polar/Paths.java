package backchannel.coding.polar;

/**
 * The list, which grows through one leaf at a time. A path pays the size of each soft bit that it
 * contradicts, and a leaf keeps exactly the cheapest of all the ways through it.
 */
final class Paths {
  /** The low bits of a weakness, which hold the bit's place in the leaf. */
  private static final long PLACE = Leaf.MOST_BITS - 1;

  private static final double TAKEN = Double.POSITIVE_INFINITY;

  private final double[] costs;
  private int count;

  // Each path's offer to fork: what the new path would cost, and the bits that it would change.
  private final double[] forkCosts;
  private final long[] forkFlips;

  // These are by the path that entered the leaf. A weakness sorts as its soft bit's size does.
  private final long[] hardBits;
  private final long[] weaknesses;
  private final long[] weakest;
  private final long[] nextWeakest;

  Paths(int listSize) {
    costs = new double[listSize];
    forkCosts = new double[listSize];
    forkFlips = new long[listSize];
    hardBits = new long[listSize];
    weaknesses = new long[listSize * Leaf.MOST_BITS];
    weakest = new long[listSize];
    nextWeakest = new long[listSize];
  }

  void start() {
    count = 1;
    costs[0] = 0;
  }

  int count() {
    return count;
  }

  /** The cheapest path that has not been taken yet, or -1. */
  int takeLikeliest() {
    int best = 0;
    for (int path = 1; path < count; path++) {
      best = costs[path] < costs[best] ? path : best;
    }
    if (costs[best] == TAKEN) {
      return -1;
    }
    costs[best] = TAKEN;
    return best;
  }

  /** Takes {@code size} soft bits for each path, and gives each survivor's origin and bits. */
  void extend(Leaf leaf, double[] softBits, int size, int[] origins, long[] words) {
    for (int path = 0; path < count; path++) {
      origins[path] = path;
    }
    if (leaf == Leaf.ZEROS || leaf == Leaf.REPETITION) {
      repeat(leaf == Leaf.REPETITION, softBits, size, origins, words);
    } else {
      flipWeakBits(leaf == Leaf.EVEN_PARITY, softBits, size, origins, words);
    }
  }

  /** The leaf is all zeros or, if {@code mayBeOnes}, all ones. */
  private void repeat(boolean mayBeOnes, double[] softBits, int size, int[] origins, long[] words) {
    long ones = -1L >>> (Long.SIZE - size);
    for (int path = 0; path < count; path++) {
      double ofZeros = 0;
      double ofOnes = 0;
      for (int i = path * size; i < (path + 1) * size; i++) {
        ofZeros += Math.abs(softBits[i]) - softBits[i];
        ofOnes += Math.abs(softBits[i]) + softBits[i];
      }
      boolean onesWin = mayBeOnes && ofOnes < ofZeros;
      words[path] = onesWin ? ones : 0;
      forkFlips[path] = ones;
      forkCosts[path] = costs[path] + (onesWin ? ofZeros : ofOnes) / 2;
      costs[path] += (onesWin ? ofOnes : ofZeros) / 2;
    }
    if (mayBeOnes) {
      fork(origins, words);
    }
  }

  /**
   * Starts from the hard decisions, and offers to flip each bit, the weakest first. If the parity
   * must be {@code even}, the very weakest is kept back to mend it. Later offers cost more, so the
   * first round that changes nothing is the last.
   */
  private void flipWeakBits(
      boolean even, double[] softBits, int size, int[] origins, long[] words) {
    int entered = count;
    for (int path = 0; path < entered; path++) {
      words[path] = hardBits[path] = decide(softBits, path * size, size);
      if (even) {
        weakest[path] = takeWeakest(path * size, size);
        long odd = Long.bitCount(words[path]) & 1;
        words[path] ^= odd << weakest[path];
        costs[path] += (double) odd * sizeOf(weakest[path]);
      }
    }
    // A path that flipped a later bit would have a whole list of cheaper ones ahead of it.
    int rounds = Math.min(costs.length - 1, even ? size - 1 : size);
    for (boolean changed = true; changed && rounds > 0; rounds--) {
      for (int origin = 0; origin < entered; origin++) {
        nextWeakest[origin] = takeWeakest(origin * size, size);
      }
      for (int path = 0; path < count; path++) {
        offerFlip(even, path, origins[path], words[path]);
      }
      changed = fork(origins, words);
    }
  }

  private void offerFlip(boolean even, int path, int origin, long word) {
    long flips = 1L << nextWeakest[origin];
    double cost = sizeOf(nextWeakest[origin]);
    if (even) {
      long mended = ((word ^ hardBits[origin]) >>> weakest[origin]) & 1;
      flips |= 1L << weakest[origin];
      cost += (double) (1 - 2 * mended) * sizeOf(weakest[origin]);
    }
    forkFlips[path] = flips;
    forkCosts[path] = costs[path] + cost;
  }

  /** Gives the hard decisions, and notes the weakness of each. */
  private long decide(double[] softBits, int from, int size) {
    long word = 0;
    for (int i = 0; i < size; i++) {
      // Adding 0 turns −0 into 0, so that a bit of which nothing is known is 0.
      long bits = Double.doubleToRawLongBits(softBits[from + i] + 0.0);
      word |= (bits >>> 63) << i;
      weaknesses[from + i] = (bits & Long.MAX_VALUE & ~PLACE) | i;
    }
    return word;
  }

  private long takeWeakest(int from, int size) {
    long least = Long.MAX_VALUE;
    for (int i = from; i < from + size; i++) {
      long excess = weaknesses[i] - least;
      least += excess & (excess >> 63);
    }
    weaknesses[from + (int) (least & PLACE)] = Long.MAX_VALUE;
    return least;
  }

  private static double sizeOf(long weakness) {
    return Double.longBitsToDouble(weakness & ~PLACE);
  }

  /**
   * Takes each offer for which there is room, or that beats the dearest path, and tells whether it
   * took any. No offer is cheaper than its own path, so that of a path which was replaced fails.
   */
  private boolean fork(int[] origins, long[] words) {
    boolean changed = false;
    int offers = count;
    int place = placeToFill();
    for (int path = 0; path < offers; path++) {
      if (place == count || forkCosts[path] < costs[place]) {
        count = Math.max(count, place + 1);
        costs[place] = forkCosts[path];
        origins[place] = origins[path];
        words[place] = words[path] ^ forkFlips[path];
        place = placeToFill();
        changed = true;
      }
    }
    return changed;
  }

  /** The first free place, or else that of the dearest path. */
  private int placeToFill() {
    if (count < costs.length) {
      return count;
    }
    int dearest = 0;
    for (int path = 1; path < count; path++) {
      dearest = costs[path] > costs[dearest] ? path : dearest;
    }
    return dearest;
  }
}
