package backchannel.coding.modulation;

import backchannel.coding.signal.PackedBits;

/**
 * Square QAM with the labels of 3GPP TS 38.211 §5.1: even bits choose I and odd bits choose Q. Each
 * soft bit is one interpolation in a {@link SoftBitTable}, whatever the number of points.
 */
final class QamModem extends Modem {
  private final int bitsPerValue;

  /** The amplitude of each label, where the first bit is the highest. */
  private final float[] amplitudes;

  /** If a symbol has at most eight bits, its I and Q for each eight that begin with its own. */
  private final float[] points;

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
    points = new float[2 * bitsPerValue <= Byte.SIZE ? 2 * 256 : 0];
    byte[] bits = new byte[Byte.SIZE];
    for (int i = 0; i < points.length; i += 2) {
      PackedBits.unpack(i / 2, bits, 0);
      mapSymbol(bits, 0, points, i);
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
    int i = 0;
    if (points.length > 0) {
      // The last symbol has too few bits after it.
      for (; i < values.length - 2; i += 2) {
        int point = 2 * PackedBits.pack(bits, i * bitsPerValue);
        values[i] = points[point];
        values[i + 1] = points[point + 1];
      }
    }
    for (; i < values.length; i += 2) {
      mapSymbol(bits, i * bitsPerValue, values, i);
    }
  }

  private void mapSymbol(byte[] bits, int firstBit, float[] values, int firstValue) {
    int labelI = 0;
    int labelQ = 0;
    for (int k = 0; k < bitsPerValue; k++) {
      labelI = 2 * labelI + bits[firstBit + 2 * k];
      labelQ = 2 * labelQ + bits[firstBit + 2 * k + 1];
    }
    values[firstValue] = amplitudes[labelI];
    values[firstValue + 1] = amplitudes[labelQ];
  }

  @Override
  void demapAll(float[] values, double noiseVariance, float[] softBits) {
    double variance = noiseVariance / (unit * unit);
    SoftBitTable table = SoftBitTable.nearest(bitsPerValue, variance);
    float scale = (float) (1 / variance);
    // Two bits of every value at a time, since a loop over one value's bits is too short to be
    // fast.
    for (int k = 0; k < bitsPerValue; k += 2) {
      demapPair(values, table, scale, Math.min(k, bitsPerValue - 2), softBits);
    }
  }

  /** Fills bits k and k + 1 of each value. */
  private void demapPair(float[] values, SoftBitTable table, float scale, int k, float[] softBits) {
    float[] lines = table.lines();
    float cellsPerValue = (float) (table.cellsPerUnit() / unit);
    int middle = table.cells() / 2;
    int lastCell = table.cells() - 1;
    for (int i = 0; i < values.length; i++) {
      float position = values[i] * cellsPerValue;
      // Beyond the table the end cell's line goes on, as the true soft bit does.
      int cell = (int) (position + (float) middle);
      if (cell < 0 || cell > lastCell) {
        cell = cell < 0 ? 0 : lastCell;
      }
      float fraction = position - (float) (cell - middle);
      int line = 2 * (cell * bitsPerValue + k);
      int bit = (i & ~1) * bitsPerValue + (i & 1) + 2 * k;
      softBits[bit] = (lines[line] + lines[line + 1] * fraction) * scale;
      softBits[bit + 2] = (lines[line + 2] + lines[line + 3] * fraction) * scale;
    }
  }
}
