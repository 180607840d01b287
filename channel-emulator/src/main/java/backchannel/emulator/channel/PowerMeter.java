package backchannel.emulator.channel;

import backchannel.coding.theory.Decibels;
import backchannel.phy.header.HeaderTracker;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.slot.SlotSink;
import org.jspecify.annotations.Nullable;

/**
 * Measures the peak-to-average power ratio of the slots that carry data. The peak of a Gaussian
 * signal grows without end, so every run measures the same number of samples.
 */
final class PowerMeter implements SlotSink {
  static final int MOST_SAMPLES = 1 << 22;

  /** A float's top bits rise with its logarithm. These give bins at most 0.02 dB wide. */
  private static final int BIN_SHIFT = 15;

  private final HeaderTracker headers;
  private final SlotSink next;
  private final int[] bins = new int[1 << (Integer.SIZE - 1 - BIN_SHIFT)];
  private double energy;
  private volatile int count;

  PowerMeter(HeaderTracker headers, SlotSink next) {
    this.headers = headers;
    this.next = next;
  }

  @Override
  public void slot(long index, float[] samples) {
    if (count < MOST_SAMPLES && headers.group(index) != SlotHeader.IDLE) {
      measure(samples);
    }
    next.slot(index, samples);
  }

  private void measure(float[] samples) {
    int total = Math.min(MOST_SAMPLES, count + samples.length / 2);
    int values = 2 * (total - count);
    double sum = energy;
    for (int i = 0; i < values; i += 2) {
      float power = samples[i] * samples[i] + samples[i + 1] * samples[i + 1];
      sum += power;
      bins[(Float.floatToRawIntBits(power) & Integer.MAX_VALUE) >> BIN_SHIFT]++;
    }
    energy = sum;
    count = total;
  }

  @Override
  public void lost(long index) {
    next.lost(index);
  }

  /** The power that this share of the samples exceeds, over the mean; null if too few were seen. */
  @Nullable Double ratioDb(double share) {
    int seen = count;
    if (seen == 0 || (share > 0 && share * seen < 1)) {
      return null;
    }
    int bin = bins.length - 1;
    long above = bins[bin];
    while (bin > 0 && above <= (long) (share * seen)) {
      above += bins[--bin];
    }
    float power = Float.intBitsToFloat((bin << BIN_SHIFT) | (1 << (BIN_SHIFT - 1)));
    double db = Decibels.toDb(power * seen / energy);
    return Double.isFinite(db) ? Math.max(0, Math.round(db * 100) / 100.0) : null;
  }
}
