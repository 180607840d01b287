package backchannel.emulator.channel.impairment;

import backchannel.coding.signal.Seeds;

/**
 * Flat Rician fading of mean power 1: a steady direct path, and echoes of equal strength from all
 * round a moving receiver, which give Clarke's Doppler spectrum.
 */
final class Fading implements Impairment {
  private static final int PATHS = 64;

  /** The gain is interpolated between points this close, in cycles: an error below -70 dB. */
  private static final double CYCLES_PER_STEP = 1.0 / 200;

  private static final int LONGEST_STEP = 1024;

  private final Oscillator[] paths = new Oscillator[PATHS];
  private final double direct;
  private final double scattered;
  private final int stepSamples;
  private double gainRe;
  private double gainIm;

  Fading(double kFactor, double dopplerCyclesPerSample, long seed, int stream) {
    direct = Math.sqrt(kFactor / (kFactor + 1));
    scattered = Math.sqrt(1 / (kFactor + 1) / PATHS);
    stepSamples =
        (int)
            Math.max(1, Math.min(LONGEST_STEP, CYCLES_PER_STEP / Math.abs(dopplerCyclesPerSample)));
    for (int path = 0; path < PATHS; path++) {
      // Half the circle gives every Doppler shift once.
      double bearing = Math.PI * (path + Seeds.uniform(seed, stream, 2L * path)) / PATHS;
      paths[path] =
          new Oscillator(
              dopplerCyclesPerSample * StrictMath.cos(bearing),
              Seeds.uniform(seed, stream, 2L * path + 1),
              stepSamples);
    }
  }

  @Override
  public void apply(long time, float[] samples) {
    int into = (int) (time % stepSamples);
    for (Oscillator path : paths) {
      path.seek(time - into);
    }
    takeGain();
    for (int i = 0; i < samples.length; into = 0) {
      double fromRe = gainRe;
      double fromIm = gainIm;
      takeGain();
      double slopeRe = (gainRe - fromRe) / stepSamples;
      double slopeIm = (gainIm - fromIm) / stepSamples;
      for (; into < stepSamples && i < samples.length; into++, i += 2) {
        double re = fromRe + into * slopeRe;
        double im = fromIm + into * slopeIm;
        float sampleRe = samples[i];
        samples[i] = (float) (sampleRe * re - samples[i + 1] * im);
        samples[i + 1] = (float) (sampleRe * im + samples[i + 1] * re);
      }
    }
  }

  private void takeGain() {
    double re = 0;
    double im = 0;
    for (Oscillator path : paths) {
      re += path.re;
      im += path.im;
      path.step();
    }
    gainRe = direct + scattered * re;
    gainIm = scattered * im;
  }
}
