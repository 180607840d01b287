package backchannel.receiver;

import backchannel.coding.FeedbackCode;
import backchannel.coding.modulation.ModulatedCode;
import backchannel.phy.design.AirInterface;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.harq.HarqCode;

/** An inner decoder with what it has heard of one group. It passes between threads whole. */
public final class HeardRounds {
  final InnerDecoding inner;
  final FeedbackCode.Decoder decoder;

  /** Whether its answers must be made from whole rounds, in place of echoes that leave at once. */
  final boolean responds;

  // By a frame's place in the group.
  final HarqCode.Combiner[] combiners;
  final byte[][] payloads;
  final int[] iterations;
  final int[] bitErrors;

  /** The inner code's own decision on each bit. It is empty if that has a modulation. */
  final byte[] innerBits;

  long group;
  int transmission;

  /** Whether every frame passed HARQ's CRC, once they have been decoded. */
  boolean accepted;

  /** While this is set, all else belongs to the decoder's threads. */
  volatile boolean atDecoder;

  HeardRounds(InnerDecoding inner, FrameFormat frames) {
    this.inner = inner;
    decoder = inner.code().newDecoder(frames.layout().blocks(), inner.channel());
    responds = !frames.shape().plain() || decoder instanceof FeedbackCode.Responder;
    combiners = frames.newCombiners();
    payloads = frames.newPayloads();
    iterations = new int[combiners.length];
    bitErrors = new int[combiners.length];
    boolean modulated = decoder instanceof ModulatedCode.Demapper;
    innerBits = new byte[modulated ? 0 : combiners.length * frames.filledBits()];
  }

  /** The room that one takes, in floats, if its decoder keeps every round and its estimates. */
  static long values(AirInterface air) {
    return air.layout().values() * (air.schedule().sequence().dataSlots() + 1L)
        + (long) air.layout().frames() * air.frames().payloadBits() / Float.BYTES;
  }

  /** Whether that frame came again only because another of the group had failed. */
  boolean passedEarlier(int place) {
    return combiners[place].passedBefore(transmission);
  }

  public long group() {
    return group;
  }
}
