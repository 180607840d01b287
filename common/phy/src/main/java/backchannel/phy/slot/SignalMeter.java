package backchannel.phy.slot;

import backchannel.coding.signal.Periodogram;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.result.SentSignal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Measures the peak-to-average power ratio and the spectrum of the slots that carry data. The peak
 * of a Gaussian signal grows without end, so every run measures the same number of samples.
 */
public final class SignalMeter implements SlotSink {
  private static final int MAX_SAMPLES = 1 << 22;
  private static final double RARE_SHARE = 1e-4;

  /** A float's top bits rise with its logarithm. These give bins at most 0.02 dB wide. */
  private static final int BIN_SHIFT = 15;

  private static final int SPECTRUM_BINS = 256;
  private static final double SPECTRUM_FLOOR_DB = -120;

  /**
   * So many stretches are all transformed, and after them the n-th with a chance of this over n.
   * That makes 1,300 transforms in all, which are as smooth as 512 of equal weight: 0.2 dB.
   */
  private static final int FIRST_STRETCHES = 256;

  /** The power beyond each edge of the occupied bandwidth (ITU Radio Regulations, 1.153). */
  private static final double EDGE_SHARE = 0.005;

  private final LongPredicate carriesData;
  private final double sampleRate;
  private final SlotSink next;
  private final int[] bins = new int[1 << (Integer.SIZE - 1 - BIN_SHIFT)];
  private final Periodogram spectrum = new Periodogram(SPECTRUM_BINS);
  private final float[] stretch = new float[2 * SPECTRUM_BINS];

  /** A fixed stride could keep meeting the same round, or the pilots. */
  private final SplittableRandom chance = new SplittableRandom(1);

  private double energy;
  private long nextIndex;
  private int stretches;
  private int stretchValues;
  private float stretchGain;
  private volatile int count;

  /**
   * Meters the slots on their way to {@code next}.
   *
   * @param carriesData is asked once about each slot, in the order in which they come
   */
  public SignalMeter(LongPredicate carriesData, double sampleRate, SlotSink next) {
    this.carriesData = carriesData;
    this.sampleRate = sampleRate;
    this.next = next;
  }

  @Override
  public void slot(long index, float[] samples) {
    if (count < MAX_SAMPLES) {
      boolean data = carriesData.test(index);
      measureSpectrum(index, samples, data);
      if (data) {
        measurePower(samples);
      }
    }
    next.slot(index, samples);
  }

  @Override
  public void lost(long index) {
    next.lost(index);
  }

  private void measurePower(float[] samples) {
    int total = Math.min(MAX_SAMPLES, count + samples.length / 2);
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

  /**
   * A stretch begins in a slot with data, and runs on into whatever was sent next. Joining samples
   * that were not neighbours would show a splatter that was never sent.
   */
  private void measureSpectrum(long index, float[] samples, boolean data) {
    if (index != nextIndex) {
      stretchValues = 0;
    }
    nextIndex = index + 1;
    for (int at = 0; at < samples.length && (data || stretchValues > 0); ) {
      if (stretchValues == 0) {
        double weight = Math.max(1, (double) ++stretches / FIRST_STRETCHES);
        stretchGain = chance.nextDouble() * weight < 1 ? (float) Math.sqrt(weight) : 0;
      }
      int values = Math.min(samples.length - at, stretch.length - stretchValues);
      if (stretchGain > 0) {
        for (int i = 0; i < values; i++) {
          stretch[stretchValues + i] = stretchGain * samples[at + i];
        }
      }
      at += values;
      stretchValues = (stretchValues + values) % stretch.length;
      if (stretchValues == 0 && stretchGain > 0) {
        spectrum.add(stretch, SPECTRUM_BINS);
      }
    }
  }

  /** The figures so far. Any thread may ask, and none waits for it. */
  public SentSignal reading() {
    Double peak = ratioDb(0);
    Double rare = ratioDb(RARE_SHARE);
    double[] density = spectrum.density();
    double mean = Arrays.stream(density).sum() / density.length;
    if (!(mean > 0 && Double.isFinite(mean))) {
      return new SentSignal(peak, rare, null, List.of());
    }
    double width = binsBelow(1 - EDGE_SHARE, density) - binsBelow(EDGE_SHARE, density);
    return new SentSignal(
        peak,
        rare,
        new BigDecimal(sampleRate * width / density.length).round(new MathContext(4)).doubleValue(),
        Arrays.stream(density)
            .map(power -> Math.max(SPECTRUM_FLOOR_DB, Decibels.toDb(power / mean)))
            .mapToObj(db -> Math.round(db * 10) / 10.0)
            .toList());
  }

  /** The bins, and the part of one, that hold this share of the power. */
  private static double binsBelow(double share, double[] density) {
    double left = share * Arrays.stream(density).sum();
    int bin = 0;
    while (left > density[bin]) {
      left -= density[bin++];
    }
    return bin + left / density[bin];
  }

  /** The power that this share of the samples exceeds, over the mean; null if too few were seen. */
  private @Nullable Double ratioDb(double share) {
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
