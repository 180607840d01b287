package backchannel.emulator.statistics;

/**
 * Errors in trials that come in clusters, such as the frames of one fade. Only the clusters are
 * independent. A cluster has e errors in n trials.
 *
 * @param bad the clusters that have an error
 * @param mostErrors the greatest e
 * @param errorSquares the sum of e²; {@code products} is that of e·n, and {@code trialSquares} of
 *     n²
 */
public record Clusters(
    long count,
    long bad,
    long errors,
    long trials,
    long mostErrors,
    double errorSquares,
    double products,
    double trialSquares) {
  public static final Clusters NONE = new Clusters(0, 0, 0, 0, 0, 0, 0, 0);

  /** One cluster, unless it has no trials. */
  public static Clusters one(long errors, long trials) {
    double e = (double) errors;
    double n = (double) trials;
    return new Clusters(
        Long.signum(trials), Long.signum(errors), errors, trials, errors, e * e, e * n, n * n);
  }

  public Clusters plus(Clusters other) {
    return new Clusters(
        count + other.count,
        bad + other.bad,
        errors + other.errors,
        trials + other.trials,
        Math.max(mostErrors, other.mostErrors),
        errorSquares + other.errorSquares,
        products + other.products,
        trialSquares + other.trialSquares);
  }

  /** The same errors, where each trial stands for several, as a frame does for its bits. */
  public Clusters withTrialsTimes(int factor) {
    return new Clusters(
        count,
        bad,
        errors,
        trials * factor,
        mostErrors,
        errorSquares,
        products * factor,
        trialSquares * factor * factor);
  }
}
