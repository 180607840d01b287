package backchannel.lab.plan;

/**
 * What a link must do.
 *
 * @param sigma2 the feedback noise over the forward noise
 * @param fer the highest frame error rate
 */
public record Goal(double bitsPerSample, double sigma2, double fer, int maxRounds) {
  /** The most rounds that leave enough of a modulation's information bits; 0 if one does not. */
  int roundsAllowed(double infoBitsPerSymbol) {
    return (int) Math.min(maxRounds, infoBitsPerSymbol / bitsPerSample * (1 + 1e-12));
  }
}
