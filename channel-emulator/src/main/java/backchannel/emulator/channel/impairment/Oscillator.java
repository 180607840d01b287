package backchannel.emulator.channel.impairment;

/** The unit phasor of a constant frequency. */
final class Oscillator {
  private final double cyclesPerSample;
  private final double startCycles;
  private final double stepRe;
  private final double stepIm;
  double re;
  double im;

  /** Each {@link #step} moves it on by {@code stepSamples}. */
  Oscillator(double cyclesPerSample, double startCycles, int stepSamples) {
    this.cyclesPerSample = cyclesPerSample;
    this.startCycles = startCycles;
    stepRe = StrictMath.cos(2 * Math.PI * cyclesPerSample * stepSamples);
    stepIm = StrictMath.sin(2 * Math.PI * cyclesPerSample * stepSamples);
  }

  void seek(long time) {
    double cycles = startCycles + cyclesPerSample * (double) time;
    double angle = 2 * Math.PI * (cycles - Math.rint(cycles));
    re = StrictMath.cos(angle);
    im = StrictMath.sin(angle);
  }

  void step() {
    double nextRe = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = nextRe;
  }
}
