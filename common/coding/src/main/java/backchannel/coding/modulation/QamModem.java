package backchannel.coding.modulation;

/**
 * Square QAM with the labels of 3GPP TS 38.211 §5.1: even bits choose I and odd bits choose Q. Each
 * soft bit is one interpolation in a {@link SoftBitTable}, whatever the number of points.
 */
final class QamModem extends Modem {
  private final int bitsPerValue;

  /** The amplitude of each label, where the first bit is the highest. */
  private final float[] amplitudes;

  /** The least amplitude. All others are odd multiples of it. */
  private final double unit;

  QamModem(Modulation modulation) {
    super(modulation);
    bitsPerValue = modulation.bitsPerSymbol() / 2;
    amplitudes = new float[1 << bitsPerValue];
    unit = Math.sqrt(3.0 / (amplitudes.length * amplitudes.length - 1));
    for (int label = 0; label < amplitudes.length; label++) {
      amplitudes[label] = (float) (unit * level(label, bitsPerValue));
    }
  }

  /** The odd integer that a label stands for: ±(2^(m-1) ∓ (2^(m-2) ∓ …)), from the inside out. */
  static int level(int label, int bits) {
    int level = 0;
    for (int k = 0; k < bits; k++) {
      level = (1 - 2 * ((label >> k) & 1)) * ((1 << k) - level);
    }
    return level;
  }

  @Override
  void mapAll(byte[] bits, float[] values) {
    for (int bit = 0, i = 0; i < values.length; i += 2) {
      int labelI = 0;
      int labelQ = 0;
      for (int k = 0; k < bitsPerValue; k++, bit += 2) {
        labelI = 2 * labelI + bits[bit];
        labelQ = 2 * labelQ + bits[bit + 1];
      }
      values[i] = amplitudes[labelI];
      values[i + 1] = amplitudes[labelQ];
    }
  }

  @Override
  void demapAll(float[] values, double noiseVariance, float[] softBits) {
    double variance = noiseVariance / (unit * unit);
    SoftBitTable table = SoftBitTable.nearest(bitsPerValue, variance);
    float[] rows = table.rows();
    float cellsPerValue = (float) (table.cellsPerUnit() / unit);
    float scale = (float) (1 / variance);
    int middle = table.cells() / 2;
    int lastCell = table.cells() - 1;
    for (int i = 0; i < values.length; i++) {
      float position = values[i] * cellsPerValue;
      // Beyond the table the end cell's line goes on, as the true soft bit does.
      int cell = Math.max(0, Math.min(lastCell, (int) (position + (float) middle)));
      float fraction = position - (float) (cell - middle);
      int row = cell * bitsPerValue;
      int bit = (i & ~1) * bitsPerValue + (i & 1);
      for (int k = 0; k < bitsPerValue; k++) {
        float low = rows[row + k];
        float high = rows[row + bitsPerValue + k];
        softBits[bit + 2 * k] = limit((low + (high - low) * fraction) * scale);
      }
    }
  }
}
