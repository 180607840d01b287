package backchannel.emulator.channel.impairment;

import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.SampleKernels;
import org.apache.commons.math3.complex.Complex;

/** Measurements of samples. */
final class Spectrum {
  private Spectrum() {}

  /** The amplitude and phase of one frequency. */
  static Complex line(float[] samples, double cyclesPerSample) {
    Complex sum = Complex.ZERO;
    for (int n = 0; n < samples.length / 2; n++) {
      Complex turn = new Complex(0, -2 * Math.PI * cyclesPerSample * n).exp();
      sum = sum.add(new Complex(samples[2 * n], samples[2 * n + 1]).multiply(turn));
    }
    return sum.divide(samples.length / 2.0);
  }

  static double power(float[] samples) {
    return SampleKernels.INSTANCE.energy(samples) / (samples.length / 2.0);
  }

  static double errorPower(float[] a, float[] b) {
    return SampleKernels.INSTANCE.distance(a, b) / (a.length / 2.0);
  }

  /** Complex Gaussian samples of power 1. */
  static float[] gaussian(int count) {
    float[] samples = new float[2 * count];
    new GaussianNoise(1, 1).add(0, samples, samples.length, (float) Math.sqrt(0.5));
    return samples;
  }
}
