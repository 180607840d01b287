package backchannel.phy.waveform;

/** The running sums of a {@link Reception}. They outlast a lock. */
final class EnergySums {
  /** Data weaker than this are taken for an idle segment's zeros. */
  private static final double MIN_DATA_POWER = 0.25;

  private final PilotLayout layout;

  long symbols;
  double heard;
  double sent;

  EnergySums(PilotLayout layout) {
    this.layout = layout;
  }

  /** Takes a recovered segment, whose corrected data start at symbol {@code at}. */
  void add(double heardEnergy, float[] data, int at, double noiseVariance) {
    int count = Math.min(layout.segmentData, layout.slotData - at);
    float re = 0;
    float im = 0;
    for (int i = 2 * at; i < 2 * (at + count); i += 2) {
      re += data[i] * data[i];
      im += data[i + 1] * data[i + 1];
    }
    double dataEnergy = re + im - count * noiseVariance;
    if (dataEnergy > MIN_DATA_POWER * count) {
      symbols += layout.segmentSymbols;
      heard += heardEnergy;
      // The padding has power 1, like the pilots.
      sent += dataEnergy + layout.segmentSymbols - count;
    }
  }
}
