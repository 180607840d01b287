package backchannel.emulator.channel.impairment;

import backchannel.coding.signal.SampleKernels;
import backchannel.phy.slot.SlotReadings;
import backchannel.phy.slot.SlotSink;

/** Reads each block's power gain through the paths, from the samples before them and after. */
final class GainMeter {
  private final SlotReadings gains;

  /** The energy that went into the last two blocks, since the paths may hold one back. */
  private final double[] entered = new double[2];

  private double enteredLate;

  GainMeter(SlotReadings gains) {
    this.gains = gains;
  }

  /** The last {@code delaySamples} of a block leave the paths with the next, and count there. */
  SlotSink before(int delaySamples, SlotSink paths) {
    return new SlotSink() {
      @Override
      public void slot(long index, float[] samples) {
        double tail =
            SampleKernels.energy(
                samples, Math.max(0, samples.length - 2 * delaySamples), samples.length);
        entered[Math.floorMod(index, 2)] =
            enteredLate + SampleKernels.INSTANCE.energy(samples) - tail;
        enteredLate = tail;
        paths.slot(index, samples);
      }

      @Override
      public void lost(long index) {
        enteredLate = 0;
        paths.lost(index);
      }
    };
  }

  SlotSink after(SlotSink next) {
    return new SlotSink() {
      @Override
      public void slot(long index, float[] samples) {
        double energy = entered[Math.floorMod(index, 2)];
        gains.put(index, energy > 0 ? SampleKernels.INSTANCE.energy(samples) / energy : Double.NaN);
        next.slot(index, samples);
      }

      @Override
      public void lost(long index) {
        next.lost(index);
      }
    };
  }
}
