package backchannel.emulator.channel;

import backchannel.phy.slot.SlotSink;
import backchannel.phy.waveform.SymbolSink;
import backchannel.phy.waveform.Waveform;
import java.util.Arrays;
import java.util.function.ObjLongConsumer;

/**
 * Measures the noise of an outside medium that keeps the stream's timing, by fitting the symbols
 * that leave it to those that entered. It belongs to the data loop, but for {@link #reading}.
 */
public final class NoiseMeter {
  /** Slots beyond so many in the medium at once go unmeasured. */
  private static final int KEPT_SLOTS = 64;

  /** A fit this many times better than chance shows that the medium kept the timing. */
  private static final double LEAST_FIT = 25;

  /** As a share of the signal: about what rounding leaves. */
  private static final double LEAST_NOISE = 1e-14;

  /** 1/N0 for a signal of power 1, which is NaN if it is not known; and from how many symbols. */
  public record Reading(double snr, double symbols) {
    public static final Reading NONE = new Reading(Double.NaN, 0);
  }

  private final Waveform waveform;
  private final float[][] kept = new float[KEPT_SLOTS][];
  private final long[] keptSlots = new long[KEPT_SLOTS];
  private long newestReturned = -1;
  private long symbols;
  private double sentEnergy;
  private double heardEnergy;
  private double productRe;
  private double productIm;

  NoiseMeter(Waveform waveform) {
    this.waveform = waveform;
    Arrays.setAll(kept, place -> new float[2 * waveform.slotSymbols()]);
    Arrays.fill(keptSlots, -1);
  }

  /** A stage for the samples on their way into the medium. */
  SlotSink before(SlotSink medium) {
    return tap(this::keep, medium);
  }

  /** A stage for those that have come out. */
  SlotSink after(SlotSink next) {
    return tap(this::compare, next);
  }

  private SlotSink tap(ObjLongConsumer<float[]> onSymbols, SlotSink next) {
    SlotSink demodulator =
        waveform.newDemodulator(
            new SymbolSink() {
              @Override
              public void symbols(long slot, float[] values, double noiseVariance) {
                onSymbols.accept(values, slot);
              }

              @Override
              public void lost(long slot) {}
            });
    return new SlotSink() {
      @Override
      public void slot(long index, float[] samples) {
        demodulator.slot(index, samples);
        next.slot(index, samples);
      }

      @Override
      public void lost(long index) {
        demodulator.lost(index);
        next.lost(index);
      }
    };
  }

  private void keep(float[] sent, long slot) {
    int place = (int) (slot % KEPT_SLOTS);
    if (keptSlots[place] <= newestReturned) {
      keptSlots[place] = slot;
      System.arraycopy(sent, 0, kept[place], 0, sent.length);
    }
  }

  private synchronized void compare(float[] heard, long slot) {
    newestReturned = slot;
    int place = (int) (slot % KEPT_SLOTS);
    if (keptSlots[place] != slot) {
      return;
    }
    float[] sent = kept[place];
    for (int i = 0; i < sent.length; i += 2) {
      double re = sent[i];
      double im = sent[i + 1];
      sentEnergy += re * re + im * im;
      heardEnergy += (double) heard[i] * heard[i] + (double) heard[i + 1] * heard[i + 1];
      productRe += heard[i] * re + heard[i + 1] * im;
      productIm += heard[i + 1] * re - heard[i] * im;
    }
    symbols += sent.length / 2;
  }

  synchronized Reading reading() {
    double explained = (productRe * productRe + productIm * productIm) / sentEnergy;
    double noise = Math.max(heardEnergy - explained, LEAST_NOISE * explained) / symbols;
    return explained > LEAST_FIT * noise
        ? new Reading(explained / sentEnergy / noise, (double) symbols)
        : Reading.NONE;
  }
}
