package backchannel.receiver;

import backchannel.phy.design.AirInterface;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.harq.HarqCode;

/**
 * Turns what was heard of a group into its frames: the inner code's soft bits, then the outer
 * decoder. It knows nothing of what was sent, and belongs to one thread.
 */
final class GroupDecoder {
  private final int filledBits;
  private final HarqCode.Decoder decoder;
  private final float[] groupSoftBits;

  /** By a frame's place in its group. */
  private final float[][] softBits;

  GroupDecoder(AirInterface air) {
    FrameFormat format = air.frames();
    filledBits = format.filledBits();
    decoder = format.code().newDecoder();
    groupSoftBits = new float[format.layout().frames() * filledBits];
    int length = format.outer().length();
    softBits =
        groupSoftBits.length == length
            ? new float[][] {groupSoftBits}
            : new float[format.layout().frames()][length];
  }

  void decode(HeardRounds heard) {
    heard.decoder.decode(groupSoftBits);
    for (int i = 0; i < heard.innerBits.length; i++) {
      heard.innerBits[i] = (byte) (groupSoftBits[i] < 0 ? 1 : 0);
    }
    int length = softBits[0].length;
    for (int place = 0; place < softBits.length && length < groupSoftBits.length; place++) {
      System.arraycopy(groupSoftBits, place * filledBits, softBits[place], 0, length);
    }
    heard.accepted =
        decoder.decode(
            heard.combiners, heard.transmission, softBits, heard.payloads, heard.iterations);
  }
}
