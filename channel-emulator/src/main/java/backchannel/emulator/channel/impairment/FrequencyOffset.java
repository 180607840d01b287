package backchannel.emulator.channel.impairment;

/** A carrier that is off by a constant frequency. Its phase is 0 at sample 0. */
final class FrequencyOffset implements Impairment {
  private final Oscillator carrier;

  FrequencyOffset(double cyclesPerSample) {
    carrier = new Oscillator(cyclesPerSample, 0, 1);
  }

  @Override
  public void apply(long time, float[] samples) {
    carrier.seek(time);
    for (int i = 0; i < samples.length; i += 2) {
      float re = samples[i];
      samples[i] = (float) (re * carrier.re - samples[i + 1] * carrier.im);
      samples[i + 1] = (float) (re * carrier.im + samples[i + 1] * carrier.re);
      carrier.step();
    }
  }
}
