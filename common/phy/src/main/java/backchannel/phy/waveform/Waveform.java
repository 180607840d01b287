package backchannel.phy.waveform;

import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.Turn;

/** How slots of symbols look on the wire, in one direction. */
public interface Waveform {
  int samplesPerSymbol();

  /** The power spectrum of its samples, which is 1 in the middle of the band. */
  default double spectrum(double cyclesPerSymbol) {
    double edge = (Math.abs(cyclesPerSymbol) - 0.5) / Pulse.ROLL_OFF;
    if (samplesPerSymbol() == 1 || edge <= -0.5) {
      return 1;
    }
    return edge >= 0.5 ? 0 : (1 - Math.sin(Math.PI * edge)) / 2;
  }

  /** The complex samples on the wire for one slot. */
  default int slotSamples() {
    return slotSymbols() * samplesPerSymbol();
  }

  /** The symbols on the wire for one slot, pilots included. */
  int slotSymbols();

  /** The pilots of a slot on which the far end measures the noise. */
  default int measuredPilots() {
    return 0;
  }

  /** The slots at the start of a stream that carry no data, so that the far end can lock. */
  default int leadInSlots() {
    return 0;
  }

  /** The last of those, in which a far end can still find a stream that has slipped. */
  default int lockSlots() {
    return 0;
  }

  /** The later slots that a slot may have to wait for. With any, slots must come in order. */
  int lagSlots();

  /** The samples by which a slot's last pulses run into the next block, and are lost with it. */
  default int lagSamples() {
    return 0;
  }

  /** The samples by which the signal of a turn reaches beyond its slots, before or after them. */
  default int edgeSamples() {
    return 2 * lagSamples();
  }

  /**
   * The same for a direction that is on the air only in its turns. Between them, the modulator is
   * given no data, and the demodulator's word on a slot only shows that its time has passed.
   */
  default Waveform inTurns(Turn turn) {
    return this;
  }

  /** The shortest turn in a cycle of that many slots by which the far end can keep its lock. */
  default int minTurnSlots(int cycle) {
    return 0;
  }

  /** Makes a stage that takes slots of symbols, and gives their samples to {@code wire}. */
  SlotSink newModulator(SlotSink wire);

  /**
   * Makes a stage that takes blocks of {@link #slotSamples} samples, and finds the slots in them.
   */
  SlotSink newDemodulator(SymbolSink sink);
}
