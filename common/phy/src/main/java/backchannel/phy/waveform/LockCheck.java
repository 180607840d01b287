package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.NUMBERS;
import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a peak of the search is the stream. The fixed pilots give frequency and phase,
 * and the numbered ones, which have had no part in any choice so far, must then spell a run of
 * segment numbers. A peak stands for several carriers, and a wrong one can spell them too, but less
 * well than the right one.
 *
 * <p>Of a stream in turns, some segments of a window may be silent, and earlier {@link Sightings}
 * help to spell the numbers.
 */
final class LockCheck {
  /** How far from the search's frequency it looks, as a share of the symbol rate. */
  private static final double FREQUENCY_RANGE = 0.8 / PreambleBank.BINS;

  private static final double RADIANS_PER_TRIAL = Math.PI / 2;

  /**
   * In standard deviations. By Hoeffding's bound, values of random sign pass it for one of the
   * numbers less than once in two million candidates, whatever their sizes.
   */
  private static final double THRESHOLD = 7;

  /**
   * A carrier whose fixed pilots have less than this share of another's power is not the stream's.
   */
  private static final double RIVAL_POWER = 0.75;

  /**
   * A segment whose fixed pilots have less than this share of the strongest's power may be silent.
   */
  private static final double HEARD_POWER = 0.25;

  /**
   * Phase noise or a fast fade may leave a segment no one phase. A pilot's two neighbours are then
   * asked for its own, if that explains this many times more of the fixed pilots.
   */
  private static final double NEARBY_LEAD = 1.25;

  private final PilotLayout layout;
  private final Sightings sightings;
  private final int samplesPerSymbol;
  private final MatchedFilter filter;
  private final FrontEnd frontEnd = new FrontEnd();
  private final int pilotCount;

  /** For each segment of the window, its pilots divided by their values. */
  private final float[][] gains;

  /** For each frequency on trial, the turn that undoes it at each pilot. */
  private final float[][] trials;

  private final double[] trialPowers;
  private final double[] sizes = new double[SearchWindows.LONGEST];
  private final float[] turns;
  private final long[] signs = new long[NUMBERS];
  private final float[] scores = new float[NUMBERS];
  private final float[] soft = new float[Long.SIZE];
  private final float[] byteScores = new float[256];

  private @Nullable Lock lock;
  private double strongest;
  private float bestScore;

  private boolean nearby;
  private double fixedPower;
  private double softEnergy;
  private double sumRe;
  private double sumIm;

  LockCheck(PilotLayout layout, int samplesPerSymbol, MatchedFilter filter) {
    this.layout = layout;
    this.samplesPerSymbol = samplesPerSymbol;
    this.filter = filter;
    sightings = new Sightings(layout, samplesPerSymbol);
    pilotCount = layout.pilotPlaces.length;
    gains = new float[SearchWindows.LONGEST][2 * pilotCount];
    turns = new float[2 * pilotCount];
    double range = 2 * Math.PI * FREQUENCY_RANGE * layout.segmentSymbols;
    trials = new float[2 * (int) Math.ceil(range / RADIANS_PER_TRIAL) + 1][2 * pilotCount];
    for (int trial = 0; trial < trials.length; trial++) {
      layout.fillTurns(radiansOf(trial), trials[trial]);
    }
    trialPowers = new double[trials.length];
    Arrays.setAll(signs, PilotLayout::signs);
  }

  /** Forgets the segments that it has seen. */
  void forget() {
    sightings.clear();
  }

  /** Forgets the last peak's carriers. */
  void begin() {
    strongest = 0;
    bestScore = 0;
    lock = null;
  }

  /**
   * Tries a carrier that the peak may stand for. A segment would start at {@code middle}, and be
   * the middle one of the window.
   */
  void consider(
      double middle, double driftSymbols, int window, Carrier rough, double dcRe, double dcIm) {
    frontEnd.assume(rough.inverted(), dcRe, dcIm);
    double period = (layout.segmentSymbols + driftSymbols) * samplesPerSymbol;
    int anchor = window / 2;
    double start = middle - period * anchor;
    readPilots(start, period, window, rough.radiansPerSample());
    double radians = frequency(window);
    strongest = Math.max(strongest, fixedPower);
    if (fixedPower < RIVAL_POWER * strongest) {
      return;
    }
    layout.fillTurns(radians, turns);
    Carrier carrier = new Carrier(rough.radiansPerSample() + radians / period, rough.inverted());
    nearby = nearbyPhaseIsBetter(window);
    Arrays.fill(scores, 0);
    softEnergy = 0;
    double time = middle;
    if (layout.continuous()) {
      for (int k = 0; k < window; k++) {
        readNumbered(k, 1);
        score(k);
      }
    } else {
      anchor = scoreTurns(start, period, window, carrier);
      time = start + period * anchor;
    }
    int first = bestNumber();
    if (scores[first] > bestScore) {
      bestScore = scores[first];
      int number = (first + anchor) % NUMBERS;
      lock =
          bestScore > THRESHOLD * Math.sqrt(softEnergy)
              ? new Lock(time, number, samplesPerSymbol, driftSymbols, carrier, dcRe, dcIm)
              : null;
    }
  }

  /** The lock, if the carrier that spelt numbers best did so well enough. */
  @Nullable Lock lock() {
    return lock;
  }

  private void readPilots(double start, double period, int window, double radiansPerSample) {
    for (int k = 0; k < window; k++) {
      double from = start + k * period;
      filter.load(from, from + period, frontEnd, k * period * radiansPerSample, radiansPerSample);
      for (int i = 0; i < pilotCount; i++) {
        filter.readOne(from + period * layout.pilotPlaces[i] / layout.segmentSymbols, gains[k], i);
      }
    }
    float[] pilots = layout.pilots;
    for (int k = 0; k < window; k++) {
      for (int i = 0; i < 2 * pilotCount; i += 2) {
        double re = gains[k][i];
        double im = gains[k][i + 1];
        gains[k][i] = (float) (re * pilots[i] + im * pilots[i + 1]);
        gains[k][i + 1] = (float) (im * pilots[i] - re * pilots[i + 1]);
      }
    }
  }

  /** In radians a segment: roughly from within the segments, then finely. */
  private double frequency(int window) {
    int best = 0;
    fixedPower = 0;
    for (int trial = 0; trial < trials.length; trial++) {
      double power = 0;
      for (int k = 0; k < window; k++) {
        sumFixedPilots(gains[k], trials[trial]);
        power += sumRe * sumRe + sumIm * sumIm;
      }
      trialPowers[trial] = power;
      if (power > fixedPower) {
        fixedPower = power;
        best = trial;
      }
    }
    return layout.continuous() ? fromPhaseSteps(best, window) : betweenTrials(best);
  }

  /** The top of a parabola, since no two segments of the window need be on the air. */
  private double betweenTrials(int best) {
    if (best == 0 || best == trials.length - 1) {
      return radiansOf(best);
    }
    double below = trialPowers[best] - trialPowers[best - 1];
    double above = trialPowers[best] - trialPowers[best + 1];
    return radiansOf(best) + RADIANS_PER_TRIAL * (below - above) / (2 * (below + above));
  }

  private double fromPhaseSteps(int best, int window) {
    double stepRe = 0;
    double stepIm = 0;
    sumFixedPilots(gains[0], trials[best]);
    for (int k = 1; k < window; k++) {
      double lastRe = sumRe;
      double lastIm = sumIm;
      sumFixedPilots(gains[k], trials[best]);
      stepRe += sumRe * lastRe + sumIm * lastIm;
      stepIm += sumIm * lastRe - sumRe * lastIm;
    }
    double rough = radiansOf(best);
    return rough + Math.IEEEremainder(StrictMath.atan2(stepIm, stepRe) - rough, 2 * Math.PI);
  }

  private double radiansOf(int trial) {
    int fromCentre = trial - trials.length / 2;
    return fromCentre * RADIANS_PER_TRIAL;
  }

  private void sumFixedPilots(float[] gain, float[] turn) {
    sumRe = 0;
    sumIm = 0;
    for (int i = 0; i < 2 * pilotCount; i += 2) {
      if (!PilotLayout.isNumbered(i / 2)) {
        sumRe += gain[i] * turn[i] - gain[i + 1] * turn[i + 1];
        sumIm += gain[i] * turn[i + 1] + gain[i + 1] * turn[i];
      }
    }
  }

  /** Scores the segments that are heard, and those seen before. Returns the strongest one. */
  private int scoreTurns(double start, double period, int window, Carrier carrier) {
    int anchor = 0;
    for (int k = 0; k < window; k++) {
      sumFixedPilots(gains[k], turns);
      sizes[k] = sumRe * sumRe + sumIm * sumIm;
      anchor = sizes[k] > sizes[anchor] ? k : anchor;
    }
    // Each turn counts the same, however it faded.
    double scale = pilotCount / Math.sqrt(sizes[anchor]);
    List<Sightings.Link> chain = new ArrayList<>(sightings.before(start, carrier));
    for (int k = 0; k < window; k++) {
      if (sizes[k] > HEARD_POWER * sizes[anchor]) {
        readNumbered(k, scale);
        float[] heard = Arrays.copyOf(soft, layout.numberedPilots());
        sightings.add(start + k * period, carrier, heard);
        chain.add(new Sightings.Link(-k, heard));
      }
    }
    // Fewer pilots cannot pass, and most peaks are noise.
    if (chain.size() * layout.numberedPilots() > THRESHOLD * THRESHOLD) {
      for (Sightings.Link link : chain) {
        System.arraycopy(link.soft(), 0, soft, 0, link.soft().length);
        score(-link.segmentsBefore());
      }
    }
    return anchor;
  }

  /** Judges by the fixed lone pilots, each of which is left out of the phase that it is held to. */
  private boolean nearbyPhaseIsBetter(int window) {
    double whole = 0;
    double near = 0;
    for (int k = 0; k < window; k++) {
      sumFixedPilots(gains[k], turns);
      double allRe = sumRe;
      double allIm = sumIm;
      for (int pilot = PREAMBLE + 3; pilot < pilotCount - 2; pilot += 2) {
        sumRe = allRe - turnedRe(gains[k], pilot);
        sumIm = allIm - turnedIm(gains[k], pilot);
        whole += alongSum(gains[k], pilot);
        sumNeighbours(gains[k], pilot, 2);
        near += alongSum(gains[k], pilot);
      }
    }
    return near > NEARBY_LEAD * whole;
  }

  /** Takes the numbered pilots of segment {@code k} along the phase of its fixed ones. */
  private void readNumbered(int k, double scale) {
    sumFixedPilots(gains[k], turns);
    for (int bit = 0; bit < layout.numberedPilots(); bit++) {
      int pilot = PREAMBLE + 2 * bit;
      if (nearby) {
        sumNeighbours(gains[k], pilot, 1);
      }
      soft[bit] = (float) (scale * alongSum(gains[k], pilot));
    }
  }

  private void sumNeighbours(float[] gain, int pilot, int apart) {
    sumRe = turnedRe(gain, pilot - apart) + turnedRe(gain, pilot + apart);
    sumIm = turnedIm(gain, pilot - apart) + turnedIm(gain, pilot + apart);
  }

  private double alongSum(float[] gain, int pilot) {
    double size = Math.sqrt(sumRe * sumRe + sumIm * sumIm) + Double.MIN_NORMAL;
    return (turnedRe(gain, pilot) * sumRe + turnedIm(gain, pilot) * sumIm) / size;
  }

  private double turnedRe(float[] gain, int pilot) {
    return gain[2 * pilot] * turns[2 * pilot] - gain[2 * pilot + 1] * turns[2 * pilot + 1];
  }

  private double turnedIm(float[] gain, int pilot) {
    return gain[2 * pilot] * turns[2 * pilot + 1] + gain[2 * pilot + 1] * turns[2 * pilot];
  }

  /** Adds those pilots to the scores, as the segment so many after the window's first. */
  private void score(int k) {
    for (int bit = 0; bit < layout.numberedPilots(); bit++) {
      softEnergy += (double) soft[bit] * soft[bit];
    }
    for (int bit = 0; bit < layout.numberedPilots(); bit += Byte.SIZE) {
      scoreByte(k, bit);
    }
  }

  /** The number of the window's first segment that fits best. */
  private int bestNumber() {
    int best = 0;
    for (int number = 1; number < NUMBERS; number++) {
      if (scores[number] > scores[best]) {
        best = number;
      }
    }
    return best;
  }

  /** Adds eight pilots of segment {@code k} to the score of every number, through a table. */
  private void scoreByte(int k, int firstBit) {
    byteScores[0] = 0;
    for (int bit = 0; bit < Byte.SIZE; bit++) {
      for (int pattern = 0; pattern < 1 << bit; pattern++) {
        byteScores[pattern | 1 << bit] = byteScores[pattern] - soft[firstBit + bit];
        byteScores[pattern] += soft[firstBit + bit];
      }
    }
    for (int number = 0; number < NUMBERS; number++) {
      scores[number] += byteScores[(int) (signs[(number + k) & (NUMBERS - 1)] >>> firstBit) & 0xff];
    }
  }
}
