package backchannel.phy.waveform;

import backchannel.coding.signal.SampleKernels;
import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.SlotSink;
import org.jspecify.annotations.Nullable;

/**
 * Finds the stream, follows it, and finds it again when it is gone. Every slot gets one verdict, in
 * order, whether or not it was found.
 */
final class PilotDemodulator implements SlotSink {
  /**
   * With no lock, slots are given up this much faster than blocks come. That is more than any clock
   * offset, so a transmitter that waits for verdicts never waits for ever.
   */
  private static final double UNLOCKED_PACE = 1 + 1.0 / 512;

  /** The equaliser's response is told once in so many slots. */
  private static final int RESPONSE_SLOTS = 32;

  private static final double REPORT_SECONDS = 0.25;

  private static final int MAX_SEARCHED_GAP = 8;

  private final PilotLayout layout;
  private final SymbolSink sink;
  private final int samplesPerSymbol;
  private final int slotSamples;
  private final SampleRing ring;
  private final MatchedFilter filter;
  private final PreambleSearch search;
  private final float[] symbols;
  private final EnergySums sums;
  private final Surveyor surveyor;
  private final @Nullable TurnFinder turnFinder;
  private final long reportSamples;

  /** A survey must have had the chance to hear a whole slot of a turn. */
  private final long surveySamples;

  private @Nullable Tracker tracker;
  private boolean searching;
  private boolean everLocked;
  private boolean echoesChange;
  private long nextSlot;
  private long missingSegments;

  /** A segment and the time at which it starts, from the last lock or else as it was sent. */
  private long knownSegment;

  private double knownTime;

  private int recoveredSegments;
  private double varianceSum;
  private double heardEnergy;

  private double radiansPerSample = Double.NaN;
  private boolean inverted;
  private boolean reportedLocked;
  private long reportAtSamples;

  PilotDemodulator(PilotLayout layout, int samplesPerSymbol, double sampleRate, SymbolSink sink) {
    searching = layout.turn.slots() > 0;
    sums = new EnergySums(layout);
    reportSamples = (long) (REPORT_SECONDS * sampleRate);
    this.layout = layout;
    this.sink = sink;
    this.samplesPerSymbol = samplesPerSymbol;
    int segmentSamples = layout.segmentSymbols * samplesPerSymbol;
    slotSamples = layout.segments * segmentSamples;
    ring =
        new SampleRing(samplesPerSymbol, slotSamples, (SearchWindows.LONGEST + 3) * segmentSamples);
    surveyor = new Surveyor(slotSamples);
    turnFinder = layout.continuous() ? null : new TurnFinder(ring, surveyor, slotSamples);
    int gap = layout.turn.cycle() - layout.turn.slots();
    surveySamples = gap == 0 ? 0 : (long) gap * segmentSamples + 2L * slotSamples;
    filter = newFilter(layout, samplesPerSymbol, ring);
    search = new PreambleSearch(layout, samplesPerSymbol, sampleRate, ring, filter);
    symbols = new float[2 * layout.slotData];
    // The shortest stream ends with its lead-in, and must have had a survey by then.
    long firstSurvey = (long) layout.lockSegments() * segmentSamples * 3 / 4;
    reportAtSamples = Math.max(surveySamples, Math.min(reportSamples, firstSurvey));
    knownTime = -PilotModulator.EARLY_SYMBOLS * samplesPerSymbol;
  }

  /** Its span holds a segment and the next preamble, at any clock offset that is followed. */
  static MatchedFilter newFilter(PilotLayout layout, int samplesPerSymbol, SampleRing ring) {
    return new MatchedFilter(ring, samplesPerSymbol, layout.segmentSymbols + PreambleFit.ROWS + 4);
  }

  @Override
  public void slot(long index, float[] samples) {
    ring.append(samples);
    if (searching && turnFinder != null) {
      turnFinder.add(samples);
    } else if (searching) {
      surveyor.add(samples);
    }
    missingSegments = 0;
    advance();
  }

  /** A slot may end anywhere in a block, and need not wait for the rest of it. */
  @Override
  public void arriving(float[] samples, int count) {
    if (!searching) {
      ring.preview(samples, count);
      follow();
    }
  }

  @Override
  public void lost(long index) {
    ring.appendMissing();
    if (turnFinder != null) {
      turnFinder.skip();
    }
    missingSegments += layout.segments;
    // Blocks are lost when the search is too slow for a radio, and only skipping them catches up.
    if (searching && missingSegments > MAX_SEARCHED_GAP) {
      search.skipTo((double) ring.samples());
    }
    advance();
  }

  private void advance() {
    follow();
    Lock lock = searching ? find() : null;
    if (lock != null) {
      search.release();
      long segment = lock.segmentNearest(segmentAt(lock.time()));
      tracker = new Tracker(layout, ring, filter, lock, segment);
      if (echoesChange) {
        tracker.expectChange();
      }
      radiansPerSample = lock.carrier().radiansPerSample();
      inverted = lock.carrier().inverted();
      recoveredSegments = 0;
      locked();
      follow();
    }
    if (tracker == null) {
      double passed = (segmentAt((double) ring.samples()) - (double) knownSegment);
      giveUpBefore((long) (((double) knownSegment + passed * UNLOCKED_PACE) / layout.segments));
    }
    if (layout.turn.slots() > 0
        && (reportedLocked == searching || ring.samples() >= reportAtSamples)) {
      report();
    }
  }

  /** What is numbered for another turn is the other direction's, which has the same pilots. */
  private @Nullable Lock find() {
    Lock lock = search.advance();
    while (lock != null && !layout.turn.onAir(lock.segmentNearest(segmentAt(lock.time())))) {
      lock = search.advance();
    }
    return lock;
  }

  private void report() {
    if (searching && !reportedLocked) {
      sink.surveyed(surveyor.take(search.takeBestMatch()));
    }
    reportedLocked = !searching;
    reportAtSamples = ring.samples() + Math.max(reportSamples, searching ? surveySamples : 0);
    sink.observed(
        new Reception(
            !searching,
            radiansPerSample / (2 * Math.PI),
            inverted,
            sums.symbols,
            sums.heard,
            sums.sent));
  }

  private double segmentAt(double time) {
    return (double) knownSegment + (time - knownTime) * layout.segments / slotSamples;
  }

  private void follow() {
    while (tracker != null && tracker.ready()) {
      Tracker following = tracker;
      long slot = following.segment() / layout.segments;
      int part = (int) (following.segment() % layout.segments);
      if (part == 0) {
        recoveredSegments = 0;
        varianceSum = 0;
        heardEnergy = 0;
      }
      if (following.next(symbols, part * layout.segmentData)) {
        recoveredSegments++;
        varianceSum += following.noiseVariance();
        heardEnergy += following.heardEnergy();
        sums.add(
            following.heardEnergy(), symbols, part * layout.segmentData, following.noiseVariance());
        radiansPerSample = following.radiansPerSample();
      }
      echoesChange = following.echoesChange();
      knownSegment = following.segment();
      knownTime = following.time();
      giveUpBefore(slot);
      if (part == layout.segments - 1 && slot == nextSlot) {
        deliver();
      }
      switch (following.state()) {
        case LOCKED -> {
          if (searching || following.jumped()) {
            locked();
          }
        }
        case COASTING -> startSearch();
        case GONE -> {
          startSearch();
          tracker = null;
        }
      }
    }
  }

  private void locked() {
    if (everLocked) {
      sink.relocked(nextSlot);
    }
    everLocked = true;
    searching = false;
  }

  private void startSearch() {
    if (!searching) {
      searching = true;
      surveyor.clear();
      if (turnFinder != null) {
        turnFinder.skip();
      }
      search.restart(knownTime, new Carrier(radiansPerSample, inverted));
    }
  }

  private void giveUpBefore(long slot) {
    while (nextSlot < slot) {
      sink.lost(nextSlot++);
    }
  }

  private void deliver() {
    ChannelResponse response = tracker == null ? null : tracker.response();
    if (response != null) {
      QuarterTurns.apply(nextSlot, -1, symbols, symbols);
      if (nextSlot % RESPONSE_SLOTS == 0) {
        sink.estimated(response);
      }
    }
    if (recoveredSegments == layout.segments && !holdsMarker()) {
      double endSample = knownTime + PilotModulator.EARLY_SYMBOLS * samplesPerSymbol;
      sink.began(nextSlot, endSample - slotSamples);
      sink.heard(heardEnergy / (layout.segments * layout.segmentSymbols));
      sink.symbols(nextSlot++, symbols, varianceSum / layout.segments);
    } else {
      sink.lost(nextSlot++);
    }
  }

  /** Whether the symbols are nearer to the marker than to silence. */
  private boolean holdsMarker() {
    return SampleKernels.INSTANCE.distance(symbols, layout.marker)
        < SampleKernels.INSTANCE.energy(symbols);
  }
}
