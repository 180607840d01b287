package backchannel.phy.waveform;

import backchannel.coding.signal.FilterKernels;

/**
 * Undoes a receiver's swap of I and Q, DC offset and IQ imbalance. With y the sample, or its
 * conjugate after a swap, y becomes v - image·conj(v), where v = y - dc. Offset and image belong to
 * the receiver's own 0 Hz, so they go before any shift in frequency. Both are averaged over many
 * segments from what is left of them in the pilots.
 */
final class FrontEnd {
  private static final double MEMORY = 1 - 1.0 / 256;

  /** An error with this many times the variance that noise explains restarts its average. */
  private static final double STEP = 16;

  private final float[] map = new float[6];

  private double signOfQ = 1;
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

  /** Sets the swap, and the DC offset of the samples as they come. */
  void assume(boolean inverted, double rawDcRe, double rawDcIm) {
    signOfQ = inverted ? -1 : 1;
    dcRe = rawDcRe;
    dcIm = signOfQ * rawDcIm;
  }

  /** Corrects so many samples, given as real and imaginary, from the place {@code at} on. */
  void correct(float[][] samples, int at, int count) {
    map[0] = (float) dcRe;
    map[1] = (float) (signOfQ * dcIm);
    map[2] = (float) (1 - imageRe);
    map[3] = (float) (-imageIm * signOfQ);
    map[4] = (float) -imageIm;
    map[5] = (float) ((1 + imageRe) * signOfQ);
    FilterKernels.INSTANCE.transform(map, samples, at, at, count);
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

  /**
   * Moves the estimates by the pilots observed since the last call.
   *
   * @param imageShare how much of a pilot's image the matched filter leaves on that pilot
   */
  void update(double noise, double imageShare) {
    boolean dcStep = errorRe * errorRe + errorIm * errorIm > STEP * noise * pilots;
    dcWeight = (dcStep ? 0 : MEMORY * dcWeight) + pilots;
    dcRe += errorRe / dcWeight;
    dcIm += errorIm / dcWeight;
    boolean imageStep = mirrorRe * mirrorRe + mirrorIm * mirrorIm > STEP * noise * energy;
    // The noise stands for the prior that an image is weaker than its signal.
    imageWeight = (imageStep ? 0 : MEMORY * imageWeight) + energy * imageShare + noise;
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
