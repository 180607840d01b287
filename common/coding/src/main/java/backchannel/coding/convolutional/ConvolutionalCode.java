package backchannel.coding.convolutional;

import backchannel.coding.OuterCode;
import java.util.Map;

/** A feedforward encoder that starts empty, and that a tail of zeros empties again. */
final class ConvolutionalCode implements OuterCode {
  private final int infoBits;
  private final int outputs;
  private final int memory;
  private final int[] labels;

  ConvolutionalCode(int infoBits, Generators generators) {
    this.infoBits = infoBits;
    outputs = generators.count();
    memory = generators.memory();
    labels = generators.labels();
  }

  @Override
  public int infoBits() {
    return infoBits;
  }

  @Override
  public int length() {
    return (infoBits + memory) * outputs;
  }

  @Override
  public Map<String, Object> details() {
    return Map.of("constraint_length", memory + 1);
  }

  @Override
  public Encoder newEncoder() {
    return this::encode;
  }

  @Override
  public Decoder newDecoder() {
    return new ViterbiDecoder(infoBits, outputs, memory, labels);
  }

  private void encode(byte[] info, byte[] codeword) {
    int register = 0;
    for (int step = 0; step < infoBits + memory; step++) {
      int bit = step < infoBits ? info[step] : 0;
      register = bit << memory | register >> 1;
      for (int i = 0; i < outputs; i++) {
        codeword[step * outputs + i] = (byte) (labels[register] >> i & 1);
      }
    }
  }
}
