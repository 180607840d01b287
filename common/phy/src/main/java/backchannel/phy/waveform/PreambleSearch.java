package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.PREAMBLE;
import static backchannel.phy.waveform.PreambleBank.BINS;

import backchannel.phy.waveform.SearchWindows.Window;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a preamble that comes back once a segment. The stream is cut into rows one segment
 * long, and the matches at each place and frequency are added over windows of rows: a short window
 * locks quickly, and a long one locks at a low SNR. A peak is only a candidate, for {@link
 * LockCheck}.
 *
 * <p>The rows of a longest window, or of a few turns, are a pass. A wide pass tries every
 * frequency, with I and Q either way round. A near one tries the last known carrier alone, for a
 * fraction of the work.
 */
final class PreambleSearch {
  /** The largest frequency offset that is promised, as a share of the symbol rate. */
  static final double FREQUENCY_RANGE = 0.25;

  /** The largest that is accepted. With more, 2 samples a symbol do not hold the whole band. */
  private static final double MAX_OFFSET = (1 - Pulse.ROLL_OFF) / 2;

  /** The half symbol rates by which a peak's carrier may be wrong, the likeliest first. */
  private static final int[] ALIASES = {0, 1, -1, 2, -2};

  /** The best match of four rows of noise, as a share of a perfect one. */
  private static final double NOISE_MATCH = 0.2;

  /** By the rows of a window that is shorter than that: a sum that noise never reaches. */
  private static final float[] CLEAR_SUMS = {0, 19, 24};

  /** A wide pass has more sums to pass by chance, and adds this to its thresholds. */
  private static final float WIDE_MARGIN = 3;

  /** A clock offset moves the peak. These are the moves tried, in symbols over a whole window. */
  private static final int[] SKEWS = {0, -2, 2};

  /** Wide passes take at most so many places a second, once the first two have found nothing. */
  private static final double MAX_WIDE_PLACES_PER_SECOND = 1.25e6;

  private static final float[] UNUSED = {};

  private final SearchWindows plan;

  /** Rows are kept as sums of so many. */
  private final int groupRows;

  private final boolean blanked;
  private final SampleRing ring;
  private final MatchedFilter filter;
  private final FrontEnd frontEnd = new FrontEnd();
  private final PreambleBank bank;
  private final PeakTiming timing;
  private final LockCheck check;
  private final int samplesPerSymbol;
  private final int placesPerSymbol;
  private final int rowSamples;
  private final int places;
  private final int passesPerWide;
  private final float[] outputs;
  private final float[] moved;
  private final float[] sums;

  /** By group, bin and place. Each is made when it is first needed, and most never are. */
  private final float[][][] groups;

  private @Nullable Carrier last;
  private double start;
  private long rowCount;
  private long refusedUntilRow;
  private boolean wide;
  private float bestMatch;

  PreambleSearch(
      PilotLayout layout,
      int samplesPerSymbol,
      double sampleRate,
      SampleRing ring,
      MatchedFilter filter) {
    plan = SearchWindows.of(layout);
    groupRows = plan.shortest();
    groups = new float[plan.windows().get(plan.windows().size() - 1).rows() / groupRows][BINS][0];
    blanked = !layout.continuous();
    this.ring = ring;
    this.filter = filter;
    this.samplesPerSymbol = samplesPerSymbol;
    placesPerSymbol = Math.min(2, samplesPerSymbol);
    rowSamples = layout.segmentSymbols * samplesPerSymbol;
    places = layout.segmentSymbols * placesPerSymbol;
    passesPerWide = (int) Math.ceil(sampleRate * places / rowSamples / MAX_WIDE_PLACES_PER_SECOND);
    bank = new PreambleBank(layout, placesPerSymbol, places);
    timing = new PeakTiming(layout, samplesPerSymbol, filter, bank);
    check = new LockCheck(layout, samplesPerSymbol, filter);
    outputs = new float[2 * (places + PREAMBLE * placesPerSymbol)];
    moved = new float[places];
    sums = new float[places];
  }

  /** Forgets what it has seen, and goes on from this time, at which that carrier was lost. */
  void restart(double time, Carrier lost) {
    skipTo(time);
    check.forget();
    last = lost;
    bestMatch = 0;
  }

  /** Forgets the rows so far, and goes on from this time. */
  void skipTo(double time) {
    start = Math.floor(time);
    rowCount = 0;
    refusedUntilRow = 0;
  }

  /**
   * The best match of a shortest window since the last call, as a share of a perfect one. Noise
   * reaches about 0.2.
   */
  double takeBestMatch() {
    double share = bestMatch / (groupRows * PREAMBLE);
    boolean clear = groupRows >= CLEAR_SUMS.length || bestMatch > CLEAR_SUMS[groupRows];
    bestMatch = 0;
    return clear ? share : Math.min(share, NOISE_MATCH);
  }

  /** Searches the samples that have come, up to the first lock. */
  @Nullable Lock advance() {
    // A segment that starts in a row ends in the next, and the check needs all of it.
    while (ring.reaches(rowTime(rowCount + 2) + 4.0 * samplesPerSymbol)) {
      wide = isWide(rowCount / plan.passRows());
      correlate();
      long rowsOfPass = rowCount++ % plan.passRows() + 1;
      for (Window window : plan.windows()) {
        boolean due = rowsOfPass >= window.rows() && rowsOfPass % window.step() == 0;
        Lock lock = due ? tryWindow(window) : null;
        if (lock != null) {
          return lock;
        }
      }
    }
    return null;
  }

  /**
   * Ends the search, until a restart. A wide pass takes megabytes, which every garbage collection
   * of a locked stream would copy.
   */
  void release() {
    for (float[][] group : groups) {
      Arrays.fill(group, 1, BINS, UNUSED);
    }
  }

  private boolean isWide(long pass) {
    return last == null
        ? pass < 2 || pass % passesPerWide == 0
        : pass % Math.max(2, passesPerWide) == 1;
  }

  private int bins() {
    return wide ? BINS : 1;
  }

  /** What is taken out before the filter. */
  private Carrier centre() {
    return wide || last == null ? Carrier.NOMINAL : last;
  }

  private double rowTime(long row) {
    return start + (double) (row * rowSamples);
  }

  private float[][] groupOf(long row) {
    return groups[(int) (row / groupRows % groups.length)];
  }

  private void correlate() {
    float[][] group = groupOf(rowCount);
    for (int bin = 0; bin < bins() && rowCount % groupRows == 0; bin++) {
      if (group[bin].length == 0) {
        group[bin] = new float[places];
      }
      Arrays.fill(group[bin], 0);
    }
    double time = rowTime(rowCount);
    double end = time + rowSamples + PREAMBLE * samplesPerSymbol;
    // An end that lost samples by falling behind must not spend its time on them.
    // Nor on its own turn, in which it has to send.
    if (ring.allMissing(time, end) || (blanked && ring.allZero(time, end))) {
      return;
    }
    frontEnd.assume(centre().inverted(), dc(0, time, 1), dc(1, time, 1));
    filter.load(time, end, frontEnd, 0, centre().radiansPerSample());
    filter.readInterleaved(time, placesPerSymbol, outputs);
    bank.add(outputs, places, bins(), group);
  }

  private double dc(int rail, double from, int rows) {
    return blanked
        ? ring.meanOfHeard(rail, from, rows * rowSamples)
        : ring.mean(rail, from, rows * rowSamples);
  }

  private @Nullable Lock tryWindow(Window window) {
    int rows = window.rows();
    int skews = placesPerSymbol == 1 || rows == groupRows || !window.skewed() ? 1 : SKEWS.length;
    float best = 0;
    int bestPlace = 0;
    int bestBin = 0;
    for (int bin = 0; bin < bins(); bin++) {
      for (int i = 0; i < skews; i++) {
        addGroups(rows, bin, (double) SKEWS[i] / rows);
        int place = peak(best);
        if (place >= 0) {
          best = sums[place];
          bestPlace = place;
          bestBin = bin;
        }
      }
    }
    if (rows == groupRows) {
      bestMatch = Math.max(bestMatch, best);
    }
    if (best <= window.threshold() + (wide ? WIDE_MARGIN : 0) || rowCount <= refusedUntilRow) {
      return null;
    }
    double middle =
        rowTime(rowCount - rows + rows / 2)
            + (double) bestPlace * samplesPerSymbol / placesPerSymbol;
    if (!wide) {
      return confirm(middle, window, cyclesPerSymbol(centre()), centre().inverted());
    }
    double cycles = Math.IEEEremainder((double) bestBin / BINS, 1);
    Lock lock =
        Math.abs(cycles) <= FREQUENCY_RANGE
            ? confirm(middle, window, cycles, false)
            : confirm(middle, window, Math.IEEEremainder(0.5 - cycles, 1), true);
    if (lock != null && Math.abs(cyclesPerSymbol(lock.carrier())) > MAX_OFFSET) {
      // Checking the same stream in every window would cost more than the search itself.
      refusedUntilRow = rowCount + plan.passRows();
      return null;
    }
    return lock;
  }

  private double cyclesPerSymbol(Carrier carrier) {
    return carrier.radiansPerSample() * samplesPerSymbol / (2 * Math.PI);
  }

  /** The place of the largest sum, or -1 if none is above {@code least}. */
  private int peak(float least) {
    float best = least;
    int bestPlace = -1;
    for (int place = 0; place < sums.length; place++) {
      if (sums[place] > best) {
        best = sums[place];
        bestPlace = place;
      }
    }
    return bestPlace;
  }

  /** Adds the window's groups, each moved to where its peak would be in the middle row. */
  private void addGroups(int window, int bin, double driftSymbols) {
    Arrays.fill(sums, 0);
    for (int k = -window / 2; k < window - window / 2; k += groupRows) {
      float[] group = groupOf(rowCount - window + window / 2 + k)[bin];
      double rows = k + (groupRows - 1) / 2.0;
      int shift = Math.floorMod(Math.round(rows * driftSymbols * placesPerSymbol), places);
      System.arraycopy(group, shift, moved, 0, places - shift);
      System.arraycopy(group, 0, moved, places - shift, shift);
      PreambleBank.addScaled(moved, 1, sums, places);
    }
  }

  /**
   * A peak stands for carriers a whole symbol rate apart. The preamble's symbols are on I and Q in
   * turn, so it also stands for those half way between, with I and Q swapped. All are tried, or a
   * strong signal beyond the range would be taken for one inside it.
   */
  private @Nullable Lock confirm(double middle, Window window, double cycles, boolean inverted) {
    int rows = window.rows();
    double from = rowTime(rowCount - rows);
    double dcRe = dc(0, from, rows);
    double dcIm = dc(1, from, rows);
    check.begin();
    for (int halves : ALIASES) {
      boolean swaps = halves % 2 != 0;
      double offset = (swaps ? -cycles : cycles) + halves / 2.0;
      if (Math.abs(offset) > samplesPerSymbol / 2.0) {
        continue;
      }
      Carrier carrier = new Carrier(2 * Math.PI * offset / samplesPerSymbol, inverted != swaps);
      if (samplesPerSymbol == 1) {
        check.consider(middle, 0, rows, carrier, dcRe, dcIm);
      } else {
        frontEnd.assume(carrier.inverted(), dcRe, dcIm);
        timing.fit(middle, window, frontEnd, carrier.radiansPerSample());
        check.consider(timing.middle, timing.driftSymbols, rows, carrier, dcRe, dcIm);
      }
    }
    return check.lock();
  }
}
