package backchannel.transport.radio;

import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.SignalMeter;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.Tap;
import backchannel.phy.slot.Turn;

/** The side of a port that sends by radio, with what watches the slots on their way. */
final class Sender implements SlotSink {
  final Playout playout;
  final Tap tap = new Tap(SlotSink.NOWHERE);
  final SignalMeter meter;
  private final SlotSink copy;
  private final Turn turn;

  Sender(Playout playout, Turn turn, HeaderLog headers, double sampleRate, SlotSink copy) {
    this.playout = playout;
    this.copy = copy;
    this.turn = turn;
    meter = new SignalMeter(slot -> headers.get(slot) > 0, sampleRate, tap);
  }

  @Override
  public void slot(long index, float[] samples) {
    playout.slot(index, samples);
    if (playout.sending()) {
      if (turn.onAir(index)) {
        meter.slot(index, samples);
      }
      copy.slot(index, samples);
    } else {
      copy.lost(index);
    }
  }

  @Override
  public void lost(long index) {
    playout.lost(index);
  }
}
