package backchannel.phy.waveform;

import backchannel.phy.slot.SlotSink;

/** One sample a symbol and nothing else, as in the paper: both ends know timing, gain and phase. */
record BareWaveform(int slotSymbols) implements Waveform {
  @Override
  public int samplesPerSymbol() {
    return 1;
  }

  @Override
  public int lagSlots() {
    return 0;
  }

  @Override
  public SlotSink newModulator(SlotSink wire) {
    return wire;
  }

  @Override
  public SlotSink newDemodulator(SymbolSink sink) {
    return new SlotSink() {
      @Override
      public void slot(long index, float[] samples) {
        sink.symbols(index, samples, Double.NaN);
      }

      @Override
      public void lost(long index) {
        sink.lost(index);
      }
    };
  }
}
