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

  private final PilotLayout layout;
  private final SampleRing ring;
  private final MatchedFilter filter;
  private final int samplesPerSymbol;
  private final double perPlace;
  private final TimingLoop timing;
  private final FrontEnd frontEnd = new FrontEnd();
  private final GainTracker gains = new GainTracker();
  private final LockMonitor monitor = new LockMonitor();
  private final GainLine pilots = new GainLine();
  private final GainLine numbered = new GainLine();

  private final NoiseAverage noiseAverage = new NoiseAverage();
  private final @Nullable Equalizer equalizer;

  /** The segment's symbols, and as many more as an equaliser needs. */
  private final float[] symbols;

  private final float[] turn = new float[2];
  private final float[] aroundPilot = new float[4];

  private long segment;

  /** The oscillator's, at the start of the segment. */
  private double phase;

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
    frontEnd.assume(lock.carrier().inverted(), lock.dcRe(), lock.dcIm());
    equalizer = layout.equalizerTaps == 0 ? null : new Equalizer(layout, samplesPerSymbol);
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

  /** Whether all of that segment's samples have come. */
  boolean ready() {
    return ring.reaches(timing.timeOf(symbols.length / 2));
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
    double start = time();
    boolean recovered =
        ring.intact(timing.timeOf(PREAMBLE), timing.timeOf(layout.segmentSymbols))
            && recover(data, at);
    segment++;
    timing.advance();
    // The carrier keeps the samples' time, so a correction of the timing must not turn it.
    phase += radiansPerSample * (time() - start);
    phase -= 2 * Math.PI * Math.rint(phase / (2 * Math.PI));
    radiansPerSample += gains.advance() * perPlace / samplesPerSymbol;
    return recovered;
  }

  private boolean recover(float[] data, int at) {
    double start = time();
    double spacing = timing.spacing();
    int length = symbols.length / 2;
    filter.load(start, timing.timeOf(length), frontEnd, phase, radiansPerSample);
    filter.read(start, spacing, length, symbols, 0);
    heardEnergy =
        SampleKernels.INSTANCE.energy(symbols)
            - SampleKernels.energy(symbols, 2 * layout.segmentSymbols, symbols.length);
    // The preamble begins in the block before, which may be missing.
    int firstPilot = ring.intact(time(), timing.timeOf(PREAMBLE)) ? 0 : PREAMBLE;
    long signs = PilotLayout.signs(segment);
    double misnumbering = fitPilots(firstPilot, signs);
    if (!monitor.accept(pilots.strength(), misnumbering)) {
      return false;
    }
    noise = noiseAverage.add(pilots.noise());
    GainLine gain = gains.update(pilots, noise);
    learnFromErrors(gain, firstPilot, signs);
    int count = Math.min(layout.segmentData, layout.slotData - at);
    if (equalizer == null) {
      noiseVariance = noise * divideData(gain, count, data, at) / count;
      return true;
    }
    double amplification = divideAll(gain, equalizer.heard[0]);
    if (equalizer.heard.length > 1) {
      filter.read(start + spacing / 2, spacing, length, symbols, 0);
      var unused = divideAll(gain, equalizer.heard[1]);
    }

    equalizer.apply(count, data, at);
    noiseVariance = equalizer.residue(signs, 1 / amplification) * amplification;
    // Only now, since a filter that had learnt from these pilots would flatter itself on them.
    if (firstPilot == 0) {
      equalizer.train(signs, 1 / amplification);
    }
    return true;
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

  /** What the gain does not explain of the pilots moves the DC offset, the image and the timing. */
  private void learnFromErrors(GainLine gain, int firstPilot, long signs) {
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
      if (equalizer == null || pilot >= PREAMBLE) {
        filter.carrier(timing.timeOf(place), turn);
        frontEnd.observe(
            re * turn[0] - im * turn[1],
            re * turn[1] + im * turn[0],
            offRe * turn[0] - offIm * turn[1],
            offRe * turn[1] + offIm * turn[0]);
      }
      if (samplesPerSymbol > 1) {
        double step = SLOPE_STEP_SYMBOLS * samplesPerSymbol;
        filter.read(timing.timeOf(place) - step, 2 * step, 2, aroundPilot, 0);
        alongSlope +=
            offRe * (aroundPilot[2] - aroundPilot[0]) + offIm * (aroundPilot[3] - aroundPilot[1]);
      }
    }
    // The image lies twice the offset away, so part of it falls outside the filter.
    double imageApart = Math.abs(radiansPerSample) * samplesPerSymbol / Math.PI;
    frontEnd.update(noise, samplesPerSymbol == 1 ? 1 : Math.max(0.5, 1 - imageApart));
    if (samplesPerSymbol > 1) {
      // A Gauss-Newton step. The slope at a lone pilot comes from the data beside it.
      double signal =
          (PREAMBLE - firstPilot) * gain.power()
              + (layout.pilotPlaces.length - PREAMBLE)
                  * Math.max(0, heardEnergy * perPlace - noise);
      double slopeEnergy = SLOPE_POWER * (signal + gain.power());
      double noiseShare = 1 + layout.pilotPlaces.length * SLOPE_POWER * noise / slopeEnergy;
      jumped =
          timing.update(
              alongSlope / (2 * SLOPE_STEP_SYMBOLS * slopeEnergy),
              noise * noiseShare / (2 * slopeEnergy));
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
