package backchannel.receiver;

import backchannel.coding.FeedbackCode;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.harq.HarqCode;

/** An inner decoder with what it has heard of one group. It passes between threads whole. */
public final class HeardRounds {
  final InnerDecoding inner;
  final FeedbackCode.Decoder decoder;

  // By a frame's place in the group.
  final HarqCode.Combiner[] combiners;
  final int[] bitErrors;

  long group;
  int transmission;

  /** Whether every frame passed HARQ's CRC, once they have been decoded. */
  boolean accepted;

  HeardRounds(InnerDecoding inner, FrameFormat frames) {
    this.inner = inner;
    decoder = inner.code().newDecoder(frames.layout().blocks(), inner.channel());
    combiners = frames.newCombiners();
    bitErrors = new int[combiners.length];
  }

  /** Whether that frame came again only because another of the group had failed. */
  boolean passedEarlier(int place) {
    return combiners[place].passedBefore(transmission);
  }

  public long group() {
    return group;
  }
}
