package backchannel.coding.batch;

import backchannel.coding.OuterCode;

/** An encoder for which a call costs more than a frame does. */
public interface BatchEncoder extends OuterCode.Encoder {
  void encodeAll(byte[][] infos, byte[][] codewords);

  @Override
  default void encode(byte[] info, byte[] codeword) {
    encodeAll(new byte[][] {info}, new byte[][] {codeword});
  }

  /** Any encoder, as one of these. */
  static BatchEncoder of(OuterCode.Encoder encoder) {
    if (encoder instanceof BatchEncoder batch) {
      return batch;
    }
    return (infos, codewords) -> {
      for (int i = 0; i < infos.length; i++) {
        encoder.encode(infos[i], codewords[i]);
      }
    };
  }
}
