package backchannel.receiver;

import backchannel.coding.FeedbackCode;
import backchannel.phy.design.AirInterface;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.SlotSequence.Stage;
import backchannel.phy.slot.IdealFlags;
import backchannel.phy.slot.Journal;
import java.util.BitSet;

/** Gathers a group's slots into rounds for its inner decoder. It is used again for later groups. */
final class OpenGroup {
  final InnerDecoding inner;

  /** What went back for each part of its stage. They are empty if no slot ever comes again. */
  final float[][] savedAnswers;

  /** For the {@link NackWatch}. */
  long idleSlotsAtNack;

  private final AirInterface air;
  private final SlotSequence sequence;
  private final boolean plain;

  /** Where a round's parts are gathered, by round. */
  private final float[][] rounds;

  private final AnswerWriter answers;

  /** The parts of its stage that have come, and the sum of their noise variances. */
  private final BitSet parts = new BitSet();

  private double noiseVariance;

  private HeardRounds heard;
  private long number;
  private int firstStep;
  private int stepsEnded;

  /** Whether its present transmission has gone to be decoded. */
  private boolean handedOver;

  /** The latest round that came whole. */
  private int wholeRound;

  /** {@code values} and {@code response} serve the rounds of one part, for every group. */
  OpenGroup(
      AirInterface air, InnerDecoding inner, Journal journal, float[] values, float[] response) {
    this.air = air;
    this.inner = inner;
    sequence = air.schedule().sequence();
    plain = air.frames().shape().plain();
    heard = new HeardRounds(inner, air.frames());
    rounds = air.frames().newRounds(values);
    answers = new AnswerWriter(air.frames(), inner, journal, response);
    int answerValues = air.schedule().repeatsSlots() ? air.headers().newSlot().length : 0;
    savedAnswers = new float[sequence.maxParts()][answerValues];
  }

  void begin(long group) {
    number = group;
    stepsEnded = 0;
    heard.accepted = false;
    beginStage(0);
  }

  void beginStage(int step) {
    firstStep = step;
    parts.clear();
    noiseVariance = 0;
    if (sequence.stage(step).first() == 0) {
      wholeRound = -1;
      heard.group = number;
      heard.transmission = sequence.transmission(step);
      heard.decoder.start();
      answers.start();
      handedOver = false;
    } else if (sequence.closes(step)) {
      stepsEnded = step;
      answers.stop();
    }
  }

  long number() {
    return number;
  }

  /** That of its present stage. */
  int firstStep() {
    return firstStep;
  }

  /** Those that have come or been given up, over all transmissions. */
  int stepsEnded() {
    return stepsEnded;
  }

  boolean has(int part) {
    return parts.get(part);
  }

  /** Whether the decoder has passed its frames, which then need no further transmission. */
  boolean accepted() {
    return heard.accepted;
  }

  /** Whether its answers must be made from whole rounds, in place of echoes that leave at once. */
  boolean responds() {
    return !plain || heard.decoder instanceof FeedbackCode.Responder;
  }

  /** Copies a step of the present stage. */
  void store(int step, float[] symbols, double symbolVariance) {
    Stage stage = sequence.stage(step);
    parts.set(step - firstStep);
    if (!sequence.poll(step)) {
      air.layout().toValues(symbols, rounds[stage.round()], step - firstStep);
      noiseVariance += inner.valueVariance(air.layout(), symbolVariance);
    }
  }

  /** Gives the inner code the present round, when its last part has come, if that wants it. */
  void passOnIfWhole() {
    Stage stage = sequence.stage(firstStep);
    if (stage.round() == wholeRound
        || stage.dataParts() == 0
        || parts.nextClearBit(0) < stage.dataParts()) {
      return;
    }
    wholeRound = stage.round();
    if (answers.wantsMore()) {
      answers.silence(wholeRound, rounds[wholeRound]);
      heard.decoder.receive(wholeRound, rounds[wholeRound], noiseVariance / stage.dataParts());
    }
  }

  /** Fills a slot with a part of the answer that is made for it, unless its round lacked a part. */
  boolean respond(int step, float[] symbols) {
    int round = sequence.stage(step).round();
    if (wholeRound != round) {
      return false;
    }
    if (parts.cardinality() == 1) {
      answers.make(number, round, rounds[round], heard.decoder);
    }
    answers.fill(round, step - firstStep, symbols);
    return true;
  }

  /** As {@link AnswerWriter#account}, for the step that it has just responded to. */
  double accountForAnswer(int step) {
    return answers.account(number, sequence.stage(step).round(), step - firstStep);
  }

  /** Gives any ideal stop flags to the slot that answers that step, the first time or again. */
  void attachFlags(long slot, int step, IdealFlags beside) {
    if (step == firstStep && sequence.needsFeedback(step)) {
      answers.attach(slot, sequence.stage(step).round(), beside);
    }
  }

  /** Counts a step as heard or given up, and tells whether a transmission is then to be decoded. */
  boolean endStep() {
    boolean due = (sequence.endsData(stepsEnded++) || !answers.wantsMore()) && !handedOver;
    handedOver |= due;
    return due && !heard.accepted;
  }

  /** Hands its rounds over, and tells whether the decoder had room for them. */
  @SuppressWarnings("ReferenceEquality") // A setting keeps its one object.
  boolean decode(GroupSink decoder) {
    HeardRounds room = decoder.decode(heard);
    if (room != null) {
      heard = room.inner == inner ? room : new HeardRounds(inner, air.frames());
    }
    return room != null;
  }
}
