package backchannel.receiver;

import backchannel.coding.FeedbackCode;
import backchannel.phy.design.AirInterface;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.harq.Verdict;
import backchannel.phy.header.HeaderWriter;
import backchannel.phy.header.RoundSink;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.SlotSequence.Answer;
import backchannel.phy.schedule.SlotSequence.Stage;
import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Journal;
import java.util.Arrays;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Takes slots of symbols, answers each at once, and combines the rounds of each group. The answer
 * is an echo, the inner code's own response, or HARQ's verdict. It belongs to one thread.
 */
public final class Receiver implements RoundSink {
  private final SlotLayout layout;
  private final Schedule schedule;
  private final SlotSequence sequence;
  private final @Nullable Verdict verdict;
  private final OpenGroups groups;
  private final Journal journal;
  private final GroupSink decoder;
  private final HeaderWriter feedbackLink;

  private final FrameReport dropped = FrameReport.dropped();
  private int newRelocks;

  /**
   * {@code codes} gives the inner code of each group. Under HARQ the decoder must work on the
   * caller's thread, since the answer waits for it.
   */
  public Receiver(
      AirInterface air,
      LongFunction<InnerDecoding> codes,
      Journal journal,
      GroupSink decoder,
      HeaderWriter feedbackLink) {
    this.journal = journal;
    this.decoder = decoder;
    this.feedbackLink = feedbackLink;
    layout = air.layout();
    schedule = air.schedule();
    sequence = schedule.sequence();
    verdict = air.verdict();
    groups = new OpenGroups(air, codes);
  }

  @Override
  public void symbols(long slot, SlotHeader header, float[] symbols, double noiseVariance) {
    if (header.idle()) {
      if (schedule.adaptive()) {
        Arrays.fill(symbols, 0);
      }
      feedbackLink.send(slot, header, symbols);
      return;
    }
    OpenGroup group = groups.open(header.group());
    int part = sequence.part(header.step());
    int first = header.step() - part;
    if (first > group.step && (!schedule.adaptive() || first == group.slotsEnded)) {
      group.beginStage(first);
      if (sequence.stage(first).first() == 0) {
        group.beginTransmission(sequence.transmission(first));
      }
    }
    if (first == group.step && !group.parts.get(part)) {
      take(slot, header, group, symbols, noiseVariance);
    } else if (first == group.step && schedule.adaptive()) {
      // Its answer was lost or late. The code must not hear the round twice.
      journal.received(slot, Journal.NO_GROUP, Double.NaN, noiseVariance);
      System.arraycopy(group.answers[part], 0, symbols, 0, symbols.length);
      feedbackLink.send(slot, header, symbols);
    } else {
      // The network let a later round overtake this one, which the inner code cannot take.
      lost(slot, header);
    }
  }

  private void take(
      long slot, SlotHeader header, OpenGroup group, float[] symbols, double noiseVariance) {
    journalRelocks(group);
    Stage stage = sequence.stage(header.step());
    int part = header.step() - group.step;
    group.parts.set(part);
    if (!stage.poll()) {
      layout.toValues(symbols, group.rounds[stage.round()], part);
      group.noiseVariance += group.inner.valueVariance(layout, noiseVariance);
    }
    if (verdict != null && stage.answer() == Answer.VERDICT) {
      journal.received(slot, group.number, group.inner.echoPower(layout), noiseVariance);
      passOnIfWhole(group, stage);
      endSlot(group);
      verdict.write(group.accepted, group.inner.echoPower(layout), symbols);
      send(slot, header, group, symbols);
      return;
    }
    if (stage.answer() == Answer.SILENCE) {
      Arrays.fill(symbols, 0);
      journal.received(slot, group.number, Double.NaN, noiseVariance);
      send(slot, header, group, symbols);
      passOnIfWhole(group, stage);
    } else if (group.heard.decoder instanceof FeedbackCode.Responder responder) {
      passOnIfWhole(group, stage);
      respond(slot, header, group, responder, symbols, noiseVariance);
    } else {
      // The echo leaves before the inner code has the round, so that nothing delays it.
      layout.clearRest(symbols);
      journal.received(slot, group.number, layout.power(symbols), noiseVariance);
      send(slot, header, group, symbols);
      passOnIfWhole(group, stage);
    }
    endSlot(group);
  }

  private void passOnIfWhole(OpenGroup group, Stage stage) {
    if (!stage.poll() && group.parts.cardinality() == stage.parts()) {
      group.wholeRound = stage.round();
      group.heard.decoder.receive(
          stage.round(), group.rounds[stage.round()], group.noiseVariance / stage.parts());
    }
  }

  private void respond(
      long slot,
      SlotHeader header,
      OpenGroup group,
      FeedbackCode.Responder responder,
      float[] symbols,
      double noiseVariance) {
    int round = sequence.stage(header.step()).round();
    if (group.wholeRound != round) {
      journal.received(slot, group.number, Double.NaN, noiseVariance);
      feedbackLink.skip(slot);
      return;
    }
    if (group.parts.cardinality() == 1) {
      responder.answer(round, group.responses[round]);
    }
    layout.toSymbols(group.responses[round], header.step() - group.step, symbols);
    journal.received(slot, group.number, layout.power(symbols), noiseVariance);
    send(slot, header, group, symbols);
  }

  /** Sends the answer back, and keeps it if the slot may come again. */
  private void send(long slot, SlotHeader header, OpenGroup group, float[] symbols) {
    float[] kept = group.answers[header.step() - group.step];
    System.arraycopy(symbols, 0, kept, 0, kept.length);
    feedbackLink.send(slot, header, symbols);
  }

  @Override
  public void lost(long slot, SlotHeader header) {
    feedbackLink.skip(slot);
    journal.forwardLost(slot);
    if (!schedule.adaptive() && !header.idle()) {
      OpenGroup group = groups.open(header.group());
      journalRelocks(group);
      endSlot(group);
    }
  }

  @Override
  public void relocked(long slot) {
    newRelocks += slot > schedule.leadIn() ? 1 : 0;
  }

  @Override
  public void estimated(ChannelResponse response) {
    journal.estimated(true, response);
  }

  private void journalRelocks(OpenGroup group) {
    for (; newRelocks > 0; newRelocks--) {
      journal.relocked(group.number, true);
    }
  }

  /** Counts a slot as heard or lost. After a transmission's last, the group goes to be decoded. */
  @SuppressWarnings("ReferenceEquality") // A setting keeps its one object.
  private void endSlot(OpenGroup group) {
    if (!sequence.endsData(group.slotsEnded++) || group.accepted) {
      return;
    }
    HeardRounds room = decoder.decode(group.heard);
    if (room == null) {
      for (int place = 0; place < layout.frames(); place++) {
        journal.decoded(group.number * layout.frames() + place, dropped);
      }
    } else {
      group.accepted = verdict != null && room.accepted;
      group.heard = room.inner == group.inner ? room : new HeardRounds(group.inner, layout);
    }
    groups.decoded(group);
  }
}
