package backchannel.phy.waveform;

import java.util.Arrays;

/**
 * Keeps the latest samples of a stream, and gives the matched filter's output at any time among
 * them. Times count samples from the start of the stream, and need not be whole.
 */
final class MatchedFilter {
  /** Rounding a time to this many steps a symbol leaves an error below -60 dB. */
  private static final int STEPS_PER_SYMBOL = 512;

  private final int blockSamples;
  private final int reachSamples;
  private final int capacity;
  private final float[][] taps;

  /** A ring of whole blocks, then a copy of its start, so that no sum has to wrap. */
  private final float[] ring;

  private final boolean[] missing;
  private long blocks;

  /** {@code keptSamples} is how far before the latest block a reader may look. */
  MatchedFilter(int samplesPerSymbol, int blockSamples, int keptSamples) {
    this.blockSamples = blockSamples;
    reachSamples = Pulse.reach(samplesPerSymbol) * samplesPerSymbol;
    missing = new boolean[(keptSamples + 2 * reachSamples) / blockSamples + 2];
    capacity = missing.length * blockSamples;
    taps = new float[reachSamples == 0 ? 1 : STEPS_PER_SYMBOL / samplesPerSymbol][];
    for (int step = 0; step < taps.length; step++) {
      taps[step] = new float[2 * reachSamples + 1];
      for (int k = 0; k <= 2 * reachSamples; k++) {
        double t = (k - reachSamples - (double) step / taps.length) / samplesPerSymbol;
        taps[step][k] = reachSamples == 0 ? 1 : (float) (Pulse.at(t) / samplesPerSymbol);
      }
    }
    ring = new float[2 * (capacity + 2 * reachSamples)];
  }

  void append(float[] samples) {
    System.arraycopy(samples, 0, ring, next(), 2 * blockSamples);
    advance(false);
  }

  /** Lets a block's time pass. Its samples read as zeros. */
  void appendMissing() {
    Arrays.fill(ring, next(), next() + 2 * blockSamples, 0);
    advance(true);
  }

  private int next() {
    return (int) (blocks % missing.length) * 2 * blockSamples;
  }

  private void advance(boolean wasMissing) {
    missing[(int) (blocks++ % missing.length)] = wasMissing;
    System.arraycopy(ring, 0, ring, 2 * capacity, 4 * reachSamples);
  }

  /** The samples so far, missing ones included. */
  long samples() {
    return blocks * blockSamples;
  }

  /** Whether the stream has got far enough to give the output at this time. */
  boolean reaches(double time) {
    return Math.ceil(time) + reachSamples < samples();
  }

  /** Whether every sample arrived that the outputs between these times depend on. */
  boolean intact(double from, double to) {
    long first = Math.floorDiv((long) Math.floor(from) - reachSamples, blockSamples);
    long last = Math.floorDiv((long) Math.ceil(to) + reachSamples, blockSamples);
    for (long block = first; block <= last; block++) {
      if (block < 0 || block >= blocks || missing[(int) (block % missing.length)]) {
        return false;
      }
    }
    return true;
  }

  /** Writes {@code count} outputs, {@code spacing} samples apart, from value {@code at} on. */
  void read(double time, double spacing, int count, float[] out, int at) {
    long whole = (long) Math.floor(time);
    double fraction = time - (double) whole;
    int base = Math.floorMod(whole - reachSamples, capacity);
    if (reachSamples == 0 && spacing == 1) {
      copy((base + (int) (fraction + 0.5)) % capacity, count, out, at);
      return;
    }
    int steps = taps.length;
    for (int i = 0; i < count; i++) {
      int step = (int) ((fraction + i * spacing) * steps + 0.5);
      int sample = step / steps;
      int from = base + sample < capacity ? base + sample : base + sample - capacity;
      Pulse.filter(taps[step - sample * steps], ring, 2 * from, out, 2 * (at + i));
    }
  }

  /** With no pulse, the outputs are the samples. */
  private void copy(int from, int count, float[] out, int at) {
    int beforeWrap = Math.min(count, capacity - from);
    System.arraycopy(ring, 2 * from, out, 2 * at, 2 * beforeWrap);
    System.arraycopy(ring, 0, out, 2 * (at + beforeWrap), 2 * (count - beforeWrap));
  }
}
