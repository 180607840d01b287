package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

import backchannel.coding.signal.SampleKernels;
import backchannel.phy.slot.ChannelResponse;
import org.jspecify.annotations.Nullable;

/** Follows a stream that has been found, one segment at a time, and corrects its symbols. */
final class Tracker {
  /** A block ends so many symbols after its last segment, less some room for the timing to move. */
  private static final int TAIL_SYMBOLS = PilotModulator.EARLY_SYMBOLS - 2;

  /**
   * The first segment of a turn is read again at most so often, as its time and frequency settle.
   */
  private static final int MAX_REREADS = 4;

  /** A smaller move is not worth that, in standard deviations of one segment's timing. */
  private static final double MIN_MOVE = 0.2;

  /** A time that is off by this many times its variance has slipped, and the prediction is void. */
  private static final double STEP = 20;

  /** In radians a segment. A line follows so much to -52 dB. */
  private static final double MAX_TURNING = 0.25;

  /** A fading equaliser finds its paths by itself, up to this variance of their time in symbols. */
  private static final double EQUALIZED_DOUBT = 1;

  /** What only a stream in turns needs. */
  private record Turns(TurnGainTracker gains, TurnScan scan) {}

  private final PilotLayout layout;
  private final SampleRing ring;
  private final MatchedFilter filter;
  private final int samplesPerSymbol;
  private final double perPlace;
  private final TimingLoop timing;
  private final FrontEnd frontEnd = new FrontEnd();
  private final GainEstimator gains;
  private final @Nullable Turns turns;
  private final LockMonitor monitor = new LockMonitor();
  private final PilotGains pilots;
  private final PilotErrors errors;
  private final PhaseFollower follower;
  private final GainCurve curve;
  private final Steering steering = new Steering();
  private final NoiseAverage noiseAverage = new NoiseAverage();
  private final @Nullable Echoes echoes;

  /**
   * The segment's symbols, as many more as an equaliser needs, and for it the same half-way on. By
   * that phase, then real and imaginary.
   */
  private final float[][][] symbols;

  private final int symbolCount;
  private final float[][] ahead = new float[2][PreambleFit.ROWS];

  private long segment;

  /** The oscillator's, at the time at which the segment was expected to start. */
  private double phase;

  private double expectedTime;

  /** Whether no segment has been recovered since the last gap. */
  private boolean resuming;

  private boolean scanned;

  /** How much later than the timing loop has it the segment is read, while it is resuming. */
  private double lateSamples;

  /** Where the timing holds the mean delay of fading paths, in symbols. NaN while it does not. */
  private double centroid = Double.NaN;

  private double radiansPerSample;
  private double noise;

  private double heardEnergy;
  private double noiseVariance;
  private boolean jumped;

  Tracker(PilotLayout layout, SampleRing ring, MatchedFilter filter, Lock lock, long segment) {
    this.layout = layout;
    this.ring = ring;
    this.filter = filter;
    this.segment = segment;
    samplesPerSymbol = lock.samplesPerSymbol();
    perPlace = 1.0 / layout.segmentSymbols;
    radiansPerSample = lock.carrier().radiansPerSample();
    timing = new TimingLoop(layout.segmentSymbols, lock);
    pilots = new PilotGains(layout);
    errors = new PilotErrors(layout, filter, pilots);
    curve = new GainCurve(layout);
    echoes = layout.equalizerTaps == 0 ? null : new Echoes(layout, samplesPerSymbol);
    follower = new PhaseFollower(layout, echoes != null);
    expectedTime = time();
    turns =
        layout.continuous()
            ? null
            : new Turns(new TurnGainTracker(), new TurnScan(layout, samplesPerSymbol, filter));
    gains = turns == null ? new GainTracker() : turns.gains();
    resuming = turns != null;
    frontEnd.assume(lock.carrier().inverted(), lock.dcRe(), lock.dcIm());
    // Its outermost taps go without at a segment's end, or each slot would wait for the next block.
    int tail = Math.min(layout.equalizerTaps / 2, TAIL_SYMBOLS - Pulse.reach(samplesPerSymbol));
    int phases = echoes == null ? 1 : Math.min(2, samplesPerSymbol);
    symbolCount = layout.segmentSymbols + tail;
    symbols = new float[phases][2][symbolCount];
  }

  /** Whether it has an equaliser, and the echoes are changing. */
  boolean echoesChange() {
    return echoes != null && echoes.changing();
  }

  /** Learns that they were before this lock. */
  void expectChange() {
    if (echoes != null) {
      echoes.expectChange();
    }
  }

  /** The segment that comes next. */
  long segment() {
    return segment;
  }

  /** When that segment starts, in samples. */
  double time() {
    return timing.timeOf(0);
  }

  private double timeOf(int place) {
    return timing.timeOf(place) + lateSamples;
  }

  /** Whether all of that segment's samples have come, or the time of a silent one has passed. */
  boolean ready() {
    if (!layout.turn.onAir(segment)) {
      return timeOf(layout.segmentSymbols) <= (double) ring.samples();
    }
    if (turns != null && resuming && !scanned && ring.reaches(timeOf(symbolCount))) {
      scanned = true;
      double timeDoubt = timing.offsetVariance();
      boolean timed = samplesPerSymbol == 1 || (fadeApart() && timeDoubt < EQUALIZED_DOUBT);
      double frequencyDoubt = lineIsLost() ? 0 : turns.gains().frequencyDoubt();
      turns
          .scan()
          .run(segment, timing, timed ? 0 : timeDoubt, frequencyDoubt, frontEnd, radiansPerSample);
      lateSamples = turns.scan().lateSamples;
      retune(turns, turns.scan().radians);
    }
    return ring.reaches(timeOf(length()));
  }

  private boolean fadeApart() {
    return echoes != null && echoes.fadeApart();
  }

  private boolean lineIsLost() {
    return fadeApart() || follower.lineIsLost();
  }

  /** Echoes that change are measured at the next preamble too, so the segment waits for that. */
  private boolean looksAhead() {
    return echoesChange() && layout.turn.onAir(segment + 1);
  }

  private int length() {
    return looksAhead() ? layout.segmentSymbols + PreambleFit.ROWS : symbolCount;
  }

  private void retune(Turns turns, double radiansPerSegment) {
    radiansPerSample += radiansPerSegment * perPlace / samplesPerSymbol;
    turns.gains().retune(radiansPerSegment);
  }

  /** Null without an equaliser. */
  @Nullable ChannelResponse response() {
    return echoes == null ? null : echoes.response();
  }

  LockMonitor.State state() {
    return monitor.state();
  }

  /** Whether the last segment showed a slip of less than a symbol, which the timing follows. */
  boolean jumped() {
    return jumped;
  }

  /** The mean variance of the noise on the last segment's corrected symbols. */
  double noiseVariance() {
    return noiseVariance;
  }

  /** That of the last segment's symbols, before the gain was taken out. */
  double heardEnergy() {
    return heardEnergy;
  }

  /** The frequency that is being taken out. */
  double radiansPerSample() {
    return radiansPerSample;
  }

  /** Writes the next segment's data from symbol {@code at} on, or returns false if it is lost. */
  boolean next(float[] data, int at) {
    jumped = false;
    boolean recovered =
        layout.turn.onAir(segment)
            && ring.intact(timeOf(PREAMBLE), timeOf(layout.segmentSymbols))
            && recover(data, at);
    if (turns != null && scanned && !recovered) {
      retune(turns, -turns.scan().radians);
    }
    scanned = false;
    lateSamples = 0;
    resuming &= !recovered;
    segment++;
    timing.advance();
    // The carrier keeps the samples' time, so a correction of the timing must not turn it.
    phase += radiansPerSample * (time() - expectedTime);
    expectedTime = time();
    phase -= 2 * Math.PI * Math.rint(phase / (2 * Math.PI));
    double radians = gains.advance();
    radiansPerSample += radians * perPlace / samplesPerSymbol;
    follower.advance();
    if (echoes != null) {
      echoes.advance(recovered);
      echoes.fading.response.retune(radians);
    }
    if (turns != null && layout.beginsTurn(segment)) {
      resuming = true;
      turns.gains().beginTurn();
    }
    return recovered;
  }

  private void read(int firstPilot, long signs) {
    double start = timeOf(0);
    double radians = phase + radiansPerSample * (start - expectedTime);
    filter.load(start, timeOf(length()), frontEnd, radians, radiansPerSample);
    for (int half = 0; half < symbols.length; half++) {
      double from = start + half * timing.spacing() / 2;
      filter.read(from, timing.spacing(), symbolCount, symbols[half]);
    }
    heardEnergy =
        SampleKernels.INSTANCE.energy(symbols[0][0], layout.segmentSymbols)
            + SampleKernels.INSTANCE.energy(symbols[0][1], layout.segmentSymbols);
    pilots.read(symbols[0], 0, firstPilot, signs);
  }

  private boolean recover(float[] data, int at) {
    // The preamble begins in the block before, which may be missing.
    boolean whole = ring.intact(timeOf(0), timeOf(PREAMBLE));
    long signs = PilotLayout.signs(segment);
    read(whole ? 0 : PREAMBLE, signs);
    boolean following = follower.wakes();
    if (following) {
      follower.fit(pilots);
    }
    if (!accept(whole, signs)) {
      return false;
    }
    if (turns != null && resuming && !fadeApart() && settle(turns, signs) && following) {
      follower.fit(pilots);
    }
    noise = noiseAverage.add(pilots.line.noise());
    GainLine line = gains.update(pilots.line, noise);
    boolean followed = following && follower.follow(pilots, pilots.error(line), curve);
    if (followed) {
      errors.about(follower, signs);
    } else {
      errors.about(line, signs);
      curve.set(line);
    }
    if (echoes != null && echoes.fadeApart()) {
      steer(echoes.fading.response.turning());
    } else if (followed && follower.lineIsLost()) {
      steer(follower.turning());
    }
    correctLoops(
        followed ? follower.preambleNoise() : noise, followed ? follower.loneNoise() : noise);
    if (echoes == null) {
      int count = Math.min(layout.segmentData, layout.slotData - at);
      noiseVariance =
          (followed ? follower.noise() : noise) * curve.divideData(symbols[0], count, data, at);
    } else {
      echoes.undo(segment, symbols, curve, whole, resuming, data, at);
      noiseVariance = echoes.noiseVariance();
    }
    return true;
  }

  /** Judges the segment by whichever picture of the channel has lately fitted best. */
  private boolean accept(boolean whole, long signs) {
    double strength = pilots.line.strength();
    double misnumbering = pilots.misnumbering(noise);
    if (follower.lineIsLost()) {
      strength = Math.max(strength, follower.strength());
      misnumbering = pilots.nearbyMisnumbering();
    }
    if (echoes != null && echoes.changing()) {
      FadingEqualizer fading = echoes.fading;
      boolean seesAhead = looksAhead() && ring.intact(timeOf(PREAMBLE), timeOf(length()));
      for (int half = 0; half < symbols.length; half++) {
        fading.take(half, symbols[half], symbolCount, 0);
        if (seesAhead) {
          double from = timeOf(layout.segmentSymbols) + half * timing.spacing() / 2;
          filter.read(from, timing.spacing(), PreambleFit.ROWS, ahead);
          fading.take(half, ahead, PreambleFit.ROWS, layout.segmentSymbols);
        }
      }
      fading.response.estimate(segment, whole, seesAhead);
      fading.equalize();
      strength = Math.max(strength, fading.response.strength());
      misnumbering = fadeApart() ? fading.output.misnumbering(signs) : misnumbering;
    }
    return monitor.accept(strength, misnumbering);
  }

  private void steer(double turning) {
    gains.steer(turning, steering.step(turning));
  }

  /** Moves the front end and the timing by the pilots' errors, which have those variances. */
  private void correctLoops(double ofPreamble, double variance) {
    errors.show(frontEnd, timeOf(0), timing.spacing());
    // The image lies twice the offset away, so part of it falls outside the filter.
    double imageApart = Math.abs(radiansPerSample) * samplesPerSymbol / Math.PI;
    frontEnd.update(variance, samplesPerSymbol == 1 ? 1 : Math.max(0.5, 1 - imageApart));
    if (samplesPerSymbol == 1) {
      return;
    }
    if (echoes != null && echoes.moveTheSignal()) {
      timing.excuse();
    }
    double late = lateSamples / samplesPerSymbol;
    if (echoes != null && echoes.fadeApart()) {
      FadingResponse response = echoes.fading.response;
      if (Double.isNaN(centroid)) {
        centroid = (int) response.centroid();
        timing.reopen();
      }
      double lateness = centroid - response.centroid() - late;
      jumped = timing.correct(lateness, response.centroidVariance());
      return;
    }
    centroid = Double.NaN;
    errors.measureTiming(timeOf(0), timing.spacing(), heardEnergy * perPlace, ofPreamble, variance);
    jumped =
        resuming
            ? timing.correct(errors.lateness - late, errors.latenessVariance)
            : timing.update(errors.lateness, errors.latenessVariance);
  }

  /**
   * Reads the segment again at the time and frequency that its own pilots show, and says whether it
   * did. Other segments leave that to the next one, but after a gap the prediction is too poor.
   */
  private boolean settle(Turns turns, long signs) {
    GainLine line = pilots.line;
    boolean stepped = false;
    for (int i = 0; i < MAX_REREADS; i++) {
      double move = 0;
      if (samplesPerSymbol > 1) {
        errors.about(line, signs);
        errors.measureTiming(
            timeOf(0), timing.spacing(), heardEnergy * perPlace, line.noise(), line.noise());
        double late = lateSamples / samplesPerSymbol;
        double measured = late - Math.max(-0.5, Math.min(0.5, errors.lateness));
        double variance = timing.offsetVariance() + errors.latenessVariance;
        stepped |= measured * measured > STEP * variance;
        move = (stepped ? 1 : timing.offsetVariance() / variance) * measured - late;
        move = move * move > MIN_MOVE * MIN_MOVE * errors.latenessVariance ? move : 0;
      }
      double turning = lineIsLost() ? 0 : turns.gains().turning(line);
      // Four standard deviations, so that noise does not move the oscillator.
      double chance = 8 / (line.strength() * line.timeVariance());
      boolean detuned = turning * turning > Math.max(MAX_TURNING * MAX_TURNING, chance);
      if (move == 0 && !detuned) {
        return i > 0;
      }
      lateSamples += move * samplesPerSymbol;
      retune(turns, detuned ? Math.max(-1.5, Math.min(1.5, turning)) : 0);
      read(pilots.first, signs);
    }
    return true;
  }
}
