package backchannel.phy.design;

import backchannel.coding.FeedbackCode;
import backchannel.experiment.LinkDirection;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.header.AnswerQueue;
import backchannel.phy.header.AnswerSorter;
import backchannel.phy.header.HeaderFormat;
import backchannel.phy.header.HeaderReader;
import backchannel.phy.header.HeaderWriter;
import backchannel.phy.header.RoundSink;
import backchannel.phy.header.ShortAnswers;
import backchannel.phy.power.OverspendStop;
import backchannel.phy.power.PowerWatch;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.StopRule;
import backchannel.phy.schedule.Turns;
import backchannel.phy.slot.AirTime;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import backchannel.phy.slot.Turn;
import backchannel.phy.waveform.SymbolSink;
import backchannel.phy.waveform.Waveform;
import java.util.Set;

/**
 * All that the two ends agree on, and nothing of the true channel.
 *
 * @param frameLimit the frames after which counting stops; {@link Long#MAX_VALUE} if none is set
 * @param outside the directions whose samples leave the emulator
 * @param sequential whether either code is {@linkplain backchannel.coding.CodeProvider#sequential
 *     so}
 */
public record AirInterface(
    FrameFormat frames,
    FeedbackCode inner,
    StopRule stopRule,
    HeaderFormat headers,
    ShortAnswers shortAnswers,
    Waveform waveform,
    long frameLimit,
    Set<LinkDirection> outside,
    boolean sequential) {
  private static final long PREPARED_VALUES = 1 << 22;

  public Schedule schedule() {
    return headers.schedule();
  }

  public SlotLayout layout() {
    return frames.layout();
  }

  /** The groups that hold the frames that are counted. */
  public long groupLimit() {
    return (frameLimit - 1) / layout().frames() + 1;
  }

  /**
   * The groups for which an end makes room before it starts, if each takes so many values. That is
   * the whole window, unless it is large: then just those that are on their way if none is held up.
   */
  public int groupsToPrepare(long groupValues) {
    long room = sequential ? Long.MAX_VALUE : PREPARED_VALUES / groupValues;
    return 1
        + (int) Math.min(schedule().groupsInFlight(), Math.max(schedule().usualGroups(), room));
  }

  /** The waveform as one direction has it. */
  public Waveform waveform(LinkDirection direction) {
    return waveform.inTurns(schedule().turns().of(direction));
  }

  /** The stages by which the transmitter's slots reach the wire, and their headers its log. */
  public HeaderWriter forwardSender(HeaderLog log, SlotSink wire) {
    return new HeaderWriter(headers, log, waveform(LinkDirection.FORWARD).newModulator(wire));
  }

  /** The stages by which the wire's samples reach the receiver. */
  public SlotSink forwardListener(HeaderLog log, RoundSink receiver) {
    return waveform(LinkDirection.FORWARD).newDemodulator(forwardReader(log, receiver));
  }

  /** Those of them that follow the demodulator. */
  public SymbolSink forwardReader(HeaderLog log, RoundSink receiver) {
    return new HeaderReader(headers, log, schedule().turns().forward()::onAir, receiver);
  }

  /** The stages by which the receiver's answers reach the wire. */
  public HeaderWriter feedbackSender(HeaderLog log, SlotSink wire) {
    SlotSink modulator = waveform(LinkDirection.FEEDBACK).newModulator(wire);
    return takesTurns()
        ? new AnswerQueue(headers, shortAnswers, log, modulator).writer()
        : new HeaderWriter(headers, log, modulator);
  }

  /** The stages by which they reach the transmitter. {@code sent} is the forward log. */
  public SlotSink feedbackListener(HeaderLog log, HeaderLog sent, RoundSink transmitter) {
    return waveform(LinkDirection.FEEDBACK)
        .newDemodulator(
            takesTurns()
                ? new AnswerSorter(headers, shortAnswers, log, sent, transmitter)
                : new HeaderReader(headers, log, slot -> true, transmitter));
  }

  private boolean takesTurns() {
    return !schedule().turns().feedback().equals(Turn.ALWAYS);
  }

  /** What watches the power of the live end that sends in that direction. */
  public PowerWatch newPowerWatch(LinkDirection direction) {
    return outside.contains(direction)
        ? new OverspendStop(direction, frames, schedule().sequence())
        : PowerWatch.NONE;
  }

  public StreamFormat format() {
    Turns turns = schedule().turns();
    return new StreamFormat(
        frames.payloadBits(),
        frames.outer().length(),
        waveform.slotSamples(),
        schedule().slotNanos(),
        schedule().spacing(),
        schedule().leadIn(),
        waveform.lagSlots() > 0 || schedule().adaptive() || takesTurns(),
        schedule().adaptive(),
        new AirTime(turns.forward(), turns.feedback(), turns.advance(), waveform.edgeSamples()));
  }
}
