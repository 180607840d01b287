package backchannel.transport.radio;

import backchannel.coding.signal.Resampler;

/** The latest samples of a stream, which can be read at any time between them. */
final class SampleRing {
  /** The ring's start is repeated after its end, so that no sum has to wrap. */
  private static final int OVERLAP = 2 * Resampler.REACH;

  private final int capacity;
  private final float[] values;
  private long end;

  SampleRing(int capacity) {
    this.capacity = capacity;
    values = new float[2 * (capacity + OVERLAP)];
  }

  void add(float[] samples) {
    int at = (int) (end % capacity);
    int beforeWrap = Math.min(samples.length, 2 * (capacity - at));
    System.arraycopy(samples, 0, values, 2 * at, beforeWrap);
    System.arraycopy(samples, beforeWrap, values, 0, samples.length - beforeWrap);
    System.arraycopy(values, 0, values, 2 * capacity, 2 * OVERLAP);
    end += samples.length / 2;
  }

  /** The samples that were ever added. */
  long end() {
    return end;
  }

  /** The earliest time that can be read. */
  long start() {
    return end - capacity + OVERLAP;
  }

  /** How many values can be read from a time on, {@code step} apart. */
  long readable(double time, double step) {
    return (long) Math.floor((end - time - (onSamples(time, step) ? 0 : Resampler.REACH)) / step);
  }

  void read(double time, double step, int count, float[] out) {
    long whole = (long) Math.floor(time);
    if (onSamples(time, step)) {
      int at = Math.floorMod(whole, capacity);
      int beforeWrap = Math.min(count, capacity - at);
      System.arraycopy(values, 2 * at, out, 0, 2 * beforeWrap);
      System.arraycopy(values, 0, out, 2 * beforeWrap, 2 * (count - beforeWrap));
      return;
    }
    int base = Math.floorMod(whole - Resampler.REACH, capacity);
    for (int i = 0; i < count; i++) {
      double offset = (time - (double) whole) + i * step;
      int first = base + (int) offset;
      int sample = (first < capacity ? first : first - capacity) + Resampler.REACH;
      Resampler.interpolate(values, sample, offset - (int) offset, out, 2 * i);
    }
  }

  private static boolean onSamples(double time, double step) {
    return step == 1 && time == Math.rint(time);
  }
}
