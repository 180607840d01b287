package backchannel.phy.slot;

/**
 * What a demodulator with pilots has made of its input so far.
 *
 * <p>The three sums run from the start of the stream, over the recovered segments that carry data.
 * With noise of variance N on a symbol, which is that of a sample over the samples per symbol, the
 * SNR that counts echoes and distortion as signal is (heardEnergy − symbols·N) / (sentEnergy·N).
 *
 * @param cyclesPerSample the frequency offset that was last taken out, once I and Q are in their
 *     places; NaN before the first lock
 * @param inverted whether I and Q were swapped at the last lock
 * @param symbols those of the segments, pilots included
 * @param heardEnergy of the matched filter's output at those symbols, in the input's own units:
 *     with DC and frequency taken out, and before any gain or equaliser
 * @param sentEnergy what those symbols were sent with, where a pilot has 1
 */
public record Reception(
    boolean locked,
    double cyclesPerSample,
    boolean inverted,
    long symbols,
    double heardEnergy,
    double sentEnergy) {

  /** Before a demodulator has told anything. One without pilots never does. */
  public static final Reception NONE = new Reception(false, Double.NaN, false, 0, 0, 0);

  public boolean everLocked() {
    return !Double.isNaN(cyclesPerSample);
  }
}
