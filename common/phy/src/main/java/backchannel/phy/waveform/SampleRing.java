package backchannel.phy.waveform;

import java.util.Arrays;

/**
 * Keeps the latest samples of a stream as they came. Times count samples from the start of the
 * stream, and need not be whole.
 */
final class SampleRing {
  private final int blockSamples;
  private final int reachSamples;
  private final int capacity;
  private final float[] ring;
  private final boolean[] missing;
  private long blocks;
  private int early;

  /** {@code keptSamples} is how far before the latest block a reader may look. */
  SampleRing(int samplesPerSymbol, int blockSamples, int keptSamples) {
    this.blockSamples = blockSamples;
    reachSamples = Pulse.reach(samplesPerSymbol) * samplesPerSymbol;
    missing = new boolean[(keptSamples + 2 * reachSamples) / blockSamples + 2];
    capacity = missing.length * blockSamples;
    ring = new float[2 * capacity];
  }

  /** Takes the start of the next block, which is appended whole later. */
  void preview(float[] samples, int count) {
    System.arraycopy(samples, 0, ring, next(), 2 * count);
    missing[(int) (blocks % missing.length)] = false;
    // A reader looks a little beyond what it waits for, and must find what the whole block holds.
    early = Math.max(0, count - reachSamples);
  }

  void append(float[] samples) {
    early = 0;
    System.arraycopy(samples, 0, ring, next(), 2 * blockSamples);
    missing[(int) (blocks++ % missing.length)] = false;
  }

  /** Lets a block's time pass. Its samples read as zeros. */
  void appendMissing() {
    early = 0;
    Arrays.fill(ring, next(), next() + 2 * blockSamples, 0);
    missing[(int) (blocks++ % missing.length)] = true;
  }

  private int next() {
    return (int) (blocks % missing.length) * 2 * blockSamples;
  }

  /** The samples so far, missing ones included. */
  long samples() {
    return blocks * blockSamples + early;
  }

  /** Whether the stream has got far enough to give the matched filter's output at this time. */
  boolean reaches(double time) {
    return Math.ceil(time) + reachSamples < samples();
  }

  /** Whether every sample arrived that its outputs between these times depend on. */
  boolean intact(double from, double to) {
    long first = Math.floorDiv((long) Math.floor(from) - reachSamples, blockSamples);
    long last = Math.floorDiv((long) Math.ceil(to) + reachSamples, blockSamples);
    for (long block = first; block <= last; block++) {
      if (block < 0
          || block * blockSamples >= samples()
          || missing[(int) (block % missing.length)]) {
        return false;
      }
    }
    return true;
  }

  /** Whether none arrived of the samples between these times, which the ring still holds. */
  boolean allMissing(double from, double to) {
    for (long block = (long) from / blockSamples; block <= (long) to / blockSamples; block++) {
      if (!missing[Math.floorMod(block, missing.length)]) {
        return false;
      }
    }
    return true;
  }

  /** Whether the samples between these times are all zeros, as an end hears while it sends. */
  boolean allZero(double from, double to) {
    for (long time = (long) from; time <= (long) to; time++) {
      int at = 2 * Math.floorMod(time, capacity);
      if (ring[at] != 0 || ring[at + 1] != 0) {
        return false;
      }
    }
    return true;
  }

  void copy(long first, int count, float[] out) {
    int from = Math.floorMod(first, capacity);
    int beforeWrap = Math.min(count, capacity - from);
    System.arraycopy(ring, 2 * from, out, 0, 2 * beforeWrap);
    System.arraycopy(ring, 0, out, 2 * beforeWrap, 2 * (count - beforeWrap));
  }

  /** Copies every {@code step}-th sample, as real and imaginary, from the place {@code at} on. */
  void decimate(long first, int step, int count, float[][] out, int at) {
    float[] re = out[0];
    float[] im = out[1];
    int from = 2 * Math.floorMod(first, capacity);
    for (int i = at; i < at + count; from -= ring.length) {
      int end = Math.min(at + count, i + (ring.length - from + 2 * step - 1) / (2 * step));
      for (; i < end; i++, from += 2 * step) {
        re[i] = ring[from];
        im[i] = ring[from + 1];
      }
    }
  }

  /** As {@link #mean}, without the zeros that an end hears while it sends. */
  double meanOfHeard(int rail, double from, int count) {
    int heard = 0;
    int at = Math.floorMod((long) from, capacity);
    for (int i = 0; i < count; i++) {
      heard += ring[2 * at] != 0 || ring[2 * at + 1] != 0 ? 1 : 0;
      at = at + 1 == capacity ? 0 : at + 1;
    }
    return mean(rail, from, count) * count / Math.max(1, heard);
  }

  /** The mean of I (rail 0) or of Q (rail 1) over so many samples. */
  double mean(int rail, double from, int count) {
    double sum = 0;
    int at = Math.floorMod((long) from, capacity);
    for (int i = 0; i < count; i++) {
      sum += ring[2 * at + rail];
      at = at + 1 == capacity ? 0 : at + 1;
    }
    return sum / count;
  }
}
