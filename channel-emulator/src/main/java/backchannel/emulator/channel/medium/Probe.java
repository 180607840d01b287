package backchannel.emulator.channel.medium;

import backchannel.phy.waveform.Waveform;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * A periodic chirp with the spectrum of the waveform, and the analysis of what a medium makes of
 * it. Echoes and distortion repeat with it, and noise does not. So the two can be told apart with
 * no knowledge of the delay, and at one setting of a gain control.
 */
final class Probe {
  /** Longer than echoes are, and short enough that a medium hardly changes in it. */
  private static final int MIN_PERIOD_SYMBOLS = 256;

  /**
   * The chirp's, as in a Zadoff-Chu sequence. With 1, echoes would make its envelope swell so
   * slowly that an AGC could follow. A much larger one is harder to detect at a frequency offset.
   */
  private static final int ROOT = 19;

  private static final int CHUNK_PERIODS = 32;
  private static final int MIN_MESSAGE_SAMPLES = 4096;

  /** Noise alone passes this once in e^16 chunks, and a probe at Es/N0 = −10 dB all but always. */
  private static final double DETECTION_THRESHOLD = 16;

  /**
   * What one chunk of returned samples holds, beside a DC offset. A power is that of a sample, and
   * a density is that after the matched filter, so that one over the other is an Es/N0.
   *
   * @param hasProbe whether the probe is in it
   * @param power of all frequencies
   * @param bandPower of those in the waveform's band
   * @param repeatedPower the part of that which repeats
   * @param density of all that is there
   * @param noiseDensity of the part that does not repeat
   */
  record Chunk(
      boolean hasProbe,
      double power,
      double bandPower,
      double repeatedPower,
      double density,
      double noiseDensity) {}

  private final int samplesPerSymbol;
  private final int period;

  /** The share of the probe's power in each frequency bin. */
  private final double[] shares;

  /** The probe's real and imaginary part in each bin, at a magnitude of 1. */
  private final double[][] chirp;

  /** By period of the chunk in hand, then real and imaginary. */
  private final double[][][] spectra;

  Probe(Waveform waveform) {
    samplesPerSymbol = waveform.samplesPerSymbol();
    period = Integer.highestOneBit(2 * MIN_PERIOD_SYMBOLS * samplesPerSymbol - 1);
    double periodSymbols = (double) period / samplesPerSymbol;
    shares = new double[period];
    chirp = new double[2][period];
    for (int bin = 0; bin < period; bin++) {
      int cycles = bin < period / 2 ? bin : bin - period;
      shares[bin] = waveform.spectrum(cycles / periodSymbols) / periodSymbols;
      chirp[0][bin] = Math.cos(Math.PI * ROOT * cycles * cycles / periodSymbols);
      chirp[1][bin] = Math.sin(Math.PI * ROOT * cycles * cycles / periodSymbols);
    }
    spectra = new double[CHUNK_PERIODS][2][period];
  }

  int chunkSamples() {
    return CHUNK_PERIODS * period;
  }

  /** The symbols' worth of a chunk that its figures rest on. */
  double chunkSymbols() {
    return (CHUNK_PERIODS - 2.0) * period / samplesPerSymbol;
  }

  /** Whole periods, of the mean power that symbols of power 1 have at that level. */
  byte[] message(OutputLevel level) {
    double[][] wave = new double[2][period];
    for (int bin = 0; bin < period; bin++) {
      wave[0][bin] = period * Math.sqrt(shares[bin]) * chirp[0][bin];
      wave[1][bin] = period * Math.sqrt(shares[bin]) * chirp[1][bin];
    }
    FastFourierTransformer.transformInPlace(wave, DftNormalization.STANDARD, TransformType.INVERSE);
    ByteBuffer message =
        ByteBuffer.allocate(Math.max(period, MIN_MESSAGE_SAMPLES) * ZmqReader.SAMPLE_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; message.hasRemaining(); i++) {
      message.putFloat((float) (level.amplitude() * wave[i % 2][i / 2 % period]));
    }
    return message.array();
  }

  /**
   * Analyses {@link #chunkSamples} samples. Bin 0 holds any DC offset, so all sums leave it out.
   */
  Chunk analyze(float[] samples) {
    transform(samples);
    double turn = turnRadians();
    double cos = Math.cos(turn);
    double sin = Math.sin(turn);
    double[] totals = new double[period];
    double bandPower = 0;
    double repeatedPower = 0;
    double density = 0;
    double noiseDensity = 0;
    for (int bin = 1; bin < period; bin++) {
      double noise = 0;
      for (int m = 1; m < CHUNK_PERIODS - 1; m++) {
        // A second difference, which is blind to a steady drift of the gain or of the clock.
        double[][] last = spectra[m - 1];
        double[][] next = spectra[m + 1];
        double re = cos * (last[0][bin] + next[0][bin]) + sin * (next[1][bin] - last[1][bin]);
        double im = cos * (last[1][bin] + next[1][bin]) - sin * (next[0][bin] - last[0][bin]);
        noise += square(re - 2 * spectra[m][0][bin], im - 2 * spectra[m][1][bin]);
        totals[bin] += power(m - 1, bin) + 4 * power(m, bin) + power(m + 1, bin);
      }
      bandPower += shares[bin] > 0 ? totals[bin] : 0;
      repeatedPower += shares[bin] > 0 ? totals[bin] - noise : 0;
      density += shares[bin] * totals[bin];
      noiseDensity += shares[bin] * noise;
    }
    double terms = 6.0 * (CHUNK_PERIODS - 2);
    double toPower = 1 / (terms * period * period * (1 - shares[0]));
    double toDensity = toPower * period / samplesPerSymbol;
    return new Chunk(
        hasProbe(totals, terms),
        Arrays.stream(totals).sum() / (terms * period * (period - 1)),
        bandPower * toPower,
        repeatedPower * toPower,
        density * toDensity,
        noiseDensity * toDensity);
  }

  private void transform(float[] samples) {
    for (int m = 0; m < CHUNK_PERIODS; m++) {
      for (int i = 0; i < 2 * period; i++) {
        spectra[m][i % 2][i / 2] = samples[2 * period * m + i];
      }
      FastFourierTransformer.transformInPlace(
          spectra[m], DftNormalization.STANDARD, TransformType.FORWARD);
    }
  }

  /** How far a frequency offset turns each period from the one before. */
  private double turnRadians() {
    double re = 0;
    double im = 0;
    for (int m = 1; m < CHUNK_PERIODS; m++) {
      double[][] last = spectra[m - 1];
      double[][] now = spectra[m];
      for (int bin = 1; bin < period; bin++) {
        re += shares[bin] * (now[0][bin] * last[0][bin] + now[1][bin] * last[1][bin]);
        im += shares[bin] * (now[1][bin] * last[0][bin] - now[0][bin] * last[1][bin]);
      }
    }
    return Math.atan2(im, re);
  }

  /**
   * With the chirp taken out, the phase steps by the same from each bin to the next, whatever the
   * delay. Each bin counts alike, so that a tone does not pass for the probe.
   */
  private boolean hasProbe(double[] totals, double terms) {
    double sumRe = 0;
    double sumIm = 0;
    int pairs = 0;
    for (int bin = 2; bin < period; bin++) {
      double size = Math.sqrt(totals[bin] * totals[bin - 1]) / terms;
      if (size > 0 && shares[bin] >= shares[0] / 2) {
        double stepRe = chirp[0][bin] * chirp[0][bin - 1] + chirp[1][bin] * chirp[1][bin - 1];
        double stepIm = chirp[1][bin] * chirp[0][bin - 1] - chirp[0][bin] * chirp[1][bin - 1];
        for (double[][] y : spectra) {
          double re = (y[0][bin] * y[0][bin - 1] + y[1][bin] * y[1][bin - 1]) / size;
          double im = (y[1][bin] * y[0][bin - 1] - y[0][bin] * y[1][bin - 1]) / size;
          sumRe += re * stepRe + im * stepIm;
          sumIm += im * stepRe - re * stepIm;
          pairs++;
        }
      }
    }
    return square(sumRe, sumIm) > DETECTION_THRESHOLD * pairs;
  }

  private double power(int m, int bin) {
    return square(spectra[m][0][bin], spectra[m][1][bin]);
  }

  private static double square(double re, double im) {
    return re * re + im * im;
  }
}
