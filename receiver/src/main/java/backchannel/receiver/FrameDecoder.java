package backchannel.receiver;

import backchannel.phy.design.AirInterface;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.Journal;

/** Decodes each group and delivers its frames at once, on the caller's thread. */
public final class FrameDecoder implements GroupSink {
  private final GroupDecoder decoder;
  private final FrameDelivery delivery;

  public FrameDecoder(AirInterface air, FrameSink sink, Clock clock, Journal journal) {
    decoder = new GroupDecoder(air);
    delivery = new FrameDelivery(air, sink, clock, journal);
  }

  @Override
  public boolean decode(HeardRounds heard) {
    decoder.decode(heard);
    delivery.deliver(heard);
    return true;
  }

  @Override
  public void abandon(long group) {
    delivery.abandon(group);
  }
}
