package backchannel.phy.waveform;

import backchannel.coding.signal.Periodogram;
import backchannel.phy.slot.Survey;
import java.util.Arrays;

/** Looks at the samples in which no stream is found, and makes a {@link Survey} now and then. */
final class Surveyor {
  private static final int BINS = 256;

  /** A survey stops at about so many samples, which show each bin to 6%. */
  private static final int MAX_SAMPLES = 1 << 16;

  /** A shaped signal leaves over a third of the band empty, so this share of it is floor. */
  private static final double FLOOR_QUANTILE = 0.2;

  /** A tone is this many times the median of the bins around it. */
  private static final double TONE_RATIO = 8;

  // In bins each side: a tone's main lobe, and its surroundings.
  private static final int TONE_REACH = 2;
  private static final int AROUND = 12;

  /** A band's width comes from the narrowest stretch that holds this share of its power. */
  private static final double BAND_SHARE = 0.9;

  /** A band is at least this strong beside the noise of the whole spectrum. */
  private static final double MIN_BAND_POWER = 0.2;

  /** Anything wider is the noise itself, inside the receiver's own filter. */
  private static final double MAX_BAND_WIDTH = 0.68;

  private final Periodogram periodogram = new Periodogram(BINS);
  private final float[] centred;
  private long samples;
  private double energy;
  private double dcEnergy;
  private float highest;
  private float lowest;
  private long atHighest;
  private long atLowest;

  Surveyor(int blockSamples) {
    centred = new float[2 * Math.min(blockSamples, MAX_SAMPLES)];
    clear();
  }

  void clear() {
    periodogram.clear();
    samples = 0;
    energy = 0;
    dcEnergy = 0;
    highest = Float.NEGATIVE_INFINITY;
    lowest = Float.POSITIVE_INFINITY;
  }

  boolean isEmpty() {
    return samples == 0;
  }

  void add(float[] block) {
    if (samples >= MAX_SAMPLES) {
      return;
    }
    int count = centred.length / 2;
    double re = 0;
    double im = 0;
    for (int i = 0; i < centred.length; i += 2) {
      re += block[i];
      im += block[i + 1];
      observe(block[i]);
      observe(block[i + 1]);
    }
    for (int i = 0; i < centred.length; i += 2) {
      centred[i] = (float) (block[i] - re / count);
      centred[i + 1] = (float) (block[i + 1] - im / count);
    }
    periodogram.add(centred, count);
    dcEnergy += (re * re + im * im) / count;
    samples += count;
  }

  private void observe(float value) {
    energy += (double) value * value;
    if (value >= highest) {
      atHighest = value > highest ? 1 : atHighest + 1;
      highest = value;
    }
    if (value <= lowest) {
      atLowest = value < lowest ? 1 : atLowest + 1;
      lowest = value;
    }
  }

  /** The survey of the samples since the last one. */
  Survey take(double preambleMatch) {
    double[] density = periodogram.density();
    Survey.Signal tone = removeTone(density);
    double floor = quantile(smoothed(density), FLOOR_QUANTILE);
    Survey.Signal band = band(density, floor);
    Survey survey =
        new Survey(
            energy / (double) samples,
            band.power() > 0 ? floor : Arrays.stream(density).sum() / BINS,
            dcEnergy / (double) samples,
            Math.max(highest, -lowest),
            (double) (atHighest + (highest > lowest ? atLowest : 0)) / (double) (2 * samples),
            tone,
            band,
            preambleMatch);
    clear();
    return survey;
  }

  private static Survey.Signal removeTone(double[] density) {
    int peak = 0;
    for (int bin = 0; bin < BINS; bin++) {
      peak = density[bin] > density[peak] ? bin : peak;
    }
    double[] around = new double[2 * AROUND + 1];
    for (int i = 0; i < around.length; i++) {
      around[i] = density[Math.floorMod(peak + i - AROUND, BINS)];
    }
    double median = quantile(around, 0.5);
    if (!(density[peak] > TONE_RATIO * median)) {
      return Survey.Signal.NONE;
    }
    double sum = 0;
    double moment = 0;
    for (int i = -TONE_REACH; i <= TONE_REACH; i++) {
      double excess = Math.max(0, around[AROUND + i] - median);
      sum += excess;
      moment += i * excess;
    }
    // A strong tone's skirts would pass for a band.
    double skirt = Math.min(around[0], around[2 * AROUND]);
    for (int i = -AROUND; i <= AROUND; i++) {
      density[Math.floorMod(peak + i, BINS)] = skirt;
    }
    return new Survey.Signal(sum / BINS, frequency(peak + moment / sum), 0);
  }

  private static Survey.Signal band(double[] density, double floor) {
    double total = Arrays.stream(density).sum() - BINS * floor;
    if (!(total > MIN_BAND_POWER * BINS * floor)) {
      return Survey.Signal.NONE;
    }
    int bestFirst = 0;
    int bestBins = BINS;
    for (int first = 0; first < BINS; first++) {
      double sum = 0;
      for (int bins = 1; bins < bestBins; bins++) {
        sum += density[(first + bins - 1) % BINS] - floor;
        if (sum >= BAND_SHARE * total) {
          bestFirst = first;
          bestBins = bins;
        }
      }
    }
    double width = bestBins / BAND_SHARE / BINS;
    return width > MAX_BAND_WIDTH
        ? Survey.Signal.NONE
        : new Survey.Signal(total / BINS, frequency(bestFirst + (bestBins - 1) / 2.0), width);
  }

  /** Means of eight bins, whose low quantile is nearer to the true floor. */
  private static double[] smoothed(double[] density) {
    double[] means = new double[BINS / 8];
    for (int bin = 0; bin < BINS; bin++) {
      means[bin / 8] += density[bin] / 8;
    }
    return means;
  }

  private static double quantile(double[] values, double share) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(int) (share * sorted.length)];
  }

  private static double frequency(double bin) {
    return Math.IEEEremainder(bin / BINS - 0.5, 1);
  }
}
