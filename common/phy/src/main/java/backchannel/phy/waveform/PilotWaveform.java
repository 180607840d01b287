package backchannel.phy.waveform;

import backchannel.phy.slot.SlotSink;

/** A preamble and pilots, from which the far end learns all that it needs. See docs/radio.md. */
public final class PilotWaveform implements Waveform {
  /** The shortest slot of which the pilots take no more than 6%. */
  public static final int LEAST_DATA_SYMBOLS = 768;

  /** The search's longest window and time for the loops to settle, in segments. */
  private static final int LEAD_IN_SEGMENTS = PreambleSearch.LONGEST_WINDOW + 32;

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
    this.sampleRate = sampleRate;
    layout = new PilotLayout(dataSymbols, equalizerTaps);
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

  @Override
  public int lockSlots() {
    return (LEAD_IN_SEGMENTS + layout.segments - 1) / layout.segments;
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
  public SlotSink newModulator(SlotSink wire) {
    return new PilotModulator(layout, samplesPerSymbol, wire);
  }

  @Override
  public SlotSink newDemodulator(SymbolSink sink) {
    return new PilotDemodulator(layout, samplesPerSymbol, sampleRate, sink);
  }
}
