package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

import backchannel.coding.signal.SampleKernels;
import backchannel.phy.slot.ChannelResponse;
import org.jspecify.annotations.Nullable;

/** Follows a stream that has been found, one segment at a time, and corrects its symbols. */
final class Tracker {
  /** The mean square slope of the filtered signal, per symbol, for symbols of power 1. */
  private static final double SLOPE_POWER = 3;

  private static final double SLOPE_STEP_SYMBOLS = 0.125;

  /** A block ends so many symbols after its last segment, less some room for the timing to move. */
  private static final int TAIL_SYMBOLS = PilotModulator.EARLY_SYMBOLS - 2;

  /** No symbol is amplified as if its gain were below this share of the segment's mean power. */
  private static final double DEEPEST_FADE = 0.1;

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

  /** What only a stream in turns needs. */
  private record Turns(TurnGainTracker gains, TurnScan scan, @Nullable EqualizerChoice echoes) {}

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
  private final GainLine pilots = new GainLine();
  private final GainLine numbered = new GainLine();

  private final NoiseAverage noiseAverage = new NoiseAverage();
  private final @Nullable Equalizer equalizer;

  /** What is left after the equaliser, before the division by the gain. */
  private final NoiseAverage residue = new NoiseAverage();

  /** Takes the equaliser's place for a turn, if the echoes changed in the gap before. */
  private @Nullable Equalizer standIn;

  /** The segment's symbols, and as many more as an equaliser needs. */
  private final float[] symbols;

  private final float[] turn = new float[2];
  private final float[] aroundPilot = new float[4];

  private long segment;

  /** The oscillator's, at the time at which the segment was expected to start. */
  private double phase;

  private double expectedTime;

  /** Whether no segment has been recovered since the last gap. */
  private boolean resuming;

  private boolean scanned;

  /** How much later than the timing loop has it the segment is read, while it is resuming. */
  private double lateSamples;

  // The last measurement of the timing, in symbols.
  private double lateness;
  private double latenessVariance;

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
    equalizer = layout.equalizerTaps == 0 ? null : new Equalizer(layout, samplesPerSymbol);
    expectedTime = time();
    turns =
        layout.continuous()
            ? null
            : new Turns(
                new TurnGainTracker(),
                new TurnScan(layout, samplesPerSymbol, filter),
                equalizer == null ? null : new EqualizerChoice(layout, equalizer));
    gains = turns == null ? new GainTracker() : turns.gains();
    resuming = turns != null;
    frontEnd.assume(lock.carrier().inverted(), lock.dcRe(), lock.dcIm());
    // Its outermost taps go without at a segment's end, or each slot would wait for the next block.
    int tail = Math.min(layout.equalizerTaps / 2, TAIL_SYMBOLS - Pulse.reach(samplesPerSymbol));
    symbols = new float[2 * (layout.segmentSymbols + tail)];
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
    if (turns != null && resuming && !scanned && ring.reaches(timeOf(symbols.length / 2))) {
      scanned = true;
      turns.scan().run(segment, timing, turns.gains().frequencyDoubt(), frontEnd, radiansPerSample);
      lateSamples = turns.scan().lateSamples;
      retune(turns, turns.scan().radians);
    }
    return ring.reaches(timeOf(symbols.length / 2));
  }

  private void retune(Turns turns, double radiansPerSegment) {
    radiansPerSample += radiansPerSegment * perPlace / samplesPerSymbol;
    turns.gains().retune(radiansPerSegment);
  }

  /** Null without an equaliser. */
  @Nullable ChannelResponse response() {
    return equalizer == null ? null : equalizer.response();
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
    radiansPerSample += gains.advance() * perPlace / samplesPerSymbol;
    if (turns != null && layout.beginsTurn(segment)) {
      resuming = true;
      turns.gains().beginTurn();
    }
    return recovered;
  }

  private void read() {
    double start = timeOf(0);
    int length = symbols.length / 2;
    double radians = phase + radiansPerSample * (start - expectedTime);
    filter.load(start, timeOf(length), frontEnd, radians, radiansPerSample);
    filter.read(start, timing.spacing(), length, symbols, 0);
    heardEnergy =
        SampleKernels.INSTANCE.energy(symbols)
            - SampleKernels.energy(symbols, 2 * layout.segmentSymbols, symbols.length);
  }

  private boolean recover(float[] data, int at) {
    read();
    // The preamble begins in the block before, which may be missing.
    int firstPilot = ring.intact(timeOf(0), timeOf(PREAMBLE)) ? 0 : PREAMBLE;
    long signs = PilotLayout.signs(segment);
    double misnumbering = fitPilots(firstPilot, signs);
    if (!monitor.accept(pilots.strength(), misnumbering)) {
      return false;
    }
    if (turns != null && resuming) {
      settle(turns, firstPilot, signs);
    }
    double start = timeOf(0);
    double spacing = timing.spacing();
    noise = noiseAverage.add(pilots.noise());
    GainLine gain = gains.update(pilots, noise);
    measureErrors(gain, firstPilot, signs, noise, true);
    // The image lies twice the offset away, so part of it falls outside the filter.
    double imageApart = Math.abs(radiansPerSample) * samplesPerSymbol / Math.PI;
    frontEnd.update(noise, samplesPerSymbol == 1 ? 1 : Math.max(0.5, 1 - imageApart));
    if (samplesPerSymbol > 1) {
      jumped =
          resuming
              ? timing.correct(lateness - lateSamples / samplesPerSymbol, latenessVariance)
              : timing.update(lateness, latenessVariance);
    }
    int count = Math.min(layout.segmentData, layout.slotData - at);
    if (equalizer == null) {
      noiseVariance = noise * divideData(gain, count, data, at) / count;
      return true;
    }
    double amplification = divideAll(gain, equalizer.heard[0]);
    if (equalizer.heard.length > 1) {
      filter.read(start + spacing / 2, spacing, symbols.length / 2, symbols, 0);
      var unused = divideAll(gain, equalizer.heard[1]);
    }
    EqualizerChoice choice = turns != null && resuming && firstPilot == 0 ? turns.echoes() : null;
    if (choice != null) {
      Equalizer chosen = choice.choose(segment, 1 / amplification);
      standIn = chosen == equalizer ? null : chosen;
    }
    Equalizer used = standIn == null ? equalizer : standIn;
    used.apply(count, data, at);
    noiseVariance = residue.add(used.error(signs) * (1 / amplification)) * amplification;
    // Only now, since a filter that had learnt from these pilots would flatter itself on them.
    if (firstPilot == 0) {
      equalizer.train(segment, 1 / amplification);
      if (standIn != null && choice == null) {
        standIn.train(segment, 1 / amplification);
      }
    }
    return true;
  }

  /**
   * Reads the segment again at the time and frequency that its own pilots show. Other segments
   * leave that to the next one, but after a gap the prediction is not good enough.
   */
  private void settle(Turns turns, int firstPilot, long signs) {
    boolean stepped = false;
    for (int i = 0; i < MAX_REREADS; i++) {
      double move = 0;
      if (samplesPerSymbol > 1) {
        measureErrors(pilots, firstPilot, signs, pilots.noise(), false);
        double late = lateSamples / samplesPerSymbol;
        double measured = late - Math.max(-0.5, Math.min(0.5, lateness));
        double variance = timing.offsetVariance() + latenessVariance;
        stepped |= measured * measured > STEP * variance;
        move = (stepped ? 1 : timing.offsetVariance() / variance) * measured - late;
        move = move * move > MIN_MOVE * MIN_MOVE * latenessVariance ? move : 0;
      }
      double turning = turns.gains().turning(pilots);
      // Four standard deviations, so that noise does not move the oscillator.
      double chance = 8 / (pilots.strength() * pilots.timeVariance());
      boolean detuned = turning * turning > Math.max(MAX_TURNING * MAX_TURNING, chance);
      if (move == 0 && !detuned) {
        return;
      }
      lateSamples += move * samplesPerSymbol;
      retune(turns, detuned ? Math.max(-1.5, Math.min(1.5, turning)) : 0);
      read();
      var unused = fitPilots(firstPilot, signs);
    }
  }

  /** Fits a line to the pilots, and returns how badly the numbered ones fit the others. */
  private double fitPilots(int firstPilot, long signs) {
    pilots.clear();
    numbered.clear();
    for (int pilot = firstPilot; pilot < layout.pilotPlaces.length; pilot++) {
      int place = layout.pilotPlaces[pilot];
      double sign = PilotLayout.sign(signs, pilot);
      double sentRe = sign * layout.pilots[2 * pilot];
      double sentIm = sign * layout.pilots[2 * pilot + 1];
      double re = symbols[2 * place];
      double im = symbols[2 * place + 1];

      (PilotLayout.isNumbered(pilot) ? numbered : pilots)
          .add(
              (double) place / layout.segmentSymbols,
              re * sentRe + im * sentIm,
              im * sentRe - re * sentIm);
    }
    pilots.solve();
    double misnumbering = numbered.misfit(pilots) / Math.max(noise, pilots.noise());
    pilots.add(numbered);
    pilots.solve();
    return misnumbering;
  }

  /** What the gain does not explain of the pilots shows the timing, the DC offset and the image. */
  private void measureErrors(
      GainLine gain, int firstPilot, long signs, double noise, boolean showFrontEnd) {
    double alongSlope = 0;
    for (int pilot = firstPilot; pilot < layout.pilotPlaces.length; pilot++) {
      int place = layout.pilotPlaces[pilot];
      double t = (double) place / layout.segmentSymbols;
      double sign = PilotLayout.sign(signs, pilot);
      double gainRe = sign * (gain.aRe + gain.bRe * t);
      double gainIm = sign * (gain.aIm + gain.bIm * t);
      double re = gainRe * layout.pilots[2 * pilot] - gainIm * layout.pilots[2 * pilot + 1];
      double im = gainRe * layout.pilots[2 * pilot + 1] + gainIm * layout.pilots[2 * pilot];
      double offRe = symbols[2 * place] - re;
      double offIm = symbols[2 * place + 1] - im;
      // The preamble's echoes are the same in every segment, and would pass for an image.
      if (showFrontEnd && (equalizer == null || pilot >= PREAMBLE)) {
        filter.carrier(timeOf(place), turn);
        frontEnd.observe(
            re * turn[0] - im * turn[1],
            re * turn[1] + im * turn[0],
            offRe * turn[0] - offIm * turn[1],
            offRe * turn[1] + offIm * turn[0]);
      }
      if (samplesPerSymbol > 1) {
        double step = SLOPE_STEP_SYMBOLS * samplesPerSymbol;
        filter.read(timeOf(place) - step, 2 * step, 2, aroundPilot, 0);
        alongSlope +=
            offRe * (aroundPilot[2] - aroundPilot[0]) + offIm * (aroundPilot[3] - aroundPilot[1]);
      }
    }
    if (samplesPerSymbol > 1) {
      // A Gauss-Newton step. The slope at a lone pilot comes from the data beside it.
      double signal =
          (PREAMBLE - firstPilot) * gain.power()
              + (layout.pilotPlaces.length - PREAMBLE)
                  * Math.max(0, heardEnergy * perPlace - noise);
      double slopeEnergy = SLOPE_POWER * (signal + gain.power());
      double noiseShare = 1 + layout.pilotPlaces.length * SLOPE_POWER * noise / slopeEnergy;
      lateness = alongSlope / (2 * SLOPE_STEP_SYMBOLS * slopeEnergy);
      latenessVariance = noise * noiseShare / (2 * slopeEnergy);
    }
  }

  /** Writes the data, and gives the sum of the factors by which their noise has grown. */
  private double divideData(GainLine gain, int count, float[] data, int at) {
    double floor = floor(gain);
    double amplification = 0;
    for (int i = 0; i < count; i++) {
      amplification +=
          divide(gain, floor, layout.dataPlaces[i], data, 2 * (at + i), data, 2 * (at + i) + 1);
    }
    return amplification;
  }

  /** Gives the equaliser every symbol, and returns the mean of those factors. */
  private double divideAll(GainLine gain, float[][] into) {
    double floor = floor(gain);
    double amplification = 0;
    for (int place = 0; place < symbols.length / 2; place++) {
      amplification += divide(gain, floor, place, into[0], place, into[1], place);
    }
    return 2 * amplification / symbols.length;
  }

  private static double floor(GainLine gain) {
    return DEEPEST_FADE * (gain.power() + (gain.bRe * gain.bRe + gain.bIm * gain.bIm) / 12);
  }

  private double divide(
      GainLine gain, double floor, int place, float[] outRe, int atRe, float[] outIm, int atIm) {
    double gainRe = gain.aRe + gain.bRe * (place * perPlace);
    double gainIm = gain.aIm + gain.bIm * (place * perPlace);
    double power = gainRe * gainRe + gainIm * gainIm;
    double scale = 1 / (power > floor ? power : floor);
    double re = symbols[2 * place];
    double im = symbols[2 * place + 1];
    outRe[atRe] = (float) ((re * gainRe + im * gainIm) * scale);
    outIm[atIm] = (float) ((im * gainRe - re * gainIm) * scale);
    return scale;
  }
}
