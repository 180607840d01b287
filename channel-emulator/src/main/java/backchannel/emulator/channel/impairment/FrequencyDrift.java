package backchannel.emulator.channel.impairment;

/** A carrier whose frequency grows steadily. Its frequency and phase are 0 at sample 0. */
final class FrequencyDrift implements Impairment {
  /** In cycles a sample, each sample. */
  private final double rate;

  /** The turn from one sample to the next, which is itself a tone. */
  private final Oscillator turn;

  FrequencyDrift(double rate) {
    this.rate = rate;
    turn = new Oscillator(rate, rate / 2, 1);
  }

  @Override
  public void apply(long time, float[] samples) {
    double t = (double) time;
    turn.seek(time);
    double cycles = rate * t * t / 2;
    double angle = 2 * Math.PI * (cycles - Math.rint(cycles));
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    for (int i = 0; i < samples.length; i += 2) {
      float re = samples[i];
      samples[i] = (float) (re * cos - samples[i + 1] * sin);
      samples[i + 1] = (float) (re * sin + samples[i + 1] * cos);
      double next = cos * turn.re - sin * turn.im;
      sin = cos * turn.im + sin * turn.re;
      cos = next;
      turn.step();
    }
  }
}
