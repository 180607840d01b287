package backchannel.coding.batch;

import backchannel.coding.OuterCode;

/** A decoder for which a call costs more than a frame does. */
public interface BatchDecoder extends OuterCode.Decoder {
  /** Gives each frame's iterations too, as {@link #lastIterations} would. */
  void decodeAll(float[][] softBits, byte[][] infos, int[] iterations);

  @Override
  default void decode(float[] softBits, byte[] info) {
    decodeAll(new float[][] {softBits}, new byte[][] {info}, new int[1]);
  }

  /** Any decoder, as one of these. */
  static BatchDecoder of(OuterCode.Decoder decoder) {
    if (decoder instanceof BatchDecoder batch) {
      return batch;
    }
    return (softBits, infos, iterations) -> {
      for (int i = 0; i < infos.length; i++) {
        decoder.decode(softBits[i], infos[i]);
        iterations[i] = decoder.lastIterations();
      }
    };
  }
}
