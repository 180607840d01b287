package backchannel.phy.slot;

/**
 * What a demodulator with no lock has lately had at its input. Powers are those of a sample, in the
 * input's own units. Frequencies are in cycles a sample.
 *
 * @param power of everything; NaN if no sample has come
 * @param noisePower what the spectrum's floor adds up to over the whole band
 * @param extreme the largest size of an I or a Q
 * @param extremeShare of the values that equal the highest or the lowest, as clipped ones do
 * @param tone the strongest line apart from DC
 * @param band what else stands above the floor
 * @param preambleMatch the search's best, as a share of a perfect one. Noise reaches about 0.2
 */
public record Survey(
    double power,
    double noisePower,
    double dcPower,
    double extreme,
    double extremeShare,
    Signal tone,
    Signal band,
    double preambleMatch) {

  /** A part of the spectrum. */
  public record Signal(double power, double centre, double width) {
    public static final Signal NONE = new Signal(0, 0, 0);
  }
}
