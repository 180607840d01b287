package backchannel.lab.replay;

import backchannel.emulator.coordinator.count.Disturbances;
import backchannel.emulator.coordinator.count.Disturbances.Event;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.waveform.SymbolSink;
import backchannel.receiver.EstimateSink;
import backchannel.receiver.Estimates;
import backchannel.receiver.FrameDecoder;
import backchannel.receiver.InnerDecoding;
import backchannel.receiver.Receiver;

/**
 * A receiver that meets again what the live one met. The transmitter's part of the journal, which
 * no decoding can change, comes from the recorded disturbances.
 */
final class ReplayReceiver implements SymbolSink, EstimateSink {
  private final LinkDesign link;
  private final Schedule schedule;
  private final Disturbances past;
  private final double power;
  private final Journal journal;
  private final FrameDecoder decoder;
  private final SymbolSink receiver;

  ReplayReceiver(
      LinkDesign link, Disturbances past, double power, FrameSink frames, Journal journal) {
    this.link = link;
    this.past = past;
    this.power = power;
    this.journal = journal;
    schedule = link.air().schedule();
    decoder = new FrameDecoder(link.air().frames(), frames, Clock.SYSTEM, journal);
    InnerDecoding decoding = InnerDecoding.of(link);
    receiver =
        new Receiver(
            link.air().layout(), group -> decoding, schedule, journal, this, SlotSink.NOWHERE);
  }

  @Override
  public void symbols(long slot, float[] symbols, double noiseVariance) {
    // The network may have lost the slot after the emulator had recorded it.
    if (past.befell(Event.FORWARD_LOST, slot)) {
      lost(slot);
    } else {
      tellTransmitted(slot);
      receiver.symbols(slot, symbols, noiseVariance);
    }
  }

  @Override
  public void lost(long slot) {
    tellTransmitted(slot);
    receiver.lost(slot);
  }

  private void tellTransmitted(long slot) {
    if (schedule.group(slot) == Schedule.IDLE) {
      return;
    }
    int round = schedule.round(slot);
    boolean unheard = round > 0 && past.befell(Event.UNHEARD, slot - schedule.spacing());
    long now = Clock.SYSTEM.nanos();
    journal.sent(slot, power, unheard, now, now);
    if (round < schedule.rounds() - 1) {
      journal.feedback(slot, past.befell(Event.FEEDBACK_LOST, slot) ? Journal.LOST : 0, Double.NaN);
    }
  }

  @Override
  public Estimates claim() {
    return decoder.claim();
  }

  @Override
  public void publish(Estimates estimates) {
    if (!past.befell(Event.DROPPED, schedule.slot(estimates.group(), schedule.rounds() - 1))) {
      decoder.publish(estimates);
      return;
    }
    for (int place = 0; place < link.air().layout().frames(); place++) {
      journal.decoded(
          estimates.group() * link.air().layout().frames() + place, FrameReport.dropped());
    }
  }
}
