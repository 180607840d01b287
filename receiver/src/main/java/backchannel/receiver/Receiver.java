package backchannel.receiver;

import backchannel.experiment.result.Count;
import backchannel.phy.design.AirInterface;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.header.HeaderWriter;
import backchannel.phy.header.RoundSink;
import backchannel.phy.power.PowerLimiter;
import backchannel.phy.power.PowerWatch;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.IdealFlags;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.Port;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.Survey;
import java.util.Arrays;
import java.util.function.LongFunction;

/**
 * Answers each slot at once, and combines the rounds of each group. Its {@link Follower} says which
 * slots are new. It belongs to one thread.
 */
public final class Receiver implements RoundSink {
  private final AirInterface air;
  private final SlotLayout layout;
  private final OpenGroups groups;
  private final Follower follower;
  private final Journal journal;
  private final HeldAnswers answers;
  private final IdealFlags flags;
  private final PowerLimiter limiter;
  private final EchoLimiter echoes;
  private final FrameReport dropped = FrameReport.dropped();
  private int newRelocks;
  private boolean hearing;
  private double heardPower = Double.NaN;
  private long timedSlot;
  private double timedSample = Double.NaN;

  /** {@code codes} gives the inner code of each group. */
  public Receiver(
      AirInterface air,
      LongFunction<InnerDecoding> codes,
      Journal journal,
      GroupSink decoder,
      PowerWatch watch,
      HeaderWriter feedbackLink) {
    this.air = air;
    this.journal = journal;
    answers = new HeldAnswers(feedbackLink, this::signal);
    flags = feedbackLink.flags();
    layout = air.layout();
    limiter = new PowerLimiter(layout, journal, Count.FEEDBACK_VALUES_LIMITED, watch);
    groups = new OpenGroups(air, codes, journal, decoder, answers);
    // A code with answers of its own sees to their power itself.
    boolean steers = groups.echoes() && feedbackLink.attenuator() != null;
    echoes = new EchoLimiter(layout, steers ? answers : null, codes.apply(0));
    follower = Follower.of(air.schedule(), groups, decoder);
  }

  @Override
  public void symbols(long slot, SlotHeader header, float[] symbols, double noiseVariance) {
    hearing = true;
    switch (follower.admit(header, symbols)) {
      case NEW -> take(slot, header, symbols, noiseVariance);
      case NOTHING_NEW -> {
        journal.received(slot, Journal.NO_GROUP, Double.NaN, noiseVariance);
        echoes.idle(air.schedule().leadIn() - slot, noiseVariance);
        if (!header.idle()) {
          groups.open(header.group()).attachFlags(slot, header.step(), flags);
        }
        answers.send(slot, header, symbols);
      }
      case TOO_EARLY -> {
        journal.received(slot, Journal.NO_GROUP, Double.NaN, noiseVariance);
        answers.skip(slot);
      }
      case OUT_OF_ORDER -> lost(slot, header);
    }
  }

  @Override
  public void began(long slot, double sample) {
    timedSlot = slot;
    timedSample = sample;
  }

  /** Tells the port what it has heard of the transmitter's pace since the last call. */
  public void pace(Port port) {
    port.paced(hearing);
    if (!Double.isNaN(timedSample)) {
      port.heard(timedSlot, timedSample);
      timedSample = Double.NaN;
    }
  }

  private void take(long slot, SlotHeader header, float[] symbols, double noiseVariance) {
    OpenGroup group = groups.open(header.group());
    if (newRelocks > 0) {
      journal.count(group.number(), Count.FORWARD_RELOCKS, newRelocks);
      newRelocks = 0;
    }
    if (!Double.isNaN(heardPower) && !air.schedule().sequence().poll(header.step())) {
      journal.heard(group.number(), heardPower);
    }
    group.store(header.step(), symbols, noiseVariance);
    SlotSequence.Answer due = air.schedule().sequence().stage(header.step()).answer();
    if (due == SlotSequence.Answer.STOP_SIGNAL) {
      // The stop signal would dilute the power of the code's answers. An echo's is a mean over all
      // rounds, so the one that it replaces counts.
      layout.clearRest(symbols);
      boolean replacesEcho = !group.responds() && !air.schedule().sequence().poll(header.step());
      double power = replacesEcho ? steer(header, group, symbols, noiseVariance) : Double.NaN;
      journal.received(slot, group.number(), echoes.level() * power, noiseVariance);
      group.passOnIfWhole();
      endStep(group);
      answers.signal(slot, header, group, symbols);
      return;
    }
    if (due == SlotSequence.Answer.SILENCE) {
      Arrays.fill(symbols, 0);
      journal.received(slot, group.number(), Double.NaN, noiseVariance);
      answer(slot, header, group, symbols);
      group.passOnIfWhole();
    } else if (group.responds()) {
      group.passOnIfWhole();
      if (group.respond(header.step(), symbols)) {
        double power = limit(header, group, symbols, layout.power(symbols));
        double flagPower = group.accountForAnswer(header.step());
        journal.received(slot, group.number(), Math.max(0, power - flagPower), noiseVariance);
        group.attachFlags(slot, header.step(), flags);
        answer(slot, header, group, symbols);
      } else {
        journal.received(slot, group.number(), Double.NaN, noiseVariance);
        answers.skip(slot);
      }
    } else {
      // The echo leaves before the inner code has the round, so that nothing delays it.
      layout.clearRest(symbols);
      double power = steer(header, group, symbols, noiseVariance);
      journal.received(slot, group.number(), limit(header, group, symbols, power), noiseVariance);
      answer(slot, header, group, symbols);
      group.passOnIfWhole();
    }
    endStep(group);
  }

  private void signal(OpenGroup group, int step, float[] symbols) {
    air.stopRule().signal(group.awaitAccepted(), group.inner.echoPower(layout), symbols);
    follower.answering(group, step, symbols);
  }

  /** Sends the answers that waited for the decoder, as far as that has got. */
  public void release() {
    answers.release();
  }

  /** Bounds an answer, and returns its mean power on the wire. */
  private double limit(SlotHeader header, OpenGroup group, float[] symbols, double power) {
    return echoes.level() * limiter.limit(header, symbols, power, group.inner.echoPower(layout));
  }

  private double steer(SlotHeader header, OpenGroup group, float[] echo, double noiseVariance) {
    int round = air.schedule().sequence().stage(header.step()).round();
    return echoes.limit(round, echo, noiseVariance, group.inner);
  }

  private void answer(long slot, SlotHeader header, OpenGroup group, float[] symbols) {
    follower.answering(group, header.step(), symbols);
    answers.send(slot, header, symbols);
  }

  @Override
  public void lost(long slot, SlotHeader header) {
    hearing = false;
    answers.skip(slot);
    journal.forwardLost(slot);
    OpenGroup group = follower.missing(header);
    if (group != null) {
      endStep(group);
    }
  }

  @Override
  public void silent(long slot) {
    answers.skip(slot);
  }

  /**
   * After the last step of a transmission, or when it wants no more, the group goes to be decoded.
   */
  private void endStep(OpenGroup group) {
    if (!group.endStep()) {
      return;
    }
    if (!group.decode()) {
      for (int place = 0; place < layout.frames(); place++) {
        journal.decoded(group.number() * layout.frames() + place, dropped);
      }
    }
    follower.decoded(group);
  }

  @Override
  public void heard(double power) {
    heardPower = power;
  }

  @Override
  public void relocked(long slot) {
    newRelocks += slot > air.schedule().leadIn() ? 1 : 0;
  }

  @Override
  public void estimated(ChannelResponse response) {
    journal.estimated(true, response);
  }

  @Override
  public void observed(Reception reception) {
    journal.observed(true, reception);
  }

  @Override
  public void surveyed(Survey survey) {
    journal.surveyed(true, survey);
  }
}
