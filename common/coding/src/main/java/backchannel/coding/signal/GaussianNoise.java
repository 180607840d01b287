package backchannel.coding.signal;

import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A numbered stream of independent standard normal values, for one thread. Value number n depends
 * only on the seed, the stream and n. Each pair is the Box–Muller transform of one output of the
 * counter-based generator Threefry-2x32 (Salmon et al., 2011), with 16 rounds.
 */
public final class GaussianNoise implements Normals {
  private static final int PAIRS = NoiseKernels.PAIRS;
  private static final int BLOCK = 2 * PAIRS;
  private static final int THREEFRY_PARITY = 0x1bd11bda;

  /** The low words of a block's counters, from zero, then their high words. */
  private static final int[] COUNTERS =
      IntStream.range(0, BLOCK).map(i -> i < PAIRS ? i : 0).toArray();

  private final NoiseKernels kernels;
  private final int key0;
  private final int key1;
  private final int key2;

  /** Where the counter starts, which keeps apart even two streams whose keys collide. */
  private final long firstBlock;

  private final int[] words = new int[BLOCK];
  private final float[] normals = new float[BLOCK];

  /** The block that {@code normals} holds. No value is in the block that it starts with. */
  private long block = Long.MIN_VALUE;

  public GaussianNoise(long seed, long stream) {
    this(
        Seeds.derive(seed, stream, Long.MIN_VALUE),
        Seeds.derive(seed, stream, Long.MIN_VALUE + 1),
        NoiseKernels.INSTANCE);
  }

  GaussianNoise(long key, long firstBlock, NoiseKernels kernels) {
    this.kernels = kernels;
    this.firstBlock = firstBlock;
    key0 = (int) key;
    key1 = (int) (key >>> 32);
    key2 = key0 ^ key1 ^ THREEFRY_PARITY;
  }

  /** Adds to the first {@code count} of {@code values}. */
  public void add(long firstValue, float[] values, int count, float sigma) {
    add(firstValue, values, 0, count, sigma);
  }

  @Override
  public void add(long firstValue, float[] values, int at, int count, float sigma) {
    Objects.checkFromIndexSize(at, count, values.length);
    for (int done = 0; done < count; ) {
      long next = firstValue + done;
      load(Math.floorDiv(next, BLOCK));
      int from = Math.floorMod(next, BLOCK);
      int length = Math.min(count - done, BLOCK - from);
      kernels.addScaled(normals, from, sigma, values, at + done, length);
      done += length;
    }
  }

  /** Adds values that were drawn earlier, with the very rounding of {@link #add}. */
  public static void addScaled(
      float[] normals, int from, float sigma, float[] values, int at, int count) {
    NoiseKernels.INSTANCE.addScaled(normals, from, sigma, values, at, count);
  }

  private void load(long wanted) {
    if (wanted == block) {
      return;
    }
    block = wanted;
    long counter = (firstBlock + wanted) * PAIRS;
    int low = (int) counter;
    int high = (int) (counter >>> 32);
    kernels.eightRounds(COUNTERS, low + key0, high + key1, key1, key2 + 1, words);
    kernels.eightRounds(words, key2, key0 + 2, key0, key1 + 3, words);
    kernels.radii(words, key1, key2 + 4, normals);
    kernels.rotate(words, key2 + 4, normals);
  }
}
