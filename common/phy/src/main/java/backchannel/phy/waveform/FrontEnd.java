package backchannel.phy.waveform;

/**
 * Undoes a receiver's DC offset and IQ imbalance: y becomes v - image·conj(v), with v = y - dc.
 * Both are averaged over many segments from what is left of them in the pilots.
 */
final class FrontEnd {
  private static final double MEMORY = 1 - 1.0 / 256;

  /** An error with this many times the variance that noise explains restarts its average. */
  private static final double STEP = 16;

  private double dcRe;
  private double dcIm;
  private double imageRe;
  private double imageIm;
  private double dcWeight;
  private double imageWeight;

  private int pilots;
  private double errorRe;
  private double errorIm;
  private double mirrorRe;
  private double mirrorIm;
  private double energy;

  FrontEnd(Lock lock) {
    dcRe = lock.dcRe();
    dcIm = lock.dcIm();
  }

  void correct(float[] values) {
    for (int i = 0; i < values.length; i += 2) {
      double re = values[i] - dcRe;
      double im = values[i + 1] - dcIm;
      values[i] = (float) (re - imageRe * re - imageIm * im);
      values[i + 1] = (float) (im - imageIm * re + imageRe * im);
    }
  }

  /** Takes a pilot as it should have been after correction, and its error. */
  void observe(double re, double im, double offRe, double offIm) {
    pilots++;
    errorRe += offRe;
    errorIm += offIm;
    mirrorRe += offRe * re - offIm * im;
    mirrorIm += offRe * im + offIm * re;
    energy += re * re + im * im;
  }

  /** Moves the estimates by the pilots observed since the last call. */
  void update(double noise) {
    boolean dcStep = errorRe * errorRe + errorIm * errorIm > STEP * noise * pilots;
    dcWeight = (dcStep ? 0 : MEMORY * dcWeight) + pilots;
    dcRe += errorRe / dcWeight;
    dcIm += errorIm / dcWeight;
    boolean imageStep = mirrorRe * mirrorRe + mirrorIm * mirrorIm > STEP * noise * energy;
    // The noise stands for the prior that an image is weaker than its signal.
    imageWeight = (imageStep ? 0 : MEMORY * imageWeight) + energy + noise;
    imageRe += mirrorRe / imageWeight;
    imageIm += mirrorIm / imageWeight;
    pilots = 0;
    errorRe = 0;
    errorIm = 0;
    mirrorRe = 0;
    mirrorIm = 0;
    energy = 0;
  }
}
