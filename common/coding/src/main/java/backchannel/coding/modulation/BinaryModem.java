package backchannel.coding.modulation;

/** BPSK and QPSK: one bit to each value, whose exact soft bit is linear. */
final class BinaryModem extends Modem {
  private static final int ONE_BITS = Float.floatToRawIntBits(1);

  BinaryModem(Modulation modulation) {
    super(modulation);
  }

  @Override
  void mapAll(byte[] bits, float[] values) {
    for (int i = 0; i < bits.length; i++) {
      values[i] = Float.intBitsToFloat(ONE_BITS | (bits[i] << 31));
    }
  }

  @Override
  void demapAll(float[] values, double noiseVariance, float[] softBits) {
    float scale = (float) (2 / noiseVariance);
    for (int i = 0; i < values.length; i++) {
      softBits[i] = values[i] * scale;
    }
  }
}
