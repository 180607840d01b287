package backchannel.coding.signal;

/** Random values that depend on a seed, a stream and a position, and on nothing else. */
public final class Seeds {
  /** 2^64 divided by the golden ratio: odd, so its multiples take every value once. */
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  private Seeds() {}

  /** Sixty-four random bits. With any two arguments fixed, no two values of the third collide. */
  public static long derive(long seed, long stream, long index) {
    return at(key(seed, stream), index);
  }

  /** A uniform value in [0, 1). */
  public static double uniform(long seed, long stream, long index) {
    return (derive(seed, stream, index) >>> 11) * 0x1p-53;
  }

  private static long key(long seed, long stream) {
    return at(mix(seed + GOLDEN), stream);
  }

  /** The position is mixed before it meets the key, so no key gives a shift of another's values. */
  static long at(long key, long position) {
    return mix(key + mix(~position * GOLDEN) + GOLDEN);
  }

  /** The finaliser of SplitMix64, a bijection. */
  private static long mix(long z) {
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
