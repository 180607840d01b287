package backchannel.phy.waveform;

import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.Turn;

/** A preamble and pilots, from which the far end learns all that it needs. See docs/radio.md. */
public final class PilotWaveform implements Waveform {
  /** The shortest slot of which the pilots take no more than 6%. */
  public static final int LEAST_DATA_SYMBOLS = 768;

  /** A turn has a segment for each so many of its cycle, or the lead-in would grow too long. */
  private static final int MAX_CYCLE_PER_SEGMENT = 128;

  /** A turn of so many segments is found by itself, however long the cycle. */
  private static final int SELF_SUFFICIENT_SEGMENTS = 24;

  private final PilotLayout layout;
  private final int samplesPerSymbol;
  private final int mediumDelaySlots;
  private final double sampleRate;

  /**
   * Lays out slots of {@code dataSymbols}.
   *
   * @param mediumDelaySlots how far an outside medium may shift the stream; 0 if there is none
   */
  public PilotWaveform(
      int dataSymbols,
      int samplesPerSymbol,
      int mediumDelaySlots,
      int equalizerTaps,
      double sampleRate) {
    this(
        new PilotLayout(dataSymbols, equalizerTaps),
        samplesPerSymbol,
        mediumDelaySlots,
        sampleRate);
  }

  private PilotWaveform(
      PilotLayout layout, int samplesPerSymbol, int mediumDelaySlots, double sampleRate) {
    this.sampleRate = sampleRate;
    this.layout = layout;
    this.samplesPerSymbol = samplesPerSymbol;
    this.mediumDelaySlots = mediumDelaySlots;
  }

  @Override
  public int samplesPerSymbol() {
    return samplesPerSymbol;
  }

  @Override
  public int slotSymbols() {
    return layout.segments * layout.segmentSymbols;
  }

  /** Behind an equaliser only the lone ones count, since they alone have data beside them. */
  @Override
  public int measuredPilots() {
    return layout.segments
        * (layout.equalizerTaps == 0 ? layout.pilotPlaces.length : layout.lonePilots());
  }

  @Override
  public int lockSlots() {
    return slotsOf(layout.lockSegments());
  }

  private int slotsOf(int segments) {
    return (segments + layout.segments - 1) / layout.segments;
  }

  @Override
  public int leadInSlots() {
    int lock = lockSlots();
    // The echo pauses when the receiver first finds a shifted stream. To a radio that is a slip,
    // after which the transmitter has to lock again.
    return mediumDelaySlots == 0 ? lock : 2 * lock + mediumDelaySlots;
  }

  /** A shifted slot ends in the next block, and a resampler may hold that block for one more. */
  @Override
  public int lagSlots() {
    return 2;
  }

  @Override
  public int edgeSamples() {
    return (PilotModulator.EARLY_SYMBOLS + Pulse.reach(samplesPerSymbol)) * samplesPerSymbol;
  }

  @Override
  public Waveform inTurns(Turn turn) {
    PilotLayout inTurns = new PilotLayout(layout.slotData, layout.equalizerTaps, turn);
    return new PilotWaveform(inTurns, samplesPerSymbol, mediumDelaySlots, sampleRate);
  }

  @Override
  public int minTurnSlots(int cycle) {
    int slots = (cycle + MAX_CYCLE_PER_SEGMENT - 1) / MAX_CYCLE_PER_SEGMENT;
    return Math.min(slots, slotsOf(SELF_SUFFICIENT_SEGMENTS));
  }

  @Override
  public SlotSink newModulator(SlotSink wire) {
    return new PilotModulator(layout, samplesPerSymbol, wire);
  }

  @Override
  public SlotSink newDemodulator(SymbolSink sink) {
    return new PilotDemodulator(layout, samplesPerSymbol, sampleRate, sink);
  }
}
