package backchannel.transmitter;

import backchannel.coding.FeedbackCode;
import backchannel.coding.PowerAccount;
import backchannel.phy.design.AirInterface;
import backchannel.phy.frame.FrameEncoder;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.power.PowerLimiter;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.slot.Journal;
import java.util.Arrays;

/** What the transmitter keeps of a group while any of it is still to be sent. It is used again. */
final class GroupEncoder {
  final FeedbackCode code;
  private final FeedbackCode.Encoder encoder;
  private final SlotSequence sequence;
  private final SlotLayout layout;
  private final FrameEncoder frames;
  private final byte[][] payloads;

  private final AnswerReader answers;

  /** The values of each round. */
  private final float[][] sent;

  private long group;

  /** What all groups use in turn. A group has arrays of its own only for what outlasts a slot. */
  static final class Shared {
    private final FrameEncoder frames;
    private final byte[][] payloads;
    private final float[] values;
    private final PowerAccount account = new PowerAccount();
    private final Journal journal;

    Shared(FrameFormat format, Journal journal) {
      this.journal = journal;
      frames = format.newEncoder();
      payloads = format.newPayloads();
      values = new float[format.layout().values()];
    }
  }

  GroupEncoder(AirInterface air, FeedbackCode code, Shared shared) {
    this.code = code;
    Schedule schedule = air.schedule();
    sequence = schedule.sequence();
    layout = air.layout();
    encoder = code.newEncoder(layout.blocks(), shared.account);
    frames = shared.frames;
    payloads = schedule.transmissions() > 1 ? air.frames().newPayloads() : shared.payloads;
    sent = air.frames().newRounds(schedule.repeatsSlots() ? shared.values.clone() : shared.values);
    answers = new AnswerReader(air.frames(), shared.journal, shared.values);
  }

  /** Takes a group's frames from the source, and encodes their first transmission. */
  void begin(long number, FrameSource source) {
    group = number;
    for (int place = 0; place < payloads.length; place++) {
      source.fill(group * payloads.length + place, payloads[place]);
    }
    encoder.start(frames.encode(group, 0, payloads));
  }

  /** Makes the values of the stage that begins with this step, from whatever feedback has come. */
  void beginStage(int step) {
    SlotSequence.Stage stage = sequence.stage(step);
    if (stage.first() == 0 && step > 0) {
      encoder.start(frames.encode(group, sequence.transmission(step), payloads));
    }
    if (!sequence.poll(step)) {
      encoder.send(stage.round(), sent[stage.round()]);
      answers.silence(stage.round(), sent[stage.round()]);
    }
  }

  /** Fills a slot with a step of the present stage, and returns its mean power. */
  double fill(SlotHeader header, float[] symbols, PowerLimiter limiter) {
    int step = header.step();
    SlotSequence.Stage stage = sequence.stage(step);
    if (sequence.poll(step)) {
      Arrays.fill(symbols, 0);
      return 0;
    }
    layout.toSymbols(sent[stage.round()], sequence.part(step), symbols);
    return limiter.limit(header, symbols, layout.power(sent[stage.round()], symbols), 1);
  }

  /** Takes the ideal stop flags that came with the answer to a step. */
  void hearIdeal(int step, long[] words, int count) {
    for (int index = 0; index < count; index++) {
      answers.storeIdeal(sequence.stage(step).round(), index, words[index]);
    }
  }

  /**
   * Takes the answer to a step. The code gets a round's feedback when that is complete.
   *
   * @return false if that says that no further value is wanted
   */
  boolean hear(int step, float[] answer, boolean complete) {
    if (!sequence.needsFeedback(step)) {
      return true;
    }
    int round = sequence.stage(step).round();
    answers.store(round, sequence.part(step), answer);
    return !complete || answers.passOn(group, round, encoder);
  }
}
