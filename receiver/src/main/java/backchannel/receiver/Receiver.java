package backchannel.receiver;

import backchannel.coding.signal.SampleKernels;
import backchannel.phy.design.AirInterface;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.harq.Verdict;
import backchannel.phy.header.HeaderWriter;
import backchannel.phy.header.RoundSink;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotHeader;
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
  private final @Nullable Verdict verdict;
  private final OpenGroups groups;
  private final Journal journal;
  private final EstimateSink outerDecoder;
  private final HeaderWriter feedbackLink;
  private final float[] values;
  private final float[] response;
  private final FrameReport dropped = FrameReport.dropped();
  private int newRelocks;

  /**
   * {@code codes} gives the inner code of each group. Under HARQ the outer decoder must work on the
   * caller's thread, since the answer waits for it.
   */
  public Receiver(
      AirInterface air,
      LongFunction<InnerDecoding> codes,
      Journal journal,
      EstimateSink outerDecoder,
      HeaderWriter feedbackLink) {
    this.journal = journal;
    this.outerDecoder = outerDecoder;
    this.feedbackLink = feedbackLink;
    layout = air.layout();
    schedule = air.schedule();
    verdict = air.verdict();
    groups = new OpenGroups(air, codes);
    values = new float[layout.values()];
    response = new float[layout.values()];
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
    int ahead = header.step(schedule.rounds()) - group.nextStep;
    if (schedule.adaptive() ? ahead == 0 : ahead >= 0) {
      takeRound(slot, header, group, symbols, noiseVariance);
    } else if (schedule.adaptive() && ahead == -1) {
      // Its answer was lost or late. The code must not hear the round twice.
      journal.received(slot, Journal.NO_GROUP, Double.NaN, noiseVariance);
      System.arraycopy(group.lastAnswer, 0, symbols, 0, symbols.length);
      feedbackLink.send(slot, header, symbols);
    } else {
      // The network let a later round overtake this one, which the inner code cannot take.
      lost(slot, header);
    }
  }

  private void takeRound(
      long slot, SlotHeader header, OpenGroup group, float[] symbols, double noiseVariance) {
    journalRelocks(group);
    int round = header.round();
    if (round == 0 && header.transmission() > 0) {
      group.startTransmission(header.transmission());
    }
    group.nextStep = header.step(schedule.rounds()) + 1;
    layout.toValues(symbols, values);
    if (group.responder != null) {
      group.responder.respond(round, values, response);
      layout.toSymbols(response, symbols);
    }
    Verdict due = round == schedule.rounds() - 1 ? verdict : null;
    if (due == null) {
      layout.clearRest(symbols);
      double power = SampleKernels.INSTANCE.energy(symbols) / layout.symbols();
      journal.received(slot, group.number, power, noiseVariance);
      answer(slot, header, group, symbols);
    } else {
      journal.received(slot, group.number, group.inner.echoPower(layout), noiseVariance);
    }
    group.innerDecoder.receive(round, values, group.inner.valueVariance(layout, noiseVariance));
    endRound(group);
    if (due != null) {
      due.write(group.accepted, group.inner.echoPower(layout), symbols);
      answer(slot, header, group, symbols);
    }
  }

  /** Sends the answer back, and keeps it if the slot may come again. */
  private void answer(long slot, SlotHeader header, OpenGroup group, float[] symbols) {
    System.arraycopy(symbols, 0, group.lastAnswer, 0, group.lastAnswer.length);
    feedbackLink.send(slot, header, symbols);
  }

  @Override
  public void lost(long slot, SlotHeader header) {
    feedbackLink.skip(slot);
    journal.forwardLost(slot);
    if (!schedule.adaptive() && !header.idle()) {
      OpenGroup group = groups.open(header.group());
      journalRelocks(group);
      endRound(group);
    }
  }

  @Override
  public void relocked(long slot) {
    newRelocks += slot > schedule.leadIn() ? 1 : 0;
  }

  private void journalRelocks(OpenGroup group) {
    for (; newRelocks > 0; newRelocks--) {
      journal.relocked(group.number, true);
    }
  }

  /** Counts a round as heard or lost. After the last, the estimates go to the outer decoder. */
  private void endRound(OpenGroup group) {
    if (++group.roundsEnded < schedule.rounds() || group.accepted) {
      return;
    }
    Estimates estimates = outerDecoder.claim();
    if (estimates == null) {
      for (int place = 0; place < layout.frames(); place++) {
        journal.decoded(group.number * layout.frames() + place, dropped);
      }
    } else {
      estimates.group = group.number;
      estimates.transmission = group.transmission;
      estimates.variance = group.innerDecoder.estimate(estimates.values);
      outerDecoder.publish(estimates);
      group.accepted = verdict != null && estimates.accepted;
    }
    groups.decoded(group);
  }
}
