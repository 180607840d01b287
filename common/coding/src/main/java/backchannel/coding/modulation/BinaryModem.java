package backchannel.coding.modulation;

import backchannel.coding.signal.SampleKernels;

/** BPSK and QPSK: one bit to each value, whose exact soft bit is linear. */
final class BinaryModem extends Modem {
  BinaryModem(Modulation modulation) {
    super(modulation);
  }

  @Override
  void mapAll(byte[] bits, float[] values) {
    SampleKernels.INSTANCE.signs(bits, values);
  }

  @Override
  void demapAll(float[] values, double noiseVariance, float[] softBits) {
    float scale = (float) (2 / noiseVariance);
    for (int i = 0; i < values.length; i++) {
      softBits[i] = values[i] * scale;
    }
  }
}
