package backchannel.phy.waveform;

import backchannel.phy.slot.SlotSink;
import java.util.Arrays;

/**
 * Root-raised-cosine pulses with no pilots: both ends know timing, gain and phase. The last pulses
 * of a slot run into the next block, so a lost block costs two slots. At one sample a symbol this
 * is the bare waveform, for a channel that needs its blocks in order.
 */
record ShapedWaveform(int slotSymbols, int samplesPerSymbol) implements Waveform {

  /** One for the pulses, and two that a resampler may hold. */
  @Override
  public int lagSlots() {
    return 3;
  }

  @Override
  public int lagSamples() {
    return reach() * samplesPerSymbol;
  }

  private int reach() {
    return Pulse.reach(samplesPerSymbol);
  }

  @Override
  public SlotSink newModulator(SlotSink wire) {
    return new Modulator(wire);
  }

  @Override
  public SlotSink newDemodulator(SymbolSink sink) {
    return new Demodulator(sink);
  }

  private final class Modulator implements SlotSink {
    private final int heldValues = 4 * reach();
    private final SlotSink wire;
    private final Pulse pulse = new Pulse(samplesPerSymbol, slotSymbols);

    /** The end of the previous slot, then this one. */
    private final float[] symbols = new float[heldValues + 2 * slotSymbols];

    private final float[] samples = new float[2 * slotSamples()];

    Modulator(SlotSink wire) {
      this.wire = wire;
    }

    @Override
    public void slot(long index, float[] slot) {
      System.arraycopy(slot, 0, symbols, heldValues, 2 * slotSymbols);
      pulse.shape(symbols, reach(), samples);
      System.arraycopy(symbols, 2 * slotSymbols, symbols, 0, heldValues);
      wire.slot(index, samples);
    }

    @Override
    public void lost(long index) {
      Arrays.fill(symbols, 0, heldValues, 0);
      wire.lost(index);
    }
  }

  private final class Demodulator implements SlotSink {
    private final SymbolSink sink;
    private final SampleRing ring = new SampleRing(samplesPerSymbol, slotSamples(), slotSamples());
    private final MatchedFilter filter = new MatchedFilter(ring, samplesPerSymbol, slotSymbols);
    private final float[] symbols = new float[2 * slotSymbols];

    Demodulator(SymbolSink sink) {
      this.sink = sink;
    }

    @Override
    public void slot(long index, float[] samples) {
      ring.append(samples);
      recover(reach() == 0 ? index : index - 1);
    }

    @Override
    public void lost(long index) {
      ring.appendMissing();
      recover(reach() == 0 ? index : index - 1);
    }

    private void recover(long slot) {
      if (slot < 0) {
        return;
      }
      double first = (double) (slot * slotSymbols + reach()) * samplesPerSymbol;
      double last = first + (slotSymbols - 1.0) * samplesPerSymbol;
      if (ring.intact(first, last)) {
        filter.load(first, last);
        filter.readInterleaved(first, 1, symbols);
        sink.symbols(slot, symbols, Double.NaN);
      } else {
        sink.lost(slot);
      }
    }
  }
}
