package backchannel.phy.waveform;

import backchannel.coding.signal.FilterKernels;
import java.util.Arrays;

/**
 * The root-raised-cosine pulse. Samples have the mean power of their symbols, so noise of variance
 * N0 after the matched filter has variance N0 times the samples per symbol on the wire.
 */
public final class Pulse {
  public static final double ROLL_OFF = 0.25;

  /** Symbols each side of the centre. Cut here, the pulse leaves interference below -50 dB. */
  static final int REACH = 8;

  private final int samplesPerSymbol;
  private final int reach;

  /** For each sample of a symbol period, the weights of the symbols from -reach to reach. */
  private final float[][] taps;

  private final int[] offsets;

  /** One sample of each symbol period. */
  private final float[] row;

  /** Makes one that shapes so many symbols at a time. */
  Pulse(int samplesPerSymbol, int symbols) {
    this.samplesPerSymbol = samplesPerSymbol;
    reach = reach(samplesPerSymbol);
    offsets = new int[2 * reach + 1];
    Arrays.setAll(offsets, k -> 2 * k);
    row = new float[2 * symbols];
    taps = new float[samplesPerSymbol][2 * reach + 1];
    for (int phase = 0; phase < samplesPerSymbol; phase++) {
      for (int k = 0; k <= 2 * reach; k++) {
        taps[phase][k] = reach == 0 ? 1 : (float) at((double) phase / samplesPerSymbol + reach - k);
      }
    }
  }

  /** How many symbols each side a sample depends on. One sample a symbol is not shaped. */
  static int reach(int samplesPerSymbol) {
    return samplesPerSymbol == 1 ? 0 : REACH;
  }

  /** The samples from the first of a pulse to its last. */
  public static int spanSamples(int samplesPerSymbol) {
    return 2 * reach(samplesPerSymbol) * samplesPerSymbol + 1;
  }

  /** The correlation of samples that are {@code lag} apart, where the symbols are independent. */
  public static double autocorrelation(int samplesPerSymbol, int lag) {
    int last = reach(samplesPerSymbol) * samplesPerSymbol;
    double product = 0;
    double energy = 0;
    for (int n = -last; n <= last; n++) {
      double value = at((double) n / samplesPerSymbol);
      energy += value * value;
      product += Math.abs(n + lag) > last ? 0 : value * at((double) (n + lag) / samplesPerSymbol);
    }
    return product / energy;
  }

  /** The pulse of unit energy, {@code t} symbols from its centre. */
  static double at(double t) {
    if (Math.abs(t) > REACH) {
      return 0;
    }
    double edge = 4 * ROLL_OFF * t;
    if (Math.abs(t) < 1e-7 || Math.abs(1 - edge * edge) < 1e-7) {
      // The formula is 0/0 here, and continuous.
      return at(Math.abs(t) + 1e-6);
    }
    double x = Math.PI * t;
    return (StrictMath.sin(x * (1 - ROLL_OFF)) + edge * StrictMath.cos(x * (1 + ROLL_OFF)))
        / (x * (1 - edge * edge));
  }

  /** The same after the matched filter: the raised cosine, where {@code t} is no whole number. */
  static double filtered(double t) {
    double x = Math.PI * t;
    double edge = 2 * ROLL_OFF * t;
    return StrictMath.sin(x) / x * StrictMath.cos(ROLL_OFF * x) / (1 - edge * edge);
  }

  /**
   * Fills {@code samples}, the first of which is the centre of symbol {@code first}. The symbols
   * must go on for the pulse's reach at both ends.
   */
  void shape(float[] symbols, int first, float[] samples) {
    if (reach == 0) {
      System.arraycopy(symbols, 2 * first, samples, 0, samples.length);
      return;
    }
    for (int phase = 0; phase < samplesPerSymbol; phase++) {
      FilterKernels.INSTANCE.weigh(
          taps[phase], offsets, symbols, 2 * (first - reach), row, 0, row.length);
      for (int i = 0, at = 2 * phase; i < row.length; i += 2, at += 2 * samplesPerSymbol) {
        samples[at] = row[i];
        samples[at + 1] = row[i + 1];
      }
    }
  }
}
