package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

import java.util.stream.DoubleStream;

/**
 * The Kalman smoother of a random walk that is seen in noise at each pilot. How fast it walks is
 * chosen by how well each lone pilot is predicted from all the others. Variances are in units of
 * one pilot's noise, and a weight is an inverse variance.
 */
final class WalkSmoother {
  private static final int RATES = 16;

  /** The variances gained in a symbol that it tries. */
  private static final double[] VARIANCES =
      DoubleStream.iterate(3e-9, rate -> 4 * rate).limit(RATES).toArray();

  private static final int SCORE_SEGMENTS = 24;

  /** Once the scores have settled, all rates are tried in one segment of so many. */
  private static final int TRIAL_PERIOD = 4;

  /** A rate that costs this many times the best one's is out of date, as after a step. */
  private static final double STALE = 2;

  private final int[] places;
  private final int segmentSymbols;

  /** Whether only the angle counts, and not the size. */
  private final boolean angular;

  private final double[] scores = new double[RATES];
  private final double[] costs = new double[RATES];
  private int trials;
  private long segments;
  private boolean tried;
  private int best = RATES / 2;
  private double rate;

  // What earlier segments say of the value, so many symbols before this one's start.
  private double pastRe;
  private double pastIm;
  private double pastWeight;
  private double pastSymbols;

  /** For each pilot, the weighted sum of all the others, and their weight. */
  final double[] othersRe;

  final double[] othersIm;
  final double[] othersWeight;

  // The part of those that comes from later pilots.
  private final double[] laterRe;
  private final double[] laterIm;
  private final double[] laterWeight;

  WalkSmoother(PilotLayout layout, boolean angular) {
    this.angular = angular;
    places = layout.pilotPlaces;
    segmentSymbols = layout.segmentSymbols;
    othersRe = new double[places.length];
    othersIm = new double[places.length];
    othersWeight = new double[places.length];
    laterRe = new double[places.length];
    laterIm = new double[places.length];
    laterWeight = new double[places.length];
  }

  /** Smooths the pilots from {@code first} on, and learns nothing yet. */
  void fit(double[] re, double[] im, int first) {
    tried = trials < SCORE_SEGMENTS || segments % TRIAL_PERIOD == 0;
    int chosen = best;
    if (tried) {
      int least = 0;
      for (int i = 0; i < RATES; i++) {
        costs[i] = smooth(re, im, first, i, pastWeight);
        least = costs[i] < costs[least] ? i : least;
      }
      chosen = trials == 0 || costs[best] > STALE * costs[least] ? least : best;
      double unit = costs[least] + Double.MIN_NORMAL;
      for (int i = 0; i < RATES; i++) {
        costs[i] = Math.min(STALE, costs[i] / unit);
      }
    }
    // After a step in the gain, the past only misleads.
    double alone = smooth(re, im, first, chosen, 0);
    if (pastWeight > 0 && smooth(re, im, first, chosen, pastWeight) > STALE * alone) {
      var unused = smooth(re, im, first, chosen, 0);
      pastWeight = 0;
    }
  }

  /** Fills in what the others say of each pilot, and returns how far the lone ones are from it. */
  private double smooth(double[] re, double[] im, int first, int choice, double startWeight) {
    rate = VARIANCES[choice];
    double weight = startWeight;
    double sumRe = pastRe * weight;
    double sumIm = pastIm * weight;
    double backRe = 0;
    double backIm = 0;
    double backWeight = 0;
    // Forwards and backwards at once, since each step must wait for a division in the one before.
    for (int i = first, j = places.length - 1; j >= first; i++, j--) {
      double gap = i == first ? pastSymbols + places[i] : places[i] - places[i - 1];
      double kept = 1 / (1 + rate * gap * weight);
      othersRe[i] = sumRe * kept;
      othersIm[i] = sumIm * kept;
      othersWeight[i] = weight * kept;
      sumRe = sumRe * kept + re[i];
      sumIm = sumIm * kept + im[i];
      weight = weight * kept + 1;

      kept = i == first ? 0 : 1 / (1 + rate * (places[j + 1] - places[j]) * backWeight);
      laterRe[j] = backRe * kept;
      laterIm[j] = backIm * kept;
      laterWeight[j] = backWeight * kept;
      backRe = backRe * kept + re[j];
      backIm = backIm * kept + im[j];
      backWeight = backWeight * kept + 1;
    }
    for (int i = first; i < places.length; i++) {
      othersRe[i] += laterRe[i];
      othersIm[i] += laterIm[i];
      othersWeight[i] += laterWeight[i];
    }
    double cost = 0;
    for (int i = PREAMBLE; i < places.length; i++) {
      cost += angular ? angularCost(re[i], im[i], i) : squareCost(re[i], im[i], i);
    }
    return cost;
  }

  private double angularCost(double re, double im, int i) {
    double size = Math.sqrt(othersRe[i] * othersRe[i] + othersIm[i] * othersIm[i]);
    double along = (re * othersRe[i] + im * othersIm[i]) / (size + Double.MIN_NORMAL);
    return Math.max(0, Math.sqrt(re * re + im * im) - along);
  }

  private double squareCost(double re, double im, int i) {
    double offRe = re - othersRe[i] / othersWeight[i];
    double offIm = im - othersIm[i] / othersWeight[i];
    return offRe * offRe + offIm * offIm;
  }

  /** Keeps what {@link #fit} found in these pilots. */
  void learn(double[] re, double[] im) {
    int last = places.length - 1;
    pastWeight = othersWeight[last] + 1;
    pastRe = (othersRe[last] + re[last]) / pastWeight;
    pastIm = (othersIm[last] + im[last]) / pastWeight;
    pastSymbols = -places[last];
    segments++;
    if (tried) {
      trials = Math.min(SCORE_SEGMENTS, trials + 1);
      best = 0;
      for (int i = 0; i < RATES; i++) {
        scores[i] += (costs[i] - scores[i]) / trials;
        best = scores[i] < scores[best] ? i : best;
      }
    }
  }

  /** Moves on a segment. What was learnt before the last one is forgotten. */
  void advance() {
    pastSymbols += segmentSymbols;
    pastWeight = pastSymbols > segmentSymbols ? 0 : pastWeight;
  }

  /** That of the others, at a lone pilot. */
  double usualWeight() {
    return othersWeight[middle()];
  }

  /**
   * The mean variance left between two pilots, where the walk is a Brownian bridge, over that which
   * the others leave at a lone pilot.
   */
  double shareBetweenPilots() {
    double weight = othersWeight[middle()];
    double step = rate * (places[middle()] - places[middle() - 1]);
    double correlation = 1 / (1 + step * (weight / 2 + 1));
    return Math.min(1, weight * (step / 6 + (2 + correlation) / (3 * (weight + 1))));
  }

  private int middle() {
    return (PREAMBLE + places.length) / 2;
  }
}
