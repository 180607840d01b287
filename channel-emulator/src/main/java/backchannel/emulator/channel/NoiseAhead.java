package backchannel.emulator.channel;

import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.Normals;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A stream of noise that, once started, is drawn ahead on a thread of its own. Its user never waits
 * for that thread, but draws what is not ready itself. The values are the same either way.
 */
final class NoiseAhead implements Normals, AutoCloseable {
  private static final int CHUNK_VALUES = 4096;

  /** Some bursts of slots, and little enough to stay in the processor's cache. */
  private static final int CHUNKS = 32;

  private final GaussianNoise here;
  private final GaussianNoise ahead;
  private float[][] chunks = {};

  /** The number of the chunk at each place. Chunk n belongs at n modulo the length. */
  private final AtomicLongArray numbers = new AtomicLongArray(CHUNKS);

  /** No chunk before this one is read any more, so their places can be filled again. */
  private volatile long reading;

  private volatile @Nullable Thread thread;
  private long wokenAt;

  NoiseAhead(long seed, long stream) {
    here = new GaussianNoise(seed, stream);
    ahead = new GaussianNoise(seed, stream);
    numbers.set(0, -1);
  }

  void start() {
    chunks = new float[CHUNKS][CHUNK_VALUES];
    Thread drawer = new Thread(this::drawUntilClosed, "noise");
    drawer.setDaemon(true);
    thread = drawer;
    drawer.start();
  }

  private void drawUntilClosed() {
    for (long number = 0; thread != null; ) {
      long first = reading;
      number = Math.max(number, first + 1);
      if (number < first + CHUNKS) {
        float[] chunk = chunks[place(number)];
        Arrays.fill(chunk, 0);
        ahead.add(number * CHUNK_VALUES, chunk, 0, CHUNK_VALUES, 1);
        numbers.set(place(number), number);
        number++;
      } else {
        LockSupport.park();
      }
    }
  }

  @Override
  public void add(long firstValue, float[] values, int at, int count, float sigma) {
    Thread drawer = thread;
    if (drawer == null) {
      here.add(firstValue, values, at, count, sigma);
      return;
    }
    for (int done = 0; done < count; ) {
      long next = firstValue + done;
      long number = Math.floorDiv(next, CHUNK_VALUES);
      int from = Math.floorMod(next, CHUNK_VALUES);
      int length = Math.min(count - done, CHUNK_VALUES - from);
      if (number > reading) {
        reading = number;
      }
      if (number == reading && numbers.get(place(number)) == number) {
        GaussianNoise.addScaled(chunks[place(number)], from, sigma, values, at + done, length);
      } else {
        here.add(next, values, at + done, length, sigma);
      }
      done += length;
    }
    if (reading - wokenAt >= CHUNKS / 4) {
      wokenAt = reading;
      LockSupport.unpark(drawer);
    }
  }

  private static int place(long number) {
    return Math.floorMod(number, CHUNKS);
  }

  @Override
  public void close() {
    Thread drawer = thread;
    thread = null;
    LockSupport.unpark(drawer);
  }
}
