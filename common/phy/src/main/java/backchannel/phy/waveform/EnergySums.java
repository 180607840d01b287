package backchannel.phy.waveform;

import backchannel.coding.signal.SampleKernels;

/** The running sums of a {@link Reception}. They outlast a lock. */
final class EnergySums {
  /** Data weaker than this are taken for an idle segment's zeros. */
  private static final double MIN_DATA_POWER = 0.25;

  private final PilotLayout layout;
  private final float[] segmentData;

  long symbols;
  double heard;
  double sent;

  EnergySums(PilotLayout layout) {
    this.layout = layout;
    segmentData = new float[2 * layout.segmentData];
  }

  /** Takes a recovered segment, whose corrected data start at symbol {@code at}. */
  void add(double heardEnergy, float[] data, int at, double noiseVariance) {
    int count = Math.min(layout.segmentData, layout.slotData - at);
    System.arraycopy(data, 2 * at, segmentData, 0, 2 * count);
    double dataEnergy =
        SampleKernels.INSTANCE.energy(segmentData, 2 * count) - count * noiseVariance;
    if (dataEnergy > MIN_DATA_POWER * count) {
      symbols += layout.segmentSymbols;
      heard += heardEnergy;
      // The padding has power 1, like the pilots.
      sent += dataEnergy + layout.segmentSymbols - count;
    }
  }
}
