package backchannel.emulator.channel.medium;

/** The energy that a stream has put into a medium, and what has come out, beside a DC offset. */
final class EnergyMeter {
  /** The energy sent up to each of the latest blocks. The medium may still hold those. */
  private final double[] sentBy;

  private long sentBlocks;
  private double sent;
  private long returnedSamples;
  private double returned;

  EnergyMeter(int maxHeldBlocks) {
    sentBy = new double[maxHeldBlocks + 1];
  }

  synchronized void sent(float[] samples) {
    sent += energy(samples);
    sentBy[(int) (sentBlocks++ % sentBy.length)] = sent;
  }

  synchronized void returned(float[] samples) {
    returned += energy(samples);
    returnedSamples += samples.length / 2;
  }

  private static double energy(float[] samples) {
    double sumRe = 0;
    double sumIm = 0;
    double squares = 0;
    for (int i = 0; i < samples.length; i += 2) {
      double re = samples[i];
      double im = samples[i + 1];
      sumRe += re;
      sumIm += im;
      squares += re * re + im * im;
    }
    double count = samples.length / 2.0;
    return (count * squares - sumRe * sumRe - sumIm * sumIm) / (count - 1);
  }

  /**
   * The medium's power gain, given its noise on a sample. The value is that if the medium holds all
   * that it may, and the deviation allows for its holding nothing.
   *
   * @param noiseDeviation as a share of that noise
   */
  synchronized Estimate gain(double noisePower, double noiseDeviation) {
    double surelyThrough = sentBy[(int) (sentBlocks % sentBy.length)];
    double noise = noisePower * returnedSamples;
    double signal = returned - noise;
    double variance =
        Math.pow(noiseDeviation * (1 + noise / signal), 2)
            + noisePower * (noise + 2 * signal) / (signal * signal);
    return new Estimate(
        signal / surelyThrough, Math.sqrt(variance) + (sent / surelyThrough - 1) / 2);
  }
}
