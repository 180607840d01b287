package backchannel.receiver;

import backchannel.coding.FeedbackCode;
import backchannel.phy.frame.SlotLayout;

/** An inner decoder with what it has heard of one group. It passes between threads whole. */
public final class HeardRounds {
  final InnerDecoding inner;
  final FeedbackCode.Decoder decoder;
  long group;
  int transmission;

  /** Whether the frame passed HARQ's CRC, once it has been decoded. */
  boolean accepted;

  HeardRounds(InnerDecoding inner, SlotLayout layout) {
    this.inner = inner;
    decoder = inner.code().newDecoder(layout.blocks(), inner.channel());
  }

  public long group() {
    return group;
  }
}
