package backchannel.phy.waveform;

import backchannel.phy.slot.SlotSink;

/** How slots of symbols look on the wire, in one direction. */
public interface Waveform {
  /** The complex samples on the wire for one slot. */
  int slotSamples();

  /** The symbols on the wire for one slot, pilots included. */
  int slotSymbols();

  /** The slots at the start of a stream that carry no data, so that the far end can lock. */
  int leadInSlots();

  /** How many later slots may have to arrive before a slot can be recovered. */
  int lagSlots();

  /** Whether its modulator and demodulator need their slots in order. */
  boolean needsOrder();

  /** Makes a stage that takes slots of symbols, and gives their samples to {@code wire}. */
  SlotSink newModulator(SlotSink wire);

  /**
   * Makes a stage that takes blocks of {@link #slotSamples} samples, and finds the slots in them.
   */
  SlotSink newDemodulator(SymbolSink sink);
}
