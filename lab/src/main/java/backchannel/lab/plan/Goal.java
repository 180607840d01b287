package backchannel.lab.plan;

import org.jspecify.annotations.Nullable;

/**
 * What a link must do.
 *
 * @param sigma2 the feedback noise over the forward noise
 * @param fer the highest frame error rate
 * @param frameBits the most information bits in a frame; if null, the codes of any size get {@link
 *     #USUAL_FRAME_BITS}, and the others keep their own
 */
public record Goal(
    double bitsPerSample, double sigma2, double fer, int maxRounds, @Nullable Integer frameBits) {
  /** The frame of the default code. */
  static final int USUAL_FRAME_BITS = 1920;

  /** The most rounds that leave enough of a modulation's information bits; 0 if one does not. */
  int roundsAllowed(double infoBitsPerSymbol) {
    return (int) Math.min(maxRounds, infoBitsPerSymbol / bitsPerSample * (1 + 1e-12));
  }
}
