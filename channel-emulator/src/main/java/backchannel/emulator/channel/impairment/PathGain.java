package backchannel.emulator.channel.impairment;

import backchannel.coding.BadInputException;
import backchannel.coding.signal.Resampler;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Impairments;
import backchannel.phy.waveform.Pulse;
import java.util.stream.IntStream;

/**
 * The mean power gain of a set of paths, for the signal that crosses them. Their steady parts add
 * in amplitude as far as the delayed copies are alike, and their scattered parts add in power.
 */
final class PathGain {
  /** Scaled up from less than this, a signal would be ruled by the interpolator's errors. */
  private static final double MAX_CANCELLATION_DB = 30;

  private PathGain() {}

  /**
   * The gain of the paths as they are given.
   *
   * @throws BadInputException if the paths cancel each other
   */
  static double meanDb(Impairments keys, double sampleRate, int samplesPerSymbol) {
    double latest =
        keys.multipath().stream().mapToDouble(p -> p.delaySamples(sampleRate)).max().orElseThrow();
    int length = (int) Math.ceil(latest) + 2 * Resampler.REACH;
    double[] correlation =
        IntStream.range(0, length)
            .mapToDouble(lag -> Pulse.autocorrelation(samplesPerSymbol, lag))
            .toArray();
    double[] re = new double[length];
    double[] im = new double[length];
    double apart = 0;
    for (Impairments.Echo path : keys.multipath()) {
      double[] taps = taps(path.delaySamples(sampleRate), length);
      double amplitude = Math.sqrt(Decibels.fromDb(path.gainDb()));
      double phase = Math.toRadians(path.phaseDeg());
      apart += amplitude * amplitude * power(taps, correlation);
      for (int i = 0; i < length; i++) {
        re[i] += amplitude * StrictMath.cos(phase) * taps[i];
        im[i] += amplitude * StrictMath.sin(phase) * taps[i];
      }
    }
    Impairments.Fading fading = keys.fading();
    double scattered = fading == null ? 0 : 1 / (fading.kFactor() + 1);
    double together = power(re, correlation) + power(im, correlation);
    double gain = (1 - scattered) * together + scattered * apart;
    if (gain < apart * Decibels.fromDb(-MAX_CANCELLATION_DB)) {
      throw new BadInputException(
          "multipath has paths that cancel each other: together they are more than "
              + (int) MAX_CANCELLATION_DB
              + " dB weaker than the sum of their powers. Change a path's delay, gain_db or phase_deg.");
    }
    return Decibels.toDb(gain);
  }

  /**
   * The impulse response of a delay as it is interpolated, which is not flat near half the rate.
   */
  private static double[] taps(double delay, int length) {
    double[] taps = new double[length];
    int whole = (int) Math.ceil(delay);
    for (int offset = 1 - Resampler.REACH; offset <= Resampler.REACH; offset++) {
      taps[whole + Resampler.REACH - offset] = Resampler.weight(whole - delay, offset);
    }
    return taps;
  }

  private static double power(double[] taps, double[] correlation) {
    double power = 0;
    for (int i = 0; i < taps.length; i++) {
      for (int k = 0; k < taps.length && taps[i] != 0; k++) {
        power += taps[i] * taps[k] * correlation[Math.abs(i - k)];
      }
    }
    return power;
  }
}
